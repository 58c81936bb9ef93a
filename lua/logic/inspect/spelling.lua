-- Tells whether one name could be taken for, or mistyped as, another.
local spelling = {}

local CHARACTER = "[\194-\244][\128-\191]*"

-- These need two or three bytes of UTF-8.
local function encode(code)
  local last, rest = 0x80 + code % 0x40, math.floor(code / 0x40)
  if code < 0x800 then
    return string.char(0xc0 + rest, last)
  end
  return string.char(0xe0 + math.floor(rest / 0x40), 0x80 + rest % 0x40, last)
end

local function decode(character)
  local code = character:byte() % 2 ^ (7 - #character)
  for position = 2, #character do
    code = code * 0x40 + character:byte(position) % 0x40
  end
  return math.floor(code)
end

-- Runs of capitals in Latin, Greek and Cyrillic: first, last, stride, distance to the small letter.
local CAPITALS = {
  { 0xc0, 0xd6, 1, 32 },
  { 0xd8, 0xde, 1, 32 },
  { 0x100, 0x12e, 2, 1 },
  { 0x132, 0x136, 2, 1 },
  { 0x139, 0x147, 2, 1 },
  { 0x14a, 0x176, 2, 1 },
  { 0x179, 0x17d, 2, 1 },
  { 0x391, 0x3a9, 1, 32 },
  { 0x400, 0x40f, 1, 80 },
  { 0x410, 0x42f, 1, 32 },
}

-- What each of these code points looks like. Letters are small, as capitals are lowered first.
local DISGUISES = {
  [""] = { 0xad, 0x200b, 0x200c, 0x200d, 0x200e, 0x200f, 0x2060, 0xfeff },
  [" "] = { 0xa0, 0x2007, 0x2009, 0x202f, 0x3000 },
  ["-"] = { 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2015, 0x2212, 0xfe63 },
  ["'"] = { 0x2bc, 0x2018, 0x2019, 0x2032 },
  ["*"] = { 0x2217 },
  ["/"] = { 0x2044, 0x2215 },
  ["..."] = { 0x2026 },
  a = { 0x430 },
  b = { 0x432 },
  c = { 0x441 },
  e = { 0x435 },
  ff = { 0xfb00 },
  fi = { 0xfb01 },
  fl = { 0xfb02 },
  h = { 0x43d },
  i = { 0x456 },
  j = { 0x458 },
  k = { 0x43a },
  m = { 0x43c },
  o = { 0x3bf, 0x43e },
  p = { 0x440 },
  s = { 0x455 },
  t = { 0x442 },
  x = { 0x445 },
  y = { 0x443 },
  [encode(0x3bc)] = { 0xb5 },
}

-- Some systems save an accented letter as two characters. By accent: the letters that take it, and
-- then the code points that they make.
local ACCENTS = {
  [0x300] = { "aeiou", 0xe0, 0xe8, 0xec, 0xf2, 0xf9 },
  [0x301] = { "aeiouycnsz", 0xe1, 0xe9, 0xed, 0xf3, 0xfa, 0xfd, 0x107, 0x144, 0x15b, 0x17a },
  [0x302] = { "aeiou", 0xe2, 0xea, 0xee, 0xf4, 0xfb },
  [0x303] = { "ano", 0xe3, 0xf1, 0xf5 },
  [0x308] = { "aeiouy", 0xe4, 0xeb, 0xef, 0xf6, 0xfc, 0xff },
  [0x30a] = { "au", 0xe5, 0x16f },
  [0x30c] = { "cenrsz", 0x10d, 0x11b, 0x148, 0x159, 0x161, 0x17e },
  [0x327] = { "cs", 0xe7, 0x15f },
}

local FULL_WIDTH = 0xfee0

local function plain_forms()
  local plain = {}
  for text, codes in pairs(DISGUISES) do
    for _, code in ipairs(codes) do
      plain[encode(code)] = text
    end
  end
  for accent, made in pairs(ACCENTS) do
    for position = 2, #made do
      plain[encode(made[position])] = made[1]:sub(position - 1, position - 1) .. encode(accent)
    end
  end
  for _, run in ipairs(CAPITALS) do
    for code = run[1], run[2], run[3] do
      local small = encode(code + run[4])
      plain[encode(code)] = plain[small] or small
    end
  end
  for byte = 0x21, 0x7e do
    plain[encode(byte + FULL_WIDTH)] = string.char(byte):lower()
  end
  return plain
end

local PLAIN = plain_forms()

-- string.lower follows the locale, which may change the bytes of UTF-8.
for byte = ("A"):byte(), ("Z"):byte() do
  PLAIN[string.char(byte)] = string.char(byte + 32)
end

--- Text that is the same for names that differ only in letter case or look-alike characters.
---@param name string
---@return string
function spelling.skeleton(name)
  name = name:gsub("[A-Z]", PLAIN)
  return name:find("[\194-\244]") and name:gsub(CHARACTER, PLAIN) or name
end

-- The code point of the first character in `name` that is not ASCII, and that `other` lacks.
local function odd_character(name, other)
  for character in name:gmatch(CHARACTER) do
    if PLAIN[character] and not other:find(character, 1, true) then
      return decode(character)
    end
  end
end

local function lower(name)
  return (name:gsub("[A-Z]", PLAIN):gsub(CHARACTER, function(character)
    local code = decode(character)
    for _, run in ipairs(CAPITALS) do
      if code >= run[1] and code <= run[2] and (code - run[1]) % run[3] == 0 then
        return encode(code + run[4])
      end
    end
  end))
end

--- Says how two names with one skeleton differ, since the eye may not see it.
---@param name string
---@param other string
---@return string
function spelling.difference(name, other)
  if lower(name) == lower(other) then
    return "letter case"
  end
  local code = odd_character(name, other) or odd_character(other, name)
  return ("a look-alike character (U+%04X)"):format(code or 0)
end

-- Whether so many insertions, deletions, changes and swaps make one of these the other, from the
-- given positions on.
local function within(left, right, at, other, edits)
  while at <= #left and left:byte(at) == right:byte(other) do
    at, other = at + 1, other + 1
  end
  local surplus = math.abs((#left - at) - (#right - other))
  if at > #left or other > #right or surplus > edits then
    return surplus <= edits
  elseif edits == 0 then
    return false
  end
  local is_swap = left:byte(at) == right:byte(other + 1) and left:byte(at + 1) == right:byte(other)
  return within(left, right, at + 1, other + 1, edits - 1)
    or within(left, right, at + 1, other, edits - 1)
    or within(left, right, at, other + 1, edits - 1)
    or (is_swap and within(left, right, at + 2, other + 2, edits - 1))
end

-- The lengths from which a name has room for one slip, and for two.
local ONE_SLIP, TWO_SLIPS, LONGEST = 3, 7, 200

--- How many slips of the hand lie between two names, if it is few enough to suspect a misspelling.
--- Names that differ only in their digits are numbered, not misspelt.
---@param name logic.Term
---@param other logic.Term
---@return integer? slips 0 for look-alikes
function spelling.slips(name, other)
  if type(name) ~= "string" or type(other) ~= "string" or #name + #other > 2 * LONGEST then
    return nil
  end
  local left, right = spelling.skeleton(name), spelling.skeleton(other)
  local length = math.max(#left, #right)
  for edits = 0, length >= TWO_SLIPS and 2 or length >= ONE_SLIP and 1 or 0 do
    if within(left, right, 1, 1, edits) then
      return (edits == 0 or left:gsub("%d", "") ~= right:gsub("%d", "")) and edits or nil
    end
  end
end

return spelling
