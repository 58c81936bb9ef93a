local helpers = require "spec.support.helpers"
local logic = require "logic"
local vars = logic.vars

describe("a goal", function()
  local kb = helpers.kb "(fact (age ada 36)) (fact (age bob 7)) (fact (flag false))"

  it("is text with one or more relations", function()
    assert.same({ { who = "ada", n = 36 } }, kb:all "(age ?who ?n) (> ?n 18)")
  end)

  it("is a table with one relation", function()
    assert.same({ { n = 7 } }, kb:all { "age", "bob", vars.n })
    assert.same({ { n = 7 } }, kb:all { "and", { "age", vars._, vars.n }, { "<", vars.n, 9 } })
  end)

  it("takes parameters by name and by position, afresh at each call", function()
    assert.same({ n = 36 }, kb:first("(age $who ?n)", { who = "ada" }))
    assert.same({ n = 7 }, kb:first("(age $who ?n)", { who = "bob" }))
    assert.is_true(kb:ask("(age $2 $1) (age $2 $n)", { 7, "bob", n = 7 }))
    assert.is_true(kb:ask("(flag $1)", { false }))
  end)

  it("takes a parameter as a name, a tail or a whole relation", function()
    assert.is_true(kb:ask("($name . $rest)", { name = "age", rest = { "bob", 7 } }))
    assert.is_true(kb:ask("$1", { { "age", "bob", 7 } }))
  end)

  it("keeps $x and ?x apart, but joins on a variable that a parameter holds", function()
    assert.same({ x = 7 }, kb:first("(age $x ?x)", { x = "bob" }))
    assert.same({ { n = 7 } }, kb:all("(age ?_ $1) (< ?n 9)", { vars.n }))
  end)

  it("reads its parameters when it is opened", function()
    local params = { who = "ada" }
    local query = kb:query("(age $who ?n)", params)
    params.who = "bob"
    assert.same({ "n=36" }, helpers.drain(query))
  end)

  it("reads parameters through __index, and ignores those it does not use", function()
    local params = setmetatable({ unused = 0 / 0 }, { __index = { who = "bob" } })
    assert.same({ n = 7 }, kb:first("(age $who ?n)", params))
  end)

  it("takes $x in quotes for a symbol", function()
    assert.same({ x = "$x" }, kb:first '(= ?x "$x")')
  end)

  it("raises on a missing parameter, which never becomes a variable", function()
    helpers.assert_raises("type", "$who", kb.ask, kb, "(age $who 7)", { whom = "bob" })
    helpers.assert_raises("type", "$1", kb.retract, kb, "(age $1 ?n)")
    assert.equal(2, kb:count "(age ?who ?n)")
  end)

  it("raises when options are given in the place of parameters", function()
    helpers.assert_raises("usage", "options go third", kb.ask, kb, "(flag ?x)", { depth = 1 })
    helpers.assert_raises("usage", "options go third", kb.ask, kb, { "flag", 1 }, { depth = 1 })
    assert.is_true(kb:ask("(flag ?x)", {}))
  end)

  it("raises when it is no relation", function()
    helpers.assert_raises("syntax", "empty", kb.ask, kb, " ; nothing")
    helpers.assert_raises("syntax", "parentheses", kb.ask, kb, "age bob 7")
    helpers.assert_raises("usage", "text or a table", kb.ask, kb, 7)
  end)

  it("works among more different goals than are remembered", function()
    for round = 1, 2000 do
      assert.same({ x = round % 700 }, kb:first(("(= ?x %d)"):format(round % 700)))
    end
  end)
end)
