-- What this run was asked to do. README.md describes each setting.
local settings = {
  only = {},
  peers = true,
  runs = nil, -- left to process.lua
  scale = 1,
  build = "build/bench",
  cc = "cc",
  cflags = "(flags unknown)",
}

local function words(text)
  local list = {}
  for word in text:gmatch "[^,%s]+" do list[#list + 1] = word end
  return list
end

local function positive(number)
  return number and number > 0 and number or nil
end

-- Each gives nil for a value that it cannot take.
local readers = {
  ONLY = words,
  PEERS = function(text) return ({ yes = true, no = false })[text] end,
  RUNS = function(text) return positive(tonumber(text:match "^%d+$" or "")) end,
  SCALE = function(text) return positive(tonumber(text)) end,
  BUILD = tostring,
  CC = tostring,
  CFLAGS = tostring,
}

---Takes `NAME=value` arguments. An empty value leaves the default.
---@param arguments string[]
function settings.read(arguments)
  for _, argument in ipairs(arguments) do
    local name, text = argument:match "^(%u+)=(.*)$"
    if not readers[name] then error("unknown setting " .. argument, 0) end
    if text ~= "" then
      local value = readers[name](text)
      if value == nil then error("bad value in " .. argument, 0) end
      settings[name:lower()] = value
    end
  end
end

return settings
