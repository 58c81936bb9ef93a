local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("an error", function()
  local kb = logic.new()

  it("is a value with a kind, a message and a place", function()
    local failure = helpers.failure(kb.load, kb, "(fact (a))\n  (fact (b)))", "rules.logic")
    assert.same({ kind = "syntax", message = "stray ): it closes nothing", source = "rules.logic",
      line = 2, column = 13 }, failure)
  end)

  it("works with tostring and with .. on either side", function()
    local failure = helpers.failure(kb.load, kb, ")", "a.logic")
    local text = "a.logic:1:1: stray ): it closes nothing"
    assert.same({ text, "oops: " .. text, text .. "!" },
      { tostring(failure), "oops: " .. failure, failure .. "!" })
  end)

  it("spells its place out when there is no source", function()
    assert.equal("line 1, column 2: stray ): it closes nothing",
      tostring(helpers.failure(kb.load, kb, " )")))
  end)

  it("is only its message when it has no place", function()
    local failure = helpers.failure(kb.ask, kb, 7)
    assert.equal(failure.message, tostring(failure))
  end)

  -- The tag keeps this from the unoptimised build, where there is no code to name a goal by.
  it("names the goal of a query at which it happens #optimised", function()
    helpers.assert_raises("arithmetic", "(is ?r (/ ?a 0))", kb.ask, kb, "(= ?a 1) (is ?r (/ ?a 0))")
  end)

  it("names the rule in which it happens, and its place", function()
    kb:load("\n(fact (ratio ?a ?b ?r)\n  (is ?r (/ ?a ?b)))", "maths.logic")
    local failure = helpers.assert_raises("arithmetic", "division by zero", kb.ask, kb,
      "(ratio 1 0 ?r)")
    helpers.assert_contains(failure.message, "(ratio ?a ?b ?r)")
    assert.same({ "maths.logic", 2 }, { failure.source, failure.line })
    assert.same({ r = 0.5 }, kb:first "(ratio 1 2 ?r)")
  end)

  it("names the user's rule when it happens inside a built-in's own work", function()
    kb:load("(fact (upto ?high ?x) (between 1 ?high ?x))", "range.logic")
    local failure = helpers.assert_raises("unbound", "(upto ?high ?x)", kb.ask, kb, "(upto ?h ?x)")
    assert.same({ "range.logic", 1 }, { failure.source, failure.line })
  end)

  it("leaves other open queries alone", function()
    local query = kb:query "(member ?x (1 2))"
    query:next()
    helpers.assert_raises("type", "not a number", kb.ask, kb, "(< a b)")
    assert.same({ "x=2" }, helpers.drain(query))
  end)
end)
