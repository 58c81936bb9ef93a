-- Warnings about names that differ only in letter case or in look-alike characters.
local core = require "logic.core"
local shapes = require "logic.check.shapes"
local spelling = require "logic.check.spelling"

---@class logic.Mention: logic.Place
---@field name string

local lookalikes = {}

local UNUSUAL = "[A-Z\128-\255]"

local function complaint(mention, other, show)
  local difference = spelling.difference(mention.name, other.name)
  local message = "%s and %s%s differ only in %s"
  return message:format(show(mention.name), show(other.name), shapes.at(other), difference)
end

--- Two symbols can look alike only if one has a capital or a character that is not ASCII, so the
--- core lists those, and then looks for their plain forms.
---@param kb logic.KB
---@param warn logic.Warn
---@param asked? logic.Mention[] symbols from queries, which are compared with those of the facts
function lookalikes.check_symbols(kb, warn, asked)
  local first_like, plain_forms = {}, {}
  local function note(mention)
    local skeleton = spelling.skeleton(mention.name)
    local first = first_like[skeleton]
    if not first then
      first_like[skeleton], plain_forms[#plain_forms + 1] = mention, skeleton
    elseif first.name ~= mention.name then
      warn("look-alike", complaint(mention, first, shapes.brief), mention)
    end
  end
  for _, mention in ipairs(core.mentions(kb)) do
    note(mention)
  end
  for _, mention in ipairs(asked or {}) do
    if mention.name:find(UNUSUAL) or first_like[mention.name] then
      note(mention)
    end
  end
  for _, plain in ipairs(#plain_forms > 0 and core.mentions(kb, plain_forms) or {}) do
    local unusual = first_like[plain.name]
    if not plain.name:find(UNUSUAL) then
      warn("look-alike", complaint(unusual, plain, shapes.brief), unusual)
    end
  end
end

local function as_variable(name)
  return "?" .. name
end

---@param fact logic.StoredFact
---@param warn logic.Warn
function lookalikes.check_variables(fact, warn)
  local first_like = {}
  for _, name in ipairs(select(2, shapes.variables { fact.conclusion, fact.hypotheses })) do
    local skeleton = spelling.skeleton(name)
    if first_like[skeleton] then
      warn("look-alike", complaint({ name = name }, first_like[skeleton], as_variable), fact)
    end
    first_like[skeleton] = first_like[skeleton] or { name = name }
  end
end

return lookalikes
