local helpers = require "spec.support.helpers"

describe("fair search", function()
  local kb = helpers.kb([[
    (fact (nat z)) (fact (nat (s ?n)) (nat ?n))
    (fact (loop) (loop))
    (fact (p ?x) (p ?x) (loop)) (fact (p found))
    (fact (n 1)) (fact (n ?x) (deep ?x)) (fact (n 1))
    (fact (deep ?x) (deeper ?x)) (fact (deeper 2))
    (fact (pick ?x) (deep ?x)) (fact (pick shallow))
  ]], { search = "fair" })

  it("reaches a proof that lies behind an infinite branch", function()
    assert.same({ x = "found" }, kb:first "(p ?x)")
    assert.is_true(kb:ask "(or (loop) (n 2))")
  end)

  it("reaches every pair from two infinite relations, once", function()
    local seen = {}
    for _, shown in ipairs(helpers.answers(kb, "(nat ?a) (nat ?b)", nil, { limit = 200 })) do
      assert.is_nil(seen[shown])
      seen[shown] = true
    end
    assert.is_true(seen["a=(s (s (s z))) b=(s (s z))"])
  end)

  it("is fair to endless built-ins and generators", function()
    kb:generator("natural", "-", function()
      return function(_, n) return n + 1 end, nil, 0
    end)
    local options = { steps = 5000000 }
    for _, endless in ipairs { "(between 1 1e999 ?x)", "(length ?_ ?x)", "(natural ?x)" } do
      assert.same({ x = "end" },
        kb:first("(or (and " .. endless .. " (< ?x 0)) (= ?x end))", nil, options), endless)
    end
  end)

  it("ends on a finite search, with one answer for each proof and no truncation", function()
    assert.same({ "x=1", "x=1", "x=2" }, helpers.sorted_answers(kb, "(n ?x)"))
    assert.same({ 9 }, { kb:count "(n ?x) (n ?y)" })
  end)

  it("gives not and aggregates their whole search", function()
    assert.same({ "c=3" }, helpers.answers(kb, "(not (n 3)) (count (n ?_) ?c)"))
    assert.is_false(kb:ask "(not (deep 2))")
  end)

  it("commits once and if to the proof that depth-first search finds first", function()
    assert.same({ "x=2" }, helpers.answers(kb, "(once (pick ?x))"))
    assert.same({ "x=2" }, helpers.answers(kb, "(if (pick ?x) (and))"))
  end)

  it("raises no error from past the proof that once commits to", function()
    kb:load "(fact (risky 1) (deep 2)) (fact (risky ?x) (is ?x (/ 1 0)))"
    assert.same({ "x=1" }, helpers.answers(kb, "(once (risky ?x))"))
    helpers.assert_raises("arithmetic", "zero", kb.all, kb, "(risky ?x)")
  end)

  it("may call a Lua predicate more than once for one proof", function()
    local calls = 0
    kb:define("tick", "", function()
      calls = calls + 1
      return true
    end)
    assert.equal(50, kb:count("(tick) (nat ?n)", nil, { limit = 50 }))
    assert.is_true(calls > 1)
  end)

  it("obeys a depth limit, and reports it", function()
    assert.same({ 4, true }, { kb:count("(nat ?n)", nil, { depth = 3 }) })
  end)

  it("gives conditional answers", function()
    assert.same({ "x=?x where (#< ?x 3)" }, helpers.answers(kb, "(deep 2) (#< ?x 3)"))
  end)
end)
