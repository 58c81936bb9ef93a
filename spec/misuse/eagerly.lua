-- Calls `action` with a collector that is incremental and never rests, so that finalizers run at
-- all sorts of moments. The stand-alone Lua 5.4 starts in generational mode.
return function(action)
  local has_modes, mode = pcall(collectgarbage, "incremental")
  local pause = collectgarbage("setpause", 100)
  collectgarbage()
  local succeeded, result = pcall(action)
  collectgarbage("setpause", pause)
  if has_modes then
    collectgarbage(mode)
  end
  if not succeeded then
    error(result, 0)
  end
  return result
end
