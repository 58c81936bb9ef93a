-- Turns UTF-16 into the UTF-8 that the reader takes.
local errors = require "logic.errors"

local encoding = {}

local floor, char = math.floor, string.char

local function utf8_of(code)
  if code < 0x80 then
    return char(code)
  end
  local bytes, room = "", 0x3f
  repeat
    bytes = char(0x80 + code % 0x40) .. bytes
    code, room = floor(code / 0x40), floor(room / 2)
  until code <= room
  return char(0xfe - 2 * room + code) .. bytes
end

local function reject(decoded, source, reason)
  local before = table.concat(decoded):gsub("\r\n?", "\n")
  local _, breaks = before:gsub("\n", "")
  local _, characters = before:match("[^\n]*$"):gsub("[^\128-\191]", "")
  local place = { source = source, line = breaks + 1, column = characters + 1 }
  errors.raise("syntax", "invalid UTF-16: " .. reason, place)
end

local function from_utf16(text, is_big_endian, source)
  local decoded, high = {}, nil
  for at = 3, #text - 1, 2 do
    local first, second = text:byte(at, at + 1)
    local unit = is_big_endian and first * 256 + second or second * 256 + first
    if (high ~= nil) ~= (unit >= 0xdc00 and unit <= 0xdfff) then
      reject(decoded, source, "half of a surrogate pair")
    elseif high then
      decoded[#decoded + 1], high = utf8_of(0x10000 + (high - 0xd800) * 0x400 + unit - 0xdc00), nil
    elseif unit >= 0xd800 and unit <= 0xdbff then
      high = unit
    else
      decoded[#decoded + 1] = utf8_of(unit)
    end
  end
  if high or #text % 2 == 1 then
    reject(decoded, source, "the text ends in the middle of a character")
  end
  return table.concat(decoded)
end

--- Decodes text that begins with a UTF-16 byte-order mark, and returns any other as it is.
---@param text string
---@param source? string names it in errors
---@return string
function encoding.decode(text, source)
  local start = text:sub(1, 4)
  if start == "\255\254\0\0" or start == "\0\0\254\255" then
    local place = { source = source, line = 1, column = 1 }
    errors.raise("syntax", "the text is UTF-32: save it as UTF-8", place)
  end
  local mark = start:sub(1, 2)
  if mark == "\255\254" or mark == "\254\255" then
    return from_utf16(text, mark == "\254\255", source)
  end
  return text
end

return encoding
