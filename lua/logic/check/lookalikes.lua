-- Warnings about names that differ only in letter case or in look-alike characters.
local core = require "logic.core"
local shapes = require "logic.inspect.shapes"
local spelling = require "logic.inspect.spelling"

---@class logic.Mention: logic.Place
---@field name string

local lookalikes = {}

local UNUSUAL, NONE = "[A-Z\128-\255]", {}

local function complaint(mention, other, show)
  local difference = spelling.difference(mention.name, other.name)
  local message = "%s and %s%s differ only in %s"
  return message:format(show(mention.name), show(other.name), shapes.at(other), difference)
end

-- The first mention of each symbol that may look like another, by skeleton. Two can look alike only
-- if one has a capital or is not ASCII, so the core lists those, and then their plain forms.
local function suspects(kb, asked)
  local groups, skeletons = {}, {}
  local function note(mentions)
    for _, mention in ipairs(mentions) do
      local skeleton = spelling.skeleton(mention.name)
      local group = groups[skeleton]
      if not group then
        groups[skeleton], skeletons[#skeletons + 1] = mention, skeleton
      elseif group.name ~= mention.name then
        group.others = group.others or {}
        group.others[mention.name] = group.others[mention.name] or mention
      end
    end
  end
  note(core.mentions(kb))
  for _, mention in ipairs(asked) do
    skeletons[#skeletons + 1] = spelling.skeleton(mention.name)
  end
  note(#skeletons > 0 and core.mentions(kb, skeletons) or {})
  for _, mention in ipairs(asked) do
    mention.is_asked = true
  end
  note(asked)
  return groups
end

local function is_plain(mention)
  return not mention.name:find(UNUSUAL)
end

-- The warning goes where the slip most likely is: at a query, or at the less plain name.
local function is_likelier_slip(mention, other)
  if mention.is_asked ~= other.is_asked then
    return mention.is_asked
  elseif is_plain(mention) ~= is_plain(other) then
    return is_plain(other)
  end
  return (mention.line or 0) >= (other.line or 0)
end

---@param kb logic.KB
---@param warn logic.Warn
---@param asked logic.Mention[] symbols from queries, which are compared with those of the facts
function lookalikes.check_symbols(kb, warn, asked)
  for _, first in pairs(suspects(kb, asked)) do
    for _, other in pairs(first.others or NONE) do
      local slip = is_likelier_slip(other, first) and other or first
      warn("look-alike", complaint(slip, slip == first and other or first, shapes.brief), slip)
    end
  end
end

local function as_variable(name)
  return "?" .. name
end

---@param names string[] those of a fact's variables
---@param fact logic.StoredFact
---@param warn logic.Warn
function lookalikes.check_variables(names, fact, warn)
  local first_like = {}
  for _, name in ipairs(names) do
    local skeleton = spelling.skeleton(name)
    if first_like[skeleton] then
      warn("look-alike", complaint({ name = name }, first_like[skeleton], as_variable), fact)
    end
    first_like[skeleton] = first_like[skeleton] or { name = name }
  end
end

return lookalikes
