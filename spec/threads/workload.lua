-- What each thread of two_states.c runs: every part of the engine, on data that differs by thread.
local open_logic, thread = ...
package.preload.logic = open_logic
local logic = require "logic"

local RULES = [[
  (fact (reach ?x ?y) (edge ?x ?y))
  (fact (reach ?x ?y) (edge ?x ?z) (reach ?z ?y))
  (table path)
  (fact (path ?x ?y) (edge ?x ?y))
  (fact (path ?x ?y) (path ?x ?z) (edge ?z ?y))
  (fact (churn 0))
  (fact (churn ?n) (> ?n 0) (reverse (a b c d) ?_) (is ?m (- ?n 1)) (churn ?m))
  (fact (forever ?x) (forever (s ?x)))
]]

---@param expected any
---@param actual any
local function expect(expected, actual)
  if expected ~= actual then
    error(("expected %s, got %s"):format(tostring(expected), tostring(actual)), 2)
  end
end

---@param links integer
---@return logic.KB
local function new_chain(links)
  local kb = logic.new()
  kb:load(RULES)
  for i = 1, links do
    kb:fact { "edge", i, i + 1 }
  end
  return kb
end

---@param kb logic.KB
---@param links integer
local function search(kb, links)
  for _, strategy in ipairs { "depth-first", "fair", "bottom-up" } do
    expect(links, kb:count("(reach 1 ?y)", nil, { search = strategy }))
  end
  expect(links * (links + 1) / 2, kb:count "(path ?x ?y)")
  expect(links, kb:first("(edge ?x $1)", { links + 1 }).x)
  expect(true, kb:ask "(churn 2000)")
  expect(links - 2, kb:count "(#> ?x 2) (edge ?x ?_)")
  local _, failure = pcall(kb.ask, kb, "(forever z)", nil, { steps = 5000 })
  expect("steps", failure.kind)
end

---@param kb logic.KB
---@param links integer
local function change(kb, links)
  kb:define("scaled", "+-", function(x)
    return x * thread
  end)
  expect(links * thread, kb:first("(scaled $1 ?y)", { links }).y)
  expect(1, kb:retract "(edge 1 2)")
  expect(0, kb:count "(path 1 ?y)")
  local copy = logic.new()
  copy:load(kb:dump())
  expect(links - 1, copy:count "(edge ?x ?y)")
end

for round = 1, 20 do
  local links = 10 * thread + round
  local kb = new_chain(links)
  search(kb, links)
  expect("rule", kb:why("(reach 1 3)").by)
  change(kb, links)
  local text = ('(thread %d "a b" 0.25 . ?rest)'):format(thread)
  expect(text, logic.show(logic.parse(text)))
end
