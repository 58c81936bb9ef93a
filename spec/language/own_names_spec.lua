local helpers = require "spec.support.helpers"
local answers = helpers.answers

describe("a built-in's name", function()
  local MEMBER = "(member ?x (a b))"
  local BUILT_IN = { "x=a", "x=b" }

  it("is the user's once it has a fact, in rules added earlier too", function()
    local kb = helpers.kb "(fact (pick ?x) (member ?x (a b)))"
    assert.same(BUILT_IN, answers(kb, "(pick ?x)"))
    kb:fact "(member mine ?_)"
    assert.same({ "x=mine" }, answers(kb, "(pick ?x)"))
  end)

  it("can be taken whatever the built-in is", function()
    for _, goal in ipairs { "(= 1 2)", "(< 2 1)", "(is a b)", "(and x)", "(or x)", "(if a b)",
      "(count a b)", "(max 1 2 2)", "(dif a a)", "(#< 2 1)", "(get a b c)",
      "(var a)", "(sort a b)" } do
      local kb = helpers.kb("(fact (earlier) " .. goal .. ")")
      kb:fact(goal)
      assert.same({ "yes" }, answers(kb, "(earlier)"), goal)
    end
  end)

  it("is taken at every length by a fact of any length", function()
    assert.same({}, answers(helpers.kb "(fact (member ada))", MEMBER))
  end)

  it("is taken by a Lua predicate", function()
    local kb = helpers.kb()
    kb:define("member", "-+", function() return "lua" end)
    assert.same({ "x=lua" }, answers(kb, MEMBER))
  end)

  it("leaves the other built-ins, and expressions, as they were", function()
    local kb = helpers.kb [[
      (fact (append)) (fact (=)) (fact (is)) (fact (<)) (fact (<=)) (fact (+ 1 1 3)) (fact (if))
      (fact (max a)) (fact (var)) (fact (and))
    ]]
    assert.same({ "l=(b a) n=2" }, answers(kb, "(reverse (a b) ?l) (length ?l ?n)"))
    assert.same({ "x=1", "x=2" }, answers(kb, "(between 1 (max 0 (+ 1 1)) ?x)"))
  end)

  it("is an ordinary relation at a length that the built-in does not have", function()
    local kb = helpers.kb "(fact (?name a) (known ?name)) (fact (known append))"
    assert.same({ "x=a" }, answers(kb, "(append ?x)"))
    assert.same({}, answers(kb, "(< 1 2 3)"))
  end)

  it("is not among the values of a variable in name position", function()
    assert.same({ "op=before" }, answers(helpers.kb "(fact (before 1 2))", "(?op 1 2)"))
  end)

  it("may be the value that such a variable already has", function()
    assert.same({ "op=<", "op=!=" }, answers(helpers.kb(), "(member ?op (< > !=)) (?op 1 2)"))
  end)

  it("stays the user's when its facts are retracted, and in a dump", function()
    local kb = helpers.kb "(fact (member ada club)) (retract (member ? ?club))"
    assert.same({}, answers(kb, MEMBER))
    assert.same({}, answers(helpers.kb(kb:dump()), MEMBER))
  end)

  it("goes back to the built-in when the source that took it is unloaded", function()
    local kb = helpers.kb()
    kb:load("(fact (member ada club))", "club")
    assert.same({}, answers(kb, MEMBER))
    kb:unload "club"
    assert.same(BUILT_IN, answers(kb, MEMBER))
  end)

  it("stays the user's while another source has facts for it", function()
    local kb = helpers.kb()
    kb:load("(fact (member ada club))", "first")
    kb:load("(fact (member bob club))", "second")
    kb:unload "first"
    assert.same({ "who=bob" }, answers(kb, "(member ?who club)"))
  end)

  it("goes back to the built-in when the change is undone", function()
    local kb = helpers.kb()
    kb:suppose(function()
      kb:fact "(member ada club)"
      assert.same({}, answers(kb, MEMBER))
    end)
    assert.same(BUILT_IN, answers(kb, MEMBER))
  end)

  it("is still the built-in for a query that was already open", function()
    local kb = helpers.kb()
    local query = kb:query(MEMBER)
    kb:fact "(member ada club)"
    assert.same(BUILT_IN, helpers.drain(query))
  end)

  it("cannot be taken if it is not, in either spelling", function()
    local kb = helpers.kb()
    helpers.assert_raises("usage", "reserved", kb.fact, kb, "(not a)")
    helpers.assert_raises("usage", "reserved", kb.fact, kb, "(~ a)")
    helpers.assert_raises("usage", "reserved", kb.define, kb, "not", "+", print)
  end)
end)
