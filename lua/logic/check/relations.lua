-- Warnings about relations: unknown ones, wrong numbers of arguments, and hidden built-ins.
local core = require "logic.core"
local shapes = require "logic.inspect.shapes"
local Vocabulary = require "logic.inspect.vocabulary"

local relations = {}

local BUILTINS = core.builtins()
local MOST_COMPARED = 100

-- Built-ins take lists and expressions. If none of the user's facts could, the built-in was meant.
local function wants_builtin(vocabulary, goal)
  local has_list, compared = false, 0
  for position = 2, #goal do
    has_list = has_list or shapes.is_list(goal[position]) or type(goal[position]) == "number"
  end
  return has_list
    and Vocabulary.takes(BUILTINS[goal[1]], #goal - 1)
    and not vocabulary:host(goal)
    and not vocabulary:each_fact(goal, false, function(fact)
      compared = compared + 1
      return compared > MOST_COMPARED or shapes.may_unify(fact.conclusion, goal)
    end)
end

local function complaint_about(review, goal, signature)
  local vocabulary, complaints = review.vocabulary, review.complaints
  if complaints[signature] == nil then
    complaints[signature] = false
    if not review.has_rules[signature] and vocabulary:is_unknown(goal) then
      local message, kind = vocabulary:complaint(goal)
      complaints[signature] = { message = message, kind = kind }
    end
  end
  return complaints[signature]
end

--- Checks the goals of a rule or a query.
---@param review logic.Review
---@param rule logic.Rule
function relations.check_calls(review, rule)
  local vocabulary = review.vocabulary
  for _, call in ipairs(rule.calls) do
    local goal = call.goal
    local signature = call.signature
    local complaint = signature and complaint_about(review, goal, signature)
    if complaint then
      review.warn(complaint.kind, complaint.message, rule)
    elseif signature and vocabulary.hidden[goal[1]] and wants_builtin(vocabulary, goal) then
      local message = "no fact fits %s: %s"
      message = message:format(shapes.brief(goal), vocabulary:hiding(goal[1]))
      review.warn("hidden-builtin", message, rule)
    end
  end
end

-- The names and lengths that rules use. A name with a dotted tail stands for all its lengths.
local function lengths_in_use(rules)
  local used = {}
  local function note(relation)
    if shapes.is_list(relation) and shapes.is_scalar(relation[1]) then
      used[relation[1]] = used[relation[1]] or {}
      used[relation[1]][relation.tail == nil and #relation - 1 or "any"] = true
    end
  end
  for _, rule in ipairs(rules) do
    note(rule.conclusion)
    for _, call in ipairs(rule.calls) do
      note(call.goal)
    end
  end
  return used
end

--- Finds the simple facts that no rule can use, as they have an argument too many or too few.
---@param review logic.Review
---@param rules logic.Rule[]
function relations.check_facts(review, rules)
  local used = lengths_in_use(rules)
  for name, group in pairs(review.vocabulary:stored()) do
    local lengths = used[name] or {}
    for position, odd in ipairs(#group == 2 and not lengths.any and group or {}) do
      local usual = group[3 - position]
      local is_rare = odd.count * (lengths[usual.arity] and 1 or 2) <= usual.count
      if is_rare and not lengths[odd.arity] then
        local message = "this %s fact has %d argument%s, but the one%s has %d"
        local plural = odd.arity == 1 and "" or "s"
        local place = shapes.at(usual) == "" and " before" or shapes.at(usual)
        message = message:format(shapes.brief(name), odd.arity, plural, place, usual.arity)
        review.warn("arity", message, odd)
      end
    end
  end
end

return relations
