local helpers = require "spec.support.helpers"
local logic = require "logic"
local answers = helpers.answers

describe("kb:define", function()
  local kb
  before_each(function()
    kb = helpers.kb "(fact (n 1)) (fact (n 2)) (fact (n 3))"
  end)

  it("passes the inputs and unifies the outputs, wherever they stand", function()
    kb:define("divide", "-+-+", function(a, b) return math.floor(a / b), a % b end)
    assert.same({ "q=3 r=1" }, answers(kb, "(divide ?q 7 ?r 2)"))
    assert.same({ "x=1", "x=3" }, answers(kb, "(n ?x) (divide ?_ ?x 1 2)"))
  end)

  it("fails on nil, and takes false for a value", function()
    kb:define("setting", "+-", function(key) return ({ sound = false })[key] end)
    assert.same({ "v=false" }, answers(kb, "(setting sound ?v)"))
    assert.same({}, answers(kb, "(setting music ?v)"))
  end)

  it("takes any true value for success when there are no outputs", function()
    kb:define("truthy", "+", function(i) return ({ 0, false })[i] end)
    assert.same({ "x=1" }, answers(kb, "(n ?x) (truthy ?x)"))
    assert.same({ "x=2", "x=3" }, answers(kb, "(n ?x) (not (truthy ?x))"))
  end)

  it("converts lists and objects both ways, and a result's variables are fresh", function()
    local object = { x = 1 }
    kb:define("wrap", "+-", function(value) return { value, logic.vars.w, logic.vars.w } end)
    local wrapped = kb:first("(wrap (a $1) ?w)", { object }).w
    assert.same({ { "a", object }, logic.vars._1, logic.vars._1 }, wrapped)
    assert.equal(object, wrapped[1][2])
  end)

  it("is reached through a variable, but is not among a variable name's values", function()
    kb:define("m", "-", function() return 9 end)
    assert.same({ "g=(m 9) x=9" }, answers(kb, "(= ?g (m ?x)) ?g"))
    assert.same({}, answers(kb, "(?name 9)"))
  end)

  it("replaces an earlier definition, except for open queries", function()
    kb:define("version", "-", function() return 1 end)
    local query = kb:query "(version ?v)"
    kb:define("version", "-", setmetatable({}, { __call = function() return 2 end }))
    helpers.collect()
    assert.same({ "v=2" }, answers(kb, "(version ?v)"))
    assert.same({ "v=1" }, helpers.drain(query))
  end)

  it("names the relation and the argument when an input is not ground", function()
    kb:define("area", "-++", function() return 0 end)
    helpers.assert_raises("unbound", "argument 3 of area", kb.ask, kb, "(area ?a 2 ?h)")
    helpers.assert_raises("unbound", "argument 2 of area", kb.ask, kb, "(area ?a (m ?w) 2)")
  end)

  it("raises when a later output is missing or is no term", function()
    kb:define("half", "--", function() return 1 end)
    kb:define("nan", "-", function() return 0 / 0 end)
    helpers.assert_raises("type", "half", kb.ask, kb, "(half ?a ?b)")
    helpers.assert_raises("type", "NaN", kb.ask, kb, "(nan ?a)")
  end)

  it("does not share a relation with facts, though it may share a name", function()
    helpers.assert_raises("usage", "already has facts", kb.define, kb, "n", "+", print)
    kb:define("n", "+-", function(x) return x end)
    helpers.assert_raises("usage", "computed in Lua", kb.fact, kb, "(n 1 2)")
    assert.same({ "x=1 y=1" }, answers(kb, "(once (n ?x) (n ?x ?y))"))
  end)

  it("checks its arguments", function()
    helpers.assert_raises("usage", "modes", kb.define, kb, "f", "+?", print)
    helpers.assert_raises("usage", "at most 31", kb.define, kb, "f", ("+"):rep(32), print)
    helpers.assert_raises("usage", "function", kb.define, kb, "f", "+", "print")
    helpers.assert_raises("usage", "name", kb.define, kb, nil, "+", print)
  end)

  describe("lets the function", function()
    it("run queries, of the same goal too", function()
      kb:define("factorial", "+-", function(n)
        return n == 0 and 1 or n * kb:first("(factorial $1 ?f)", { n - 1 }).f
      end)
      assert.same({ f = 3628800 }, kb:first("(factorial $1 ?f)", { 10 }))
    end)

    it("change facts, unseen by the query that called it", function()
      kb:define("shift", "+", function(x)
        kb:retract "(n 3)"
        kb:fact { "n", x + 10 }
        return true
      end)
      assert.equal(3, kb:count "(n ?x) (shift ?x) (n 3)")
      assert.same({ "x=1", "x=2", "x=11", "x=12", "x=13" }, answers(kb, "(n ?x)"))
    end)

    it("raise any value, which passes through unchanged", function()
      for _, raised in ipairs { "text", { code = 7 }, false } do
        kb:define("boom", "", function() error(raised, 0) end)
        assert.equal(raised, helpers.failure(kb.ask, kb, "(not (count (boom) ?n))"))
        assert.equal(raised, helpers.failure(kb.run, kb, "(query (boom))"))
      end
      assert.equal(3, kb:count "(n ?x)")
    end)

    it("close the query that called it, but not advance it", function()
      local query
      kb:define("meddle", "+", function(method) return query[method](query) or true end)
      query = kb:query "(meddle close)"
      assert.is_nil(query:next())
      query = kb:query "(meddle next)"
      helpers.assert_raises("usage", "running", query.next, query)
    end)
  end)

  it("gives an error for a predicate that recurses through kb:ask for ever", function()
    kb:define("again", "", function() return kb:ask "(again)" end)
    helpers.assert_raises("nesting", "nest", kb.ask, kb, "(again)")
    assert.equal(3, kb:count "(n ?x)")
  end)
end)
