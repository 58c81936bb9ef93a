-- Warnings about variables: those used once, and those tested before they have a value.
local calls = require "logic.check.calls"
local shapes = require "logic.inspect.shapes"
local spelling = require "logic.inspect.spelling"
local terms = require "logic.terms"

local variables = {}

-- Each lone variable is compared with the rule's others, if there are no more than this.
local MOST_COMPARED = 50

-- Where each built-in has the arguments that must be bound.
local TESTED = { ["not"] = 2, is = 3 }
for name in ("< <= > >= == !="):gmatch("%S+") do
  TESTED[name] = 2
end

local AGGREGATES = { count = true, findall = true, sum = true, min = true, max = true }

local function note_variables(set, term)
  shapes.each_leaf(term, function(leaf)
    if terms.is_var(leaf) then
      set[leaf.name] = true
    end
  end)
end

local function note_arguments(set, relation)
  for _, argument in ipairs(relation) do
    if terms.is_var(argument) then
      set[argument.name] = true
    end
  end
end

-- A lone variable is the usual way to say "anything" in a simple fact, in a list that a conclusion
-- takes apart, and in the goal of an aggregate. Everywhere else it is suspect.
local function suspects_in(rule)
  local suspects = {}
  if #rule.hypotheses > 0 then
    note_arguments(suspects, rule.conclusion)
  end
  for _, call in ipairs(rule.calls) do
    if calls.is_construct(call) then
      note_arguments(suspects, call.goal)
    elseif not AGGREGATES[call.within] then
      note_variables(suspects, call.goal)
    end
  end
  return suspects
end

local function likely_meant(name, names)
  for _, other in ipairs(#names <= MOST_COMPARED and names or {}) do
    local slips = other ~= name and spelling.slips(name, other)
    -- Names such as ?x-1 and ?y-1, or ?ts and ?t, are a letter apart on purpose.
    if slips and (slips == 0 or math.min(#name, #other) > 3) then
      return other
    end
  end
end

---@param review logic.Review
---@param rule logic.Rule
function variables.check_singletons(review, rule)
  local counts, names = rule.counts, rule.names
  local suspects
  for _, name in ipairs(names) do
    if counts[name] == 1 and name:sub(1, 1) ~= "_" then
      local meant = likely_meant(name, names)
      suspects = suspects or suspects_in(rule)
      if suspects[name] or (meant and #rule.hypotheses == 0) then
        local advice = meant and ("did you mean ?%s?"):format(meant)
          or ("if any value will do, write ?_%s"):format(name)
        review.warn("singleton", ("?%s is used only once: %s"):format(name, advice), rule)
      end
    end
  end
end

-- For each variable, the calls outside any `not` that mention it last: any, and of stored facts.
local function binders_in(review, rule)
  local last, last_stored = {}, {}
  for number, call in ipairs(rule.calls) do
    local is_test = TESTED[call.builtin] and call.builtin ~= "is"
    local bound = (AGGREGATES[call.builtin] and call.goal[#call.goal])
      or (call.builtin == "is" and call.goal[2])
      or (not is_test and not calls.is_construct(call) and call.goal)
    local is_stored = call.signature
      and not review.has_rules[call.signature]
      and not review.vocabulary:host(call.goal)
    for name in pairs(bound and call.within ~= "not" and shapes.variables(bound) or {}) do
      last[name] = not AGGREGATES[call.within] and call.within ~= "forall" and number or last[name]
      last_stored[name] = is_stored and not call.within and number or last_stored[name]
    end
  end
  return last, last_stored
end

--- Notes which arguments a rule or a query leaves open in the relations that it calls.
---@param review logic.Review
---@param rule logic.Rule
function variables.note_callers(review, rule)
  local seen = shapes.variables(rule.conclusion or {})
  for _, call in ipairs(rule.calls) do
    local signature = call.signature
    if review.has_rules[signature] and signature ~= rule.signature then
      review.left_open[signature] = review.left_open[signature] or {}
      for position, argument in ipairs(call.goal) do
        if terms.is_var(argument) and (argument.name == "_" or not seen[argument.name]) then
          review.left_open[signature][position] = true
        end
      end
    end
    if not calls.is_construct(call) then
      note_variables(seen, call.goal)
    end
  end
end

-- The variables of a conclusion that all its callers give, if the program has any callers.
local function always_given(review, rule)
  local given, left_open = {}, review.left_open[rule.signature]
  for position, argument in ipairs(left_open and rule.conclusion or {}) do
    if not left_open[position] then
      note_variables(given, argument)
    end
  end
  return given
end

local function has_test(rule)
  for _, call in ipairs(rule.calls) do
    if TESTED[call.builtin] then
      return true
    end
  end
  return false
end

local function warn_unbound(review, rule, call, name, binder, is_in_conclusion)
  local message = ("%s runs before ?%s has a value"):format(shapes.brief(call.goal), name)
  if is_in_conclusion then
    message = message .. ", unless the caller gives it"
  end
  if binder then
    message = ("%s: move it after %s"):format(message, shapes.brief(rule.calls[binder].goal))
  end
  review.warn("unbound", message, rule)
end

--- A variable of the conclusion may be the caller's to give, so that is suspect only if stored
--- facts give it later. A variable that only a `not` has is its own.
---@param review logic.Review
---@param rule logic.Rule
function variables.check_order(review, rule)
  if not has_test(rule) then
    return
  end
  local given = shapes.variables(rule.conclusion or {})
  local seen = always_given(review, rule)
  local last, last_stored = binders_in(review, rule)
  for number, call in ipairs(rule.calls) do
    local first = TESTED[call.builtin]
    if first and (call.builtin ~= "not" or call.within ~= "not") then
      for _, name in ipairs(select(2, shapes.variables(shapes.slice(call.goal, first)))) do
        local binder = (given[name] and last_stored or last)[name]
        binder = binder and binder > number and binder
        local is_never_bound = not given[name] and call.builtin ~= "not"
        if (binder and name ~= "_" or is_never_bound) and not seen[name] then
          warn_unbound(review, rule, call, name, binder, given[name])
          seen[name] = true
        end
      end
    end
    if AGGREGATES[call.builtin] then
      note_variables(seen, call.goal[#call.goal])
    elseif not calls.is_construct(call) then
      note_variables(seen, call.goal)
    end
  end
end

return variables
