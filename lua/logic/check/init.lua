-- kb:check: finds what looks like a mistake, without running anything.
local calls = require "logic.check.calls"
local core = require "logic.core"
local errors = require "logic.errors"
local lookalikes = require "logic.check.lookalikes"
local recursion = require "logic.check.recursion"
local relations = require "logic.check.relations"
local shapes = require "logic.inspect.shapes"
local variables = require "logic.check.variables"
local Vocabulary = require "logic.inspect.vocabulary"

---@alias logic.WarningKind
---| "unknown-relation" | "arity" | "singleton" | "unbound"
---| "left-recursion" | "stratification" | "hidden-builtin" | "look-alike"

---@class logic.Warning
---@field kind logic.WarningKind
---@field message string
---@field source? string
---@field line? integer

---@alias logic.Warn fun(kind: logic.WarningKind, message: string, place: logic.Place)

--- A fact with hypotheses or variables; or a query, which has no conclusion.
---@class logic.Rule: logic.StoredFact
---@field calls logic.Call[]
---@field signature? string of its conclusion
---@field counts? table<string, integer> the occurrences of each variable
---@field names? string[] of its variables, in order

---@class logic.Review
---@field vocabulary logic.Vocabulary
---@field warn logic.Warn
---@field has_rules table<string, true> by signature
---@field left_open table<string, table<integer, true>> positions that some caller does not give
---@field complaints table<string, { kind: string, message: string }|false> by signature

local check = {}

local Warning = {}

function Warning.__tostring(warning)
  local place = errors.place(warning)
  return (place == "" and "" or place .. ": ") .. "warning: " .. warning.message
end

local function in_order_of_place(warnings)
  local function precedes(one, other)
    if one.source ~= other.source then
      return (one.source or "") < (other.source or "")
    elseif one.line ~= other.line then
      return (one.line or 0) < (other.line or 0)
    end
    return one.message < other.message
  end
  table.sort(warnings, precedes)
  return warnings
end

-- Returns a list, and a function that adds each warning to it once.
local function collector()
  local warnings, seen = {}, {}
  return warnings,
    function(kind, message, place)
      -- A rule from Lua has no place, so its conclusion must do.
      if not place.line and place.conclusion then
        message = ("%s (in the rule for %s)"):format(message, shapes.brief(place.conclusion))
      end
      local warning = { kind = kind, message = message, source = place.source, line = place.line }
      local text = tostring(setmetatable(warning, Warning))
      warnings[#warnings + 1], seen[text] = not seen[text] and warning or nil, true
    end
end

local function symbols_in(queries)
  local mentions = {}
  for _, query in ipairs(queries) do
    shapes.each_leaf(query.hypotheses, function(leaf)
      if type(leaf) == "string" then
        mentions[#mentions + 1] = { name = leaf, source = query.source, line = query.line }
      end
    end)
  end
  return mentions
end

--- The warnings about a knowledge base and some queries to it, in order of their places.
---@param kb logic.KB
---@param queries logic.StoredFact[] each with its relations as hypotheses
---@return logic.Warning[]
function check.program(kb, queries)
  local warnings, warn = collector()
  local vocabulary, rules = Vocabulary.of(kb), {}
  local review = { vocabulary = vocabulary, warn = warn }
  review.has_rules, review.left_open, review.complaints = {}, {}, {}
  vocabulary:each_fact(core.variable("_"), true, function(rule)
    rule.calls, rules[#rules + 1] = calls.of(vocabulary, rule.hypotheses), rule
    rule.signature = calls.signature(rule.conclusion)
    rule.counts, rule.names = shapes.variables { rule.conclusion, rule.hypotheses }
    review.has_rules[rule.signature or ""] = true
  end)
  for _, rule in ipairs(rules) do
    variables.check_singletons(review, rule)
    lookalikes.check_variables(rule.names, rule, warn)
  end
  recursion.check(review, rules)
  for _, query in ipairs(queries) do
    query.calls, rules[#rules + 1] = calls.of(vocabulary, query.hypotheses), query
  end
  for _, rule in ipairs(rules) do
    relations.check_calls(review, rule)
    variables.note_callers(review, rule)
  end
  for _, rule in ipairs(rules) do
    if vocabulary.defaults.search ~= "bottom-up" then
      variables.check_order(review, rule)
    end
  end
  relations.check_facts(review, rules)
  lookalikes.check_symbols(kb, warn, symbols_in(queries))
  return in_order_of_place(warnings)
end

---@param kb logic.KB
---@return logic.Warning[]
function check.warnings(kb)
  return check.program(kb, {})
end

--- Only the warnings about look-alike names, which the command line gives unasked.
---@param kb logic.KB
---@param queries logic.StoredFact[]
---@param most_rules integer how many rules to compare the variables of
---@return logic.Warning[]
function check.lookalikes(kb, queries, most_rules)
  local warnings, warn = collector()
  lookalikes.check_symbols(kb, warn, symbols_in(queries))
  Vocabulary.of(kb):each_fact(core.variable("_"), true, function(rule)
    local _, names = shapes.variables { rule.conclusion, rule.hypotheses }
    lookalikes.check_variables(names, rule, warn)
    most_rules = most_rules - 1
    return most_rules <= 0
  end)
  return in_order_of_place(warnings)
end

return check
