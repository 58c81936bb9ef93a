-- Makes an object that calls `action` when it is collected. Lua 5.1 has __gc only for userdata.
return function(action)
  local newproxy = rawget(_G, "newproxy")
  if not newproxy then
    return setmetatable({}, { __gc = action })
  end
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = action
  return proxy
end
