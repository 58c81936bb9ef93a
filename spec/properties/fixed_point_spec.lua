-- Tables and bottom-up search against a naive fixed point, on random stratified programs.
local logic = require "logic"
local Random = require "spec.support.random"

local SEEDS = (tonumber(os.getenv "SEEDS") or 250) / 2
local DOMAIN = { 1, 2, 3, 4 }
local STRATA = { { "edge", "mark" }, { "p", "q" }, { "r", "s" }, { "t" } }
local ARITY = { edge = 2, mark = 1, p = 2, q = 1, r = 2, s = 2, t = 1 }

local function key(name, arguments, values)
  local parts = { name }
  for i, argument in ipairs(arguments) do
    parts[i + 1] = values and values[argument] or argument
  end
  return "(" .. table.concat(parts, " ") .. ")"
end

local function literal(random, stratum, variables)
  local name = random:pick(STRATA[stratum])
  local arguments = random:list(ARITY[name], ARITY[name], function()
    return random:pick((#variables == 0 or random:chance(12)) and DOMAIN or variables)
  end)
  return { name = name, arguments = arguments }
end

-- Relations come first and tests after them, so that the rule also works top-down.
local function make_rule(random, stratum)
  local bound = {}
  local body = random:list(1, 3, function()
    local goal = literal(random, random:number(1, stratum), { "?x", "?y", "?z" })
    for _, argument in ipairs(goal.arguments) do
      bound[#bound + 1] = type(argument) == "string" and argument or nil
    end
    return goal
  end)
  if random:chance(20) then
    body[#body + 1] = { either = { literal(random, stratum, bound), literal(random, 1, bound) } }
  end
  if random:chance(35) then
    body[#body + 1] = { negated = literal(random, random:number(1, stratum - 1), bound) }
  end
  if #bound > 0 and random:chance(25) then
    body[#body + 1] = { name = "<=", arguments = { random:pick(bound), random:pick(bound) } }
  end
  return { head = literal(random, stratum, bound), body = body, stratum = stratum }
end

local function show(goal)
  if goal.either then
    return ("(or %s %s)"):format(show(goal.either[1]), show(goal.either[2]))
  end
  return goal.negated and "(not " .. show(goal.negated) .. ")" or key(goal.name, goal.arguments)
end

local function holds(goal, values, model)
  if goal.either then
    return holds(goal.either[1], values, model) or holds(goal.either[2], values, model)
  elseif goal.negated then
    return not holds(goal.negated, values, model)
  elseif goal.name == "<=" then
    return values[goal.arguments[1]] <= values[goal.arguments[2]]
  end
  return model[key(goal.name, goal.arguments, values)]
end

-- Tries the rule under every assignment of its variables. Returns whether it added anything.
local function apply(rule, model)
  local has_grown = false
  for n = 0, 63 do
    local x, y, z = n % 4, math.floor(n / 4) % 4, math.floor(n / 16)
    local values = { ["?x"] = x + 1, ["?y"] = y + 1, ["?z"] = z + 1 }
    local conclusion = key(rule.head.name, rule.head.arguments, values)
    local is_new = not model[conclusion]
    for _, goal in ipairs(rule.body) do
      is_new = is_new and holds(goal, values, model)
    end
    model[conclusion], has_grown = model[conclusion] or is_new or nil, has_grown or is_new
  end
  return has_grown
end

local function fixed_point(facts, rules)
  local model = {}
  for fact in pairs(facts) do
    model[fact] = true
  end
  for stratum = 2, #STRATA do
    repeat
      local has_grown = false
      for _, rule in ipairs(rules) do
        has_grown = rule.stratum == stratum and apply(rule, model) or has_grown
      end
    until not has_grown
  end
  return model
end

local function text_of(rules, arrange)
  local lines = {}
  for i, rule in ipairs(rules) do
    local parts = { show(rule.head) }
    for j, goal in ipairs(arrange(rule.body)) do
      parts[j + 1] = show(goal)
    end
    lines[i] = ("(fact %s)\n"):format(table.concat(parts, " "))
  end
  return table.concat(lines)
end

local function sorted(iterator, to_relation)
  local found = {}
  repeat
    local answer, state = iterator:step(40)
    found[#found + 1] = answer and logic.show(to_relation(answer))
  until state == "done"
  table.sort(found)
  return found
end

local function instances(model, pattern)
  local found = {}
  for fact in pairs(model) do
    found[#found + 1] = logic.match(pattern, logic.parse(fact)) and fact or nil
  end
  table.sort(found)
  return found
end

local function check(kbs, model, random, story)
  for _ = 1, 4 do
    local text = show(literal(random, random:number(2, #STRATA), { "?x", "?y" }))
    local pattern = logic.parse(text)
    for name, kb in pairs(kbs) do
      local found = sorted((kb:query(text)), function(answer)
        return logic.substitute(pattern, answer)
      end)
      assert.same(instances(model, pattern), found, ("%s, %s %s"):format(story, name, text))
    end
  end
  local derived = sorted((kbs.shuffled:derive()), function(relation)
    return relation
  end)
  assert.same(instances(model, logic.var "any"), derived, story)
end

local function make_kbs(random, rules)
  local kbs = { tabled = logic.new() }
  for _, name in ipairs { "written", "shuffled", "general" } do
    kbs[name] = logic.new { search = "bottom-up" }
  end
  local written = text_of(rules, function(body)
    return body
  end)
  kbs.tabled:load("(table p q r s t)" .. written)
  kbs.written:load(written)
  kbs.shuffled:load(text_of(rules, function(body)
    return random:shuffled(body)
  end))
  -- Rules with a variable for a name make the search keep all relations in one set.
  kbs.general:load(written .. "(fact (?any 0) (< 1 0)) (fact (?any 0 0) (< 1 0))")
  return kbs, written
end

describe("on random stratified programs whose facts change", function()
  it("tables, and bottom-up search in any order of hypotheses, give the fixed point", function()
    local derived = 0
    for seed = 1, SEEDS do
      local random, facts = Random.new(seed), {}
      local rules = random:list(4, 10, function()
        return make_rule(random, random:number(2, #STRATA))
      end)
      local kbs, text = make_kbs(random, rules)
      for round = 1, 3 do
        for _ = 1, round == 1 and 12 or 3 do
          local fact = show(literal(random, 1, {}))
          facts[fact] = not facts[fact] or nil
          for _, kb in pairs(kbs) do
            kb[facts[fact] and "fact" or "retract"](kb, fact)
          end
        end
        local model = fixed_point(facts, rules)
        derived = derived + #instances(model, logic.var "any") - #instances(facts, logic.var "any")
        check(kbs, model, random, ("seed %d:\n%s"):format(seed, text))
      end
    end
    assert.is_true(derived > 5 * SEEDS)
  end)
end)
