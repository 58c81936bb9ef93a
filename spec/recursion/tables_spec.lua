local helpers = require "spec.support.helpers"
local logic = require "logic"
local sorted = helpers.sorted_answers

local CYCLE = "(fact (edge a b)) (fact (edge b c)) (fact (edge c a)) (fact (edge c d))"

describe("a table", function()
  for shape, hypotheses in pairs {
    left = "(path ?x ?z) (edge ?z ?y)",
    right = "(edge ?x ?z) (path ?z ?y)",
    double = "(path ?x ?z) (path ?z ?y)",
  } do
    it("ends " .. shape .. " recursion over a cycle, in every mode", function()
      local kb = helpers.kb(CYCLE .. "(table path) (fact (path ?x ?y) " .. hypotheses .. ")"
        .. "(fact (path ?x ?y) (edge ?x ?y))")
      assert.same({ "y=a", "y=b", "y=c", "y=d" }, sorted(kb, "(path b ?y)"))
      assert.same({ "x=a", "x=b", "x=c" }, sorted(kb, "(path ?x d)"))
      assert.same({ "x=a", "x=b", "x=c" }, sorted(kb, "(path ?x ?x)"))
      assert.same({ 12, 1, 0 },
        { kb:count "(path ?x ?y)", kb:count "(path a a)", kb:count "(path d a)" })
    end)
  end

  it("ends mutual recursion, with one relation of the cycle tabled or both", function()
    for _, declaration in ipairs { "(table even odd)", "(table odd)" } do
      local kb = helpers.kb(declaration .. [[
        (fact (next 0 1)) (fact (next 1 2)) (fact (next 2 3)) (fact (next 3 0))
        (fact (even 0))
        (fact (even ?y) (odd ?x) (next ?x ?y))
        (fact (odd ?y) (even ?x) (next ?x ?y))
      ]])
      assert.same({ "n=1", "n=3" }, sorted(kb, "(odd ?n)"))
    end
  end)

  it("may be declared after the facts, for every length or for one", function()
    local kb = helpers.kb [[
      (fact (p 1)) (fact (p 1)) (fact (p 1 2)) (fact (p 1 2)) (table (p ?))
    ]]
    assert.same({ 1, 2 }, { kb:count "(p ?x)", kb:count "(p ?x ?y)" })
    kb:load "(table p)"
    assert.same({ 1, 1 }, { kb:count "(p ?x)", kb:count "(p ?x ?y)" })
  end)

  it("keeps answers with variables, once for each renaming", function()
    local kb = helpers.kb [[
      (table same)
      (fact (same ?x ?y) (same ?y ?x))
      (fact (same (f ?a) (f ?a))) (fact (same (f ?b) (f ?b)))
    ]]
    assert.same({ "x=(f ?_1) y=(f ?_1)" }, sorted(kb, "(same ?x ?y)"))
    assert.same({ "u=1 v=2" }, sorted(kb, "(same (f 1) (f ?u)) (same (f 2) (f ?v))"))
  end)

  it("is used when its goal comes through a variable", function()
    local kb = helpers.kb "(table p) (fact (p ?x) (call (p ?x))) (fact (p 1)) (fact (call ?g) ?g)"
    assert.same({ "x=1" }, sorted(kb, "(call (p ?x))"))
  end)

  it("is used when its name comes from a variable", function()
    local kb = helpers.kb "(table p) (fact (p ?x) (p ?x)) (fact (p 1))"
    assert.same({ "name=p x=1" }, sorted(kb, "(?name ?x)"))
    assert.same({ "rest=(1)" }, sorted(kb, "(p . ?rest)"))
  end)

  it("is passed over for a dotted conclusion while the goal's length is unknown", function()
    local kb = helpers.kb "(table p) (fact (p . ?r) (member ?r ((1) (1))))"
    assert.equal(1, kb:count "(= ?goal (p ?x)) ?goal")
    assert.same({ 1, 2 }, { kb:count "(p ?x)", kb:count "(p . ?rest)" })
  end)

  it("parses with a left-recursive grammar", function()
    local kb = helpers.kb [[
      (table difference)
      (fact (difference ?v ?in ?out)
            (difference ?a ?in ?rest) (= ?rest (- ?b . ?out)) (is ?v (- ?a ?b)))
      (fact (difference ?n (?n . ?out) ?out))
    ]]
    assert.same({ "v=5" }, sorted(kb, "(difference ?v (10 - 3 - 2) ())"))
  end)

  it("turns an exponential recursion into a linear one", function()
    local kb = helpers.kb([[
      (table fib)
      (fact (fib 0 0)) (fact (fib 1 1))
      (fact (fib ?n ?f) (> ?n 1) (is ?i (- ?n 1)) (is ?j (- ?n 2)) (fib ?i ?a) (fib ?j ?b)
            (is ?f (+ ?a ?b)))
    ]], { steps = 100000 })
    assert.same({ f = 12586269025 }, kb:first "(fib 50 ?f)")
  end)

  it("gives its answers in the same order every time", function()
    local program = CYCLE .. [[
      (table path) (fact (path ?x ?y) (edge ?x ?y)) (fact (path ?x ?y) (path ?x ?z) (path ?z ?y))
    ]]
    local kb = helpers.kb(program)
    local first = kb:all "(path ?x ?y)"
    assert.same(first, kb:all "(path ?x ?y)")
    assert.same(first, helpers.kb(program):all "(path ?x ?y)")
  end)

  it("can be negated and aggregated, from another table too", function()
    local kb = helpers.kb(CYCLE .. [[
      (table path stuck)
      (fact (path ?x ?y) (edge ?x ?y)) (fact (path ?x ?y) (path ?x ?z) (edge ?z ?y))
      (fact (stuck ?x) (path a ?x) (not (path ?x a)))
    ]])
    assert.same({ "x=d" }, sorted(kb, "(stuck ?x)"))
    assert.same({ "n=4" }, sorted(kb, "(count (path b ?_) ?n)"))
  end)

  it("honours the goals that wait on its caller's variables", function()
    local kb = helpers.kb "(table n) (fact (n 1)) (fact (n 2))"
    assert.same({ "x=2" }, sorted(kb, "(dif ?x 1) (n ?x)"))
    assert.same({ "x=1", "x=2" }, sorted(kb, "(n ?x)"))
  end)

  it("lets a goal wait inside a rule, but not beyond its answer", function()
    local kb = helpers.kb [[
      (table up open)
      (fact (up 0)) (fact (up ?n) (#< ?n 3) (#= ?n (+ ?m 1)) (up ?m))
      (fact (open ?x) (dif ?x 1))
    ]]
    assert.same({ "n=0", "n=1", "n=2" }, sorted(kb, "(up ?n)"))
    helpers.assert_raises("unbound", "still waiting", sorted, kb, "(open ?x)")
  end)

  it("follows a right-recursive chain of 100,000 links #slow", function()
    local kb = logic.new()
    kb:load [[
      (table reaches)
      (fact (reaches ?x ?y) (link ?x ?y))
      (fact (reaches ?x ?y) (link ?x ?z) (reaches ?z ?y))
    ]]
    for i = 1, 100000 do
      kb:fact { "link", i - 1, i }
    end
    assert.is_true(kb:ask "(reaches 0 100000)")
    assert.is_false(kb:ask "(reaches 0 nowhere)")
  end)
end)

describe("a min or max table", function()
  local ROADS = [[
    (fact (road a b 7)) (fact (road a c 2)) (fact (road c b 3)) (fact (road b a 0.5))
    (fact (cost ?x ?y ?c) (road ?x ?y ?c))
  ]]
  local kb = helpers.kb(ROADS .. [[
    (table (cost ? ? min) (width ? ? max))
    (fact (cost ?x ?y ?c) (cost ?x ?z ?a) (road ?z ?y ?b) (is ?c (+ ?a ?b)))
    (fact (width ?x ?y ?w) (road ?x ?y ?w))
    (fact (width ?x ?y ?w) (road ?x ?z ?a) (width ?z ?y ?b) (is ?w (min ?a ?b)))
  ]])

  for _, search in ipairs { "depth-first", "fair", "bottom-up" } do
    local options = { search = search }

    it("keeps the best last argument for each value of the others, " .. search, function()
      assert.same({ "c=2 y=c", "c=5 y=b", "c=5.5 y=a" }, sorted(kb, "(cost a ?y ?c)", nil, options))
      assert.same({ "w=7" }, sorted(kb, "(width a b ?w)", nil, options))
    end)

    it("denies a value that is possible but not the best, " .. search, function()
      assert.is_false(kb:ask("(cost a b 7)", nil, options))
      assert.is_true(kb:ask("(cost a b 5)", nil, options))
    end)
  end

  it("ranks other terms as sort does, so a cost can carry its route", function()
    local ranked = helpers.kb "(table (best min)) (fact (best (3 x))) (fact (best (2 y z)))"
    assert.same({ "b=(2 y z)" }, sorted(ranked, "(best ?b)"))
  end)
end)
