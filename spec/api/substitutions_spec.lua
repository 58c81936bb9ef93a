local helpers = require "spec.support.helpers"
local logic = require "logic"
local parse, show, vars = logic.parse, logic.show, logic.vars

local e, f = parse "(p ?a b ?c ?d)", parse "(p ?x ?y ?z e)"

describe("logic.substitute", function()
  local function both(bindings)
    return { show(logic.substitute(e, bindings)), show(logic.substitute(f, bindings)) }
  end

  it("makes two terms the same under each of their unifiers", function()
    assert.same({ "(p ?a b ?c e)", "(p ?a b ?c e)" },
      both { x = vars.a, y = "b", z = vars.c, d = "e" })
    assert.same({ "(p ?x b ?z e)", "(p ?x b ?z e)" },
      both { a = vars.x, y = "b", c = vars.z, d = "e" })
    assert.same({ "(p ?v b ?w e)", "(p ?v b ?w e)" },
      both { a = vars.v, x = vars.v, y = "b", c = vars.w, z = vars.w, d = "e" })
  end)

  it("leaves the variables that have no binding", function()
    assert.same({ "(p ?a b ?c e)", "(p ?x b ?z e)" }, both { y = "b", d = "e" })
  end)

  it("replaces in one pass", function()
    assert.equal("(?y ?x)", show(logic.substitute(parse "(?x ?y)", { x = vars.y, y = vars.x })))
    assert.equal("(f ?x)", show(logic.substitute(vars.x, { x = { "f", vars.x } })))
  end)

  it("splices a list into a tail, and takes false as a value", function()
    assert.same({ false, 1, 2 }, logic.substitute(parse "(?x . ?r)", { x = false, r = { 1, 2 } }))
  end)
end)

describe("logic.unify", function()
  it("gives a most general unifier", function()
    local unifier = logic.unify(e, f)
    assert.matches("^%(p %?[ax] b %?[cz] e%)$", show(logic.substitute(e, unifier)))
    assert.same(logic.substitute(e, unifier), logic.substitute(f, unifier))
  end)

  it("substitutes fully", function()
    assert.same({ x = { "f", 1 }, y = 1 }, logic.unify(parse "(?x ?y)", parse "((f ?y) 1)"))
  end)

  it("gives an empty table for equal terms, and nil when there is no unifier", function()
    assert.same({}, logic.unify(parse "(a ?x)", parse "(a ?x)"))
    assert.is_nil(logic.unify("a", "b"))
    assert.is_nil(logic.unify(vars.x, { "f", vars.x }))
  end)

  it("refuses nil", function()
    helpers.assert_raises("type", "nil", logic.unify, nil, 1)
  end)
end)

describe("logic.match", function()
  it("gives the bindings that make the pattern into the term", function()
    assert.same({ x = 1, r = { 2 } }, logic.match(parse "(p ?x . ?r)", parse "(p 1 2)"))
  end)

  it("never binds the term's variables", function()
    assert.is_nil(logic.match(parse "(p a)", parse "(p ?y)"))
    assert.is_nil(logic.match(parse "(?x ?x)", parse "(?y ?z)"))
    assert.same({ x = vars.y }, logic.match(parse "(?x ?x)", parse "(?y ?y)"))
  end)

  it("keeps the two sides' variables apart when they share names", function()
    assert.same({ x = { "f", vars.x } }, logic.match(vars.x, parse "(f ?x)"))
  end)

  it("takes each ?_ of the term for a different variable", function()
    assert.is_nil(logic.match(parse "(?x ?x)", parse "(?_ ?_)"))
  end)
end)
