-- Programs that are large in one direction. The time covers loading, compiling and running them.
local logic = require "logic"
local timed = require "spec.bench.timed"

-- The pattern once for each i from 1 to count, with {i} for that number and {h} for the one before.
local function series(count, pattern)
  local parts = {}
  for i = 1, count do parts[i] = pattern:gsub("{(%l)}", { i = i, h = i - 1 }) end
  return table.concat(parts, "\n")
end

local function itself(size) return size end
local function triangle(size) return size * (size + 1) // 2 end

local function ask_result(kb) return kb:first("(result ?n)").n end

-- `text` gives the program for a size; `query` asks it for the result.
local function program(size, text, query, expected)
  local function run(actual_size)
    local kb, source = logic.new { steps = math.huge }, text(actual_size)
    return timed(function()
      kb:load(source)
      return query(kb, actual_size)
    end)
  end
  return { size = size, run = run, expected = expected }
end

-- One rule, whose hypotheses lead from ?x0, which is 0, to ?x<size>, which is the size.
local function long_rule(hypothesis)
  return program(10000, function(size)
    return ([[
      (fact (next ?x ?y) (is ?y (+ ?x 1)))
      (fact (either ?x ?y) (next ?x ?y)) (fact (either ?x ?x))
      (fact (result ?x%d) (= ?x0 0) %s)]]):format(size, series(size, hypothesis))
  end, ask_result, itself)
end

local function wide_rule(size)
  return ([[
    (fact (same ?x ?x))
    (fact (wide %s) %s)
    (fact (result ?n) (wide . ?all) (sum ?x (member ?x ?all) ?n))]]):format(
    series(size, "?x{i}"), series(size, "(same {i} ?x{i})"))
end

-- Every variable is made in the first half, and must be kept until the second.
local function live_rule(size)
  return ("(fact (same ?x ?x)) (fact (result ?s%d) (= ?s0 0) %s %s)"):format(size // 2,
    series(size // 2, "(same {i} ?x{i})"), series(size // 2, "(is ?s{i} (+ ?s{h} ?x{i}))"))
end

local function many_rules(size)
  return "(fact (base 0))" .. series(size, "(fact (rule {i} ?y) (base ?x) (is ?y (+ ?x {i})))")
end

local function many_relations(size)
  return "(fact (base 0))" .. series(size, "(fact (r{i} ?y) (base ?x) (is ?y (+ ?x {i})))")
end

local function chained_relations(size)
  return "(fact (r0 0))" .. series(size, "(fact (r{i} ?y) (r{h} ?x) (is ?y (+ ?x 1)))")
end

local function tabled_relations(size)
  return series(size, "(table r{i})") .. chained_relations(size)
end

local function sum_each(size, ask)
  local sum = 0
  for i = 1, size do sum = sum + ask(i).y end
  return sum
end

local function ask_every_rule(kb) return kb:first("(sum ?y (rule ?_ ?y) ?n)").n end

local function ask_each_rule(kb, size)
  return sum_each(size, function(i) return kb:first("(rule $i ?y)", { i = i }) end)
end

local function add_and_ask_each_rule(kb, size)
  return sum_each(size, function(i)
    kb:fact("(rule $i ?y) (base ?x) (is ?y (+ ?x $i))", { i = i })
    return kb:first("(rule $i ?y)", { i = i })
  end)
end

local function ask_each_relation(kb, size)
  return sum_each(size, function(i) return kb:first { "r" .. i, logic.vars.y } end)
end

local function add_and_ask_each_relation(kb, size)
  return sum_each(size, function(i)
    kb:fact(("(r%d ?y) (base ?x) (is ?y (+ ?x %d))"):format(i, i))
    return kb:first { "r" .. i, logic.vars.y }
  end)
end

local function ask_last_relation(search)
  return function(kb, size)
    return kb:first({ "r" .. size, logic.vars.y }, nil, { search = search }).y
  end
end

local function no_rules() return many_rules(0) end

return {
  ["hypotheses-chained"] = long_rule "(next ?x{h} ?x{i})",
  ["hypotheses-arithmetic"] = long_rule "(is ?x{i} (+ ?x{h} 1))",
  ["hypotheses-choices"] = long_rule "(either ?x{h} ?x{i})",
  ["hypotheses-branches"] = long_rule "(if (not (< ?x{h} 0)) (next ?x{h} ?x{i}) (= ?x{i} 0))",
  ["hypotheses-concluded"] = program(10000, wide_rule, ask_result, triangle),
  ["hypotheses-live"] = program(10000, live_rule, ask_result, function(size)
    return triangle(size // 2)
  end),
  ["rules-scanned"] = program(100000, many_rules, ask_every_rule, triangle),
  ["rules-keyed"] = program(100000, many_rules, ask_each_rule, triangle),
  ["rules-interleaved"] = program(100000, no_rules, add_and_ask_each_rule, triangle),
  ["relations-apart"] = program(100000, many_relations, ask_each_relation, triangle),
  ["relations-interleaved"] = program(100000, no_rules, add_and_ask_each_relation, triangle),
  ["relations-chained"] = program(100000, chained_relations, ask_last_relation(), itself),
  ["relations-tabled"] = program(100000, tabled_relations, ask_last_relation(), itself),
  ["relations-bottom-up"] =
    program(100000, chained_relations, ask_last_relation "bottom-up", itself),
}
