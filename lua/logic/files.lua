-- Finding and reading the files that programs load.
local errors = require "logic.errors"

local files = {}

-- Links can hide a cycle from any comparison of names.
local MOST_NESTED = 50

-- A directory may claim any size.
local MOST_AT_ONCE = 2 ^ 30

--- The one spelling of a path that names its file as a source.
---@param path string
---@return string
function files.normalise(path)
  local parts = {}
  for part in path:gmatch("[^/]+") do
    if part == ".." and #parts > 0 and parts[#parts] ~= ".." then
      parts[#parts] = nil
    elseif part ~= "." then
      parts[#parts + 1] = part
    end
  end
  return (path:match("^/") or "") .. table.concat(parts, "/")
end

local function try_reading(path)
  if path:find("\0", 1, true) then
    return nil, "the path has a NUL byte in it"
  end
  local file, reason = io.open(path, "rb")
  if not file then
    return nil, reason:match("^.*: (.*)$") or reason
  end
  -- Reading a known size in one piece saves copying a large file many times over.
  local size = file:seek("end")
  file:seek("set")
  local start = size and size < MOST_AT_ONCE and file:read(size) or ""
  local rest, failure = file:read("*a")
  file:close()
  return rest and start .. rest, failure
end

---@class logic.File
---@field path string
---@field text string its bytes
---@field loader? logic.File the one whose (load ...) named it

---@param path string
---@return logic.File
function files.read(path)
  local text, reason = try_reading(path)
  if not text then
    errors.raise("io", ("cannot read %s: %s"):format(path, reason))
  end
  return { path = files.normalise(path), text = text }
end

local function refuse_cycle(path, loader, place)
  local chain, depth = path, 0
  while loader do
    chain, depth = loader.path .. " -> " .. chain, depth + 1
    if loader.path == path then
      errors.raise("io", ("%s loads itself: %s"):format(path, chain), place)
    elseif depth == MOST_NESTED then
      local message = "%s loads itself, or loads nest more than %d deep"
      errors.raise("io", message:format(path, depth), place)
    end
    loader = loader.loader
  end
end

--- Reads the file that a (load name) form means: relative to the loader, with or without .logic.
---@param name string
---@param loader? logic.File
---@param place logic.Place of the form
---@return logic.File
function files.follow(name, loader, place)
  local is_absolute = name:find("^[/\\]") or name:find("^%a:")
  local folder = loader and not is_absolute and loader.path:match("^.*[/\\]") or ""
  local path = folder .. name
  local text, reason = try_reading(path)
  if not text then
    text = try_reading(path .. ".logic")
    if not text then
      errors.raise("io", ("cannot read %s: %s"):format(path, reason), place)
    end
    path = path .. ".logic"
  end
  path = files.normalise(path)
  refuse_cycle(path, loader, place)
  return { path = path, text = text, loader = loader }
end

return files
