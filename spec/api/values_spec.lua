local helpers = require "spec.support.helpers"
local logic = require "logic"
local vars = logic.vars

local function round_trip(value)
  local kb = logic.new()
  kb:fact { "holds", value }
  return kb:first("(holds ?value)").value
end

describe("a Lua value", function()
  it("comes back the same if it is a string, a number or a boolean", function()
    for _, value in ipairs { "word", "", 0, -7, 2 ^ 53, 0.1, -1e300, math.huge, true, false } do
      assert.equal(value, round_trip(value))
    end
  end)

  it("is a list if its keys are 1 to n, and comes back as a plain copy", function()
    local list = setmetatable({ 1, { "a", {} }, false }, { __tostring = print })
    local copy = round_trip(list)
    assert.same({ 1, { "a", {} }, false }, copy)
    assert.is_nil(getmetatable(copy))
  end)

  it("is copied when it is stored, if it is a list", function()
    local kb, list = logic.new(), { 1, 2 }
    kb:fact { "holds", list }
    list[1] = "changed"
    kb:first("(holds ?list)").list[2] = "changed"
    assert.same({ list = { 1, 2 } }, kb:first "(holds ?list)")
  end)

  it("may hold the same list twice", function()
    local shared = { "s" }
    assert.same({ { "s" }, { { "s" } } }, round_trip { shared, { shared } })
  end)

  if helpers.has_integers then
    it("keeps all 64 bits of an integer", function()
      assert.equal(math.maxinteger, round_trip(math.maxinteger))
      assert.equal(math.mininteger + 1, round_trip(math.mininteger + 1))
    end)

    it("becomes an integer if it is a whole float, as a table key does", function()
      assert.equal("integer", math.type(round_trip(3.0)))
      assert.equal("float", math.type(round_trip(2.0 ^ 63)))
    end)
  else
    it("is rounded on its way out if it is an integer beyond 2^53", function()
      assert.equal(2 ^ 53, logic.parse "9007199254740993")
    end)
  end
end)

describe("a variable", function()
  it("is made by logic.var or logic.vars, and knows its name", function()
    assert.equal(logic.var "x", vars.x)
    assert.equal("x", vars.x.name)
    assert.equal("?x", tostring(vars.x))
  end)

  it("is told from look-alikes by logic.is_var", function()
    assert.is_true(logic.is_var(vars.x))
    assert.is_false(logic.is_var "?x")
    assert.is_false(logic.is_var { name = "x" })
    assert.is_false(logic.is_var(nil))
  end)

  it("comes back when it is unbound, under the query's name or a number", function()
    local answer = helpers.kb("(fact (p ?a (?a ?b ?b)))"):first "(p ?x ?list)"
    assert.same({ x = vars.x, list = { vars.x, vars._1, vars._1 } }, answer)
  end)

  it("is not given a number that the query uses as a name", function()
    local answer = helpers.kb("(fact (p ?a (?b)))"):first "(p ?_1 ?list)"
    assert.equal(vars._1, answer._1)
    assert.not_equal(vars._1, answer.list[1])
  end)

  it("needs a name that could be written", function()
    helpers.assert_raises("usage", "name", logic.var, "two words")
    helpers.assert_raises("usage", "name", logic.var, 1)
  end)
end)

describe("a dotted list", function()
  it("comes back with a tail field, and converts back", function()
    local dotted = round_trip(logic.cons("a", "b", "c"))
    assert.same({ "a", "b", tail = "c" }, dotted)
    assert.equal("(a b . c)", logic.show(dotted))
    assert.same({ "a", tail = false }, round_trip(logic.cons("a", false)))
  end)

  it("is a plain list if its tail is one", function()
    assert.same({ "a", "b" }, round_trip(logic.cons("a", { "b" })))
  end)
end)

describe("an object", function()
  it("is any other table, function, userdata or thread, and comes back itself", function()
    for _, object in ipairs { { x = 1 }, { 1, n = 1 }, { [0] = 1 }, { tail = 1 }, print, io.stdout,
      coroutine.create(function() end), setmetatable({ 1 }, { __index = {} }) } do
      assert.is_true(rawequal(object, round_trip(object)))
    end
  end)

  it("equals only itself, whatever __eq says", function()
    local class = { __eq = function() return true end }
    local one, other = setmetatable({ x = 1 }, class), setmetatable({ x = 1 }, class)
    assert.same({}, logic.unify(one, one))
    assert.is_nil(logic.unify(one, other))
  end)

  it("can be made of a list by logic.ref", function()
    local list = { 1, 2 }
    assert.is_true(rawequal(list, round_trip(logic.ref(list))))
    assert.is_nil(logic.unify(logic.ref(list), list))
  end)

  it("can be made a list by logic.list", function()
    assert.same({ 1, 2 }, round_trip(logic.list { 1, 2, n = 2 }))
    assert.same({ 1 }, round_trip(logic.list(setmetatable({ 1 }, { __index = {} }))))
  end)
end)

describe("a type error that says where", function()
  local kb = logic.new()

  it("is raised for NaN", function()
    helpers.assert_raises("type", "[2][1] is NaN", kb.fact, kb, { "p", { 0 / 0 } })
    helpers.assert_raises("type", "$n is NaN", kb.ask, kb, "(p $n)", { n = 0 / 0 })
  end)

  it("is raised for a hole", function()
    helpers.assert_raises("type", "[3][2] is nil", kb.fact, kb, { "p", 1, { 1, nil, 3 } })
    helpers.assert_raises("type", "argument 2", logic.cons, 1, nil, 3)
  end)

  it("is raised for a list that contains itself, which logic.ref can pass", function()
    local loop = { "a" }
    loop[2] = { loop }
    helpers.assert_raises("type", "contains itself", kb.fact, kb, { "p", loop })
    assert.equal(0, kb:stats().facts)
    assert.is_false(kb:ask { "p", logic.ref(loop) })
  end)
end)

describe("logic._VERSION", function()
  it("is three numbers", function()
    assert.matches("^%d+%.%d+%.%d+$", logic._VERSION)
  end)
end)
