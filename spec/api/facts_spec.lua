local helpers = require "spec.support.helpers"
local logic = require "logic"
local answers, vars = helpers.answers, logic.vars

describe("logic.new", function()
  it("makes knowledge bases that share nothing", function()
    local one, other = logic.new(), logic.new()
    one:fact "(member a b)"
    assert.is_false(other:ask "(member a b)")
    assert.is_true(other:ask "(member a (a))")
  end)
end)

describe("kb:fact and kb:rule", function()
  it("take further relations in text as hypotheses, with parameters", function()
    local kb = helpers.kb "(fact (age ada 36)) (fact (age bob 7))"
    kb:fact("(adult ?p) (age ?p ?n) (>= ?n $limit)", { limit = 18 })
    assert.same({ "p=ada" }, answers(kb, "(adult ?p)"))
  end)

  it("build a rule from tables", function()
    local kb = helpers.kb "(fact (parent a b)) (fact (parent b c))"
    local x, y, z = vars.x, vars.y, vars.z
    kb:rule({ "grandparent", x, z }, { "parent", x, y }, { "parent", y, z })
    kb:rule { "grandparent", "eve", vars._ }
    assert.same({ "g=a", "g=eve" }, answers(kb, "(grandparent ?g c)"))
  end)

  it("add nothing when they raise", function()
    local kb = logic.new()
    helpers.assert_raises("usage", "must be a table", kb.rule, kb, { "p" }, "(q)")
    helpers.assert_raises("syntax", "unclosed", kb.fact, kb, "(p) (q")
    helpers.assert_raises("type", "not a relation", kb.fact, kb, { name = "p" })
    assert.equal("", kb:dump())
  end)

  it("explain a call with a dot for a colon", function()
    helpers.assert_raises("usage", "colon", logic.new().fact, "(p)")
  end)
end)

describe("kb:retract", function()
  local kb
  before_each(function()
    kb = helpers.kb [[
      (fact (p 1 1)) (fact (p 1 2)) (fact (p 1 1)) (fact (p ?any 3))
      (fact (p 1 ?x) (q ?x)) (fact (q 4))
    ]]
  end)

  it("removes every simple fact that is an instance, and says how many", function()
    assert.equal(2, kb:retract "(p ?x ?x)")
    assert.equal(0, kb:retract "(p ?x ?x)")
    assert.equal(1, kb:retract("(p 1 $1)", { 2 }))
    assert.same({ "y=3", "y=4" }, answers(kb, "(p 1 ?y)"))
  end)

  it("leaves a fact that is more general than the pattern", function()
    assert.equal(0, kb:retract { "p", 1, 3 })
    assert.equal(1, kb:retract { "p", vars._, 3 })
  end)

  it("leaves rules, even when it takes everything else", function()
    assert.equal(5, kb:retract "(?name . ?arguments)")
    assert.equal("(fact (p 1 ?x) (q ?x))\n", kb:dump())
    helpers.assert_raises("usage", "does not remove rules", kb.retract, kb, "(p 1 ?x) (q ?x)")
  end)

  it("puts a fact that is added again last", function()
    kb:retract "(p 1 1)"
    kb:fact "(p 1 1)"
    assert.same({ "y=2", "y=3", "y=4", "y=1" }, answers(kb, "(p 1 ?y)"))
  end)
end)

describe("a look-up among many facts", function()
  it("follows changes, on any argument and inside a nested one", function()
    local kb = logic.new()
    for i = 1, 500 do
      kb:fact { "dog", { "name", "d" .. i }, i % 100 }
    end
    local function names_at(age)
      return table.concat(answers(kb, "(dog (name ?n) $1)", { age }), " ")
    end
    assert.equal("n=d7 n=d107 n=d207 n=d307 n=d407", names_at(7))
    assert.same({ "age=7" }, answers(kb, "(dog (name d107) ?age)"))
    kb:retract "(dog (name d107) ?_)"
    kb:fact "(dog (name every) ?_)"
    kb:fact "(dog (name d107) 7)"
    assert.equal("n=d7 n=d207 n=d307 n=d407 n=every n=d107", names_at(7))
    assert.same({ "age=7" }, answers(kb, "(dog (name d107) ?age)"))
  end)
end)

describe("kb:stats", function()
  it("counts facts and rules, symbols and bytes", function()
    local kb = logic.new()
    local empty = kb:stats()
    assert.same({ 0, 0 }, { empty.facts, empty.symbols })
    kb:fact { "likes", "ada", "tea" }
    kb:rule({ "likes", "tea", 1 }, { "likes", "ada", "ada" })
    assert.same({ 2, 3 }, { kb:stats().facts, kb:stats().symbols })
    assert.is_true(kb:stats().bytes > empty.bytes)
    assert.is_true(empty.bytes <= 32 * 1024)
  end)
end)
