-- Runs a goal by each route that the engine has to a built-in, since each has code of its own.
local assert = require "luassert"
local helpers = require "spec.support.helpers"
local logic = require "logic"

local every_way = {}

local function conclusion_for(goal)
  local conclusion, seen = { "try" }, { _ = true }
  for name in goal:gmatch "%?([%w_]+)" do
    if not seen[name] then
      seen[name], conclusion[#conclusion + 1] = true, "?" .. name
    end
  end
  return "(" .. table.concat(conclusion, " ") .. ")"
end

local function as_rule(kb, goal, hypotheses)
  local conclusion = conclusion_for(goal)
  kb:fact(conclusion .. " " .. hypotheses)
  return conclusion
end

-- Text is taken apart as text, because Lua 5.1 would round a 64-bit integer.
local function split(text)
  local parts, at = {}, text:find "%S"
  while at do
    local part = text:match("^%b()", at) or text:match('^"[^"]*"', at) or text:match("^%S+", at)
    parts[#parts + 1], at = part, text:find("%S", at + #part)
  end
  return parts
end

local function rewrite(goal, change)
  local relations = split(goal)
  for position, relation in ipairs(relations) do
    relations[position] = change(relation, "?hidden" .. position)
  end
  return table.concat(relations, " ")
end

local function hide_relation(relation, variable)
  return ("(same %s %s) %s"):format(variable, relation, variable)
end

local function hide_arguments(relation, prefix)
  local parts, bindings = split(relation:sub(2, -2)), ""
  for position = 2, #parts do
    local variable = prefix .. "-" .. position
    bindings = ("%s(same %s %s) "):format(bindings, variable, parts[position])
    parts[position] = variable
  end
  return bindings .. "(" .. table.concat(parts, " ") .. ")"
end

-- Each readies the knowledge base, and returns the query to ask of it.
local routes = {
  ["in a query"] = function(_, goal)
    return goal
  end,
  ["in a rule"] = function(kb, goal)
    return as_rule(kb, goal, goal)
  end,
  ["with its arguments in variables"] = function(kb, goal)
    return as_rule(kb, goal, rewrite(goal, hide_arguments))
  end,
  ["through a variable"] = function(kb, goal)
    return as_rule(kb, goal, rewrite(goal, hide_relation))
  end,
}

--- Checks that make their goals run in a knowledge base with these facts.
---@param program? string
---@return fun(goal: string, ...: string) gives checks a goal's answers, in order
---@return fun(goal: string, kind: logic.ErrorKind, part: string) raises checks its error
function every_way.over(program)
  local function each_route(goal, check)
    for name, route in pairs(routes) do
      local kb = logic.new()
      kb:load("(fact (same ?x ?x))" .. (program or ""))
      local succeeded, failure = pcall(check, kb, route(kb, goal))
      assert(succeeded, ("%s, %s: %s"):format(goal, name, tostring(failure)))
    end
  end
  local function gives(goal, ...)
    local expected = { ... }
    each_route(goal, function(kb, query)
      assert.same(expected, helpers.answers(kb, query))
    end)
  end
  local function raises(goal, kind, part)
    each_route(goal, function(kb, query)
      helpers.assert_raises(kind, part, helpers.answers, kb, query)
    end)
  end
  return gives, raises
end

return every_way
