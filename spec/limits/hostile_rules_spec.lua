local capped = require "spec.limits.capped"

-- In a program or a goal, {N text} stands for N copies of the text, with @ as 1, 2, 3 ...
-- and @+ as the number after that.
local function run(logic, program, goal, search, loads)
  local function expand(text)
    return (text:gsub("{(%d+) (.-)}", function(count, unit)
      if not unit:find "@" then
        return unit:rep(tonumber(count))
      end
      local copies = {}
      for i = 1, tonumber(count) do
        copies[i] = unit:gsub("@%+", i + 1):gsub("@", i)
      end
      return table.concat(copies)
    end))
  end
  local kb = logic.new { steps = 3000000, memory = 2 ^ 26, search = search }
  for _ = 1, tonumber(loads or 1) do
    kb:load(expand(program), "hostile")
  end
  return #kb:all(expand(goal))
end

local FOR_EVER = "(between 1 1000000000 ?i) "
local LONG_LIST = "(findall ?j (between 1 100000 ?j) ?long) "

-- Each repeats some piece of work that is long. Were it counted as one step, the cap would end it.
local loops = {
  { "scanning facts that do not match", "{50000 (fact (p @ -@))}", FOR_EVER .. "(p ?x ?x)" },
  { "trying every relation", "{50000 (fact (p@ a))}", FOR_EVER .. "(?r b c)" },
  { "trying rules whose tests fail", "{50000 (fact (p ?x) (< ?x -@))}", FOR_EVER .. "(p ?i)" },
  { "building a large conclusion", "(fact (p ({50000 ?v@ })))", FOR_EVER .. "(p ?_) (= 1 2)" },
  { "entering a long rule", "(fact (p) (no) {50000 (q ?v@)})", FOR_EVER .. "(p)" },
  { "running many tests", "(fact (p ?x) {50000 (> ?x 0)})", FOR_EVER .. "(p ?i) (= 1 2)" },
  { "trying many alternatives", "(fact (p ?x) (or {50000 (= ?x a@)}))", FOR_EVER .. "(p ?i)" },
  { "sorting", "", LONG_LIST .. FOR_EVER .. "(sort ?long ())" },
  { "calling a long relation", "", LONG_LIST .. FOR_EVER .. "(no . ?long)" },
  {
    "comparing long symbols",
    "(fact (two ({2000000 x}a {2000000 x}b)))",
    "(two ?list)" .. FOR_EVER .. "(sort ?list ())",
  },
  { "returning a long symbol", "(fact (one {2000000 x}))", FOR_EVER .. "(one ?x)" },
  { "returning a long variable name", "", FOR_EVER .. "(= ?{2000000 x} 1)" },
  {
    "passing over goals that no longer wait",
    "",
    "{50000 (dif ?x @)} (= ?x 0)" .. FOR_EVER .. "(dif ?_ 1) (= 1 2)",
  },
  {
    "following a long chain of variables",
    [[(fact (chain (?a) ?a)) (fact (chain (?a ?b . ?r) ?z) (chain (?b . ?r) ?z) (= ?a ?b))
      (fact (last (?a)) (between 1 1000000000 ?_) (number ?a))
      (fact (last (?_ ?b . ?r)) (last (?b . ?r)))]],
    "(length ?list 100000) (once (chain ?list ?_)) (last ?list)",
  },
  {
    "making tables",
    "(table t) (fact (t ?n) (t 0)) (fact (t ?n) (is ?m (+ ?n 1)) (t ?m))",
    "(t 0)",
  },
  {
    "bettering a minimum",
    "(table (c min)) (fact (c 0)) (fact (c ?n) (c ?m) (is ?n (- ?m 1)))",
    "(c ?n)",
  },
  { "doubling a term bottom-up", "(fact (g a)) (fact (g (?x ?x)) (g ?x))", "(g b)", "bottom-up" },
}

describe("a hostile program", function()
  for _, loop in ipairs(loops) do
    it("stops at its limits when it goes on " .. loop[1], function()
      local outcome = capped(run, loop[2], loop[3], loop[4])
      assert(outcome == "steps error" or outcome == "memory error", outcome)
    end)
  end

  -- Preparing these to run is as much work as running them; either outcome is right, if it comes.
  local tangles = {
    { "rules that each depend on every relation", "{30000 (fact (p@ ?x) (?r ?x))}", "bottom-up" },
    {
      "hypotheses in the reverse of the order they can run in",
      "(fact (p1 ?v1) {90000 (is ?v@ (+ ?v@+ 1))} (no ?v90001))",
      "bottom-up",
    },
    { "many names and many facts with no name", "{90000 (fact (?x a b @)) (fact (p1 0) (q@ 1))}" },
  }
  for _, tangle in ipairs(tangles) do
    it("ends with " .. tangle[1] .. " #slow", function()
      local outcome = capped(run, tangle[2], "(p1 ?x)", tangle[3])
      assert(outcome == "0" or outcome == "steps error" or outcome == "memory error", outcome)
    end)
  end

  it("ends when it is reloaded and its retractions meet the facts it replaces #slow", function()
    local program = "{150000 (retract (p ?x ?x))} {150000 (fact (p @ 0))}"
    local outcome = capped(run, program, "(p 0 0)", "depth-first", 2)
    assert(outcome == "0" or outcome == "steps error", outcome)
  end)

  local texts = {
    { "a fact of 200,000 variables", "(fact (p {200000 ?v@ }))" },
    { "100,000 relations", "{100000 (fact (p@))}" },
    { "100,000 tables", "{100000 (table p@) (fact (append @))}" },
    { "100,000 queries", "{100000 (query (p @))}" },
    { "100,000 facts, each retracted at once", "{100000 (fact (p a)) (retract (p a))}" },
    { "numbers of 3,000,000 digits", "(fact (p 0.{3000000 1} {3000000 0}1))" },
  }
  for _, text in ipairs(texts) do
    it("loads with " .. text[1], function()
      assert.equal("1", capped(run, text[2] .. "(fact (done))", "(done)"))
    end)
  end

  it("stops loading when its retractions search the same facts again and again", function()
    local program = "{10000 (fact (p @ -@))} {10000 (retract (p ?x ?x))}"
    assert.equal("steps error", capped(run, program, "(and)"))
  end)

  it("stops loading when its retractions search the same relations again and again", function()
    local program = "{10000 (fact (p@ a))} {10000 (retract (?r b))}"
    assert.equal("steps error", capped(run, program, "(and)"))
  end)
end)
