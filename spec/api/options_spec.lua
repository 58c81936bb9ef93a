local helpers = require "spec.support.helpers"
local logic = require "logic"

local RULES = [[
(fact (nat z))
(fact (nat (s ?n)) (nat ?n))
(fact (start) (spins))
(fact (spins) (spins))
(fact (grows ?x) (grows (s ?x)) (nat z))
]]

describe("options", function()
  it("are defaults when given to logic.new, which one query can override", function()
    local kb = helpers.kb(RULES, { depth = 4, limit = 3 })
    assert.same({ 3 }, { kb:count "(nat ?n)" })
    assert.same({ 5, true }, { kb:count("(nat ?n)", nil, { limit = math.huge }) })
    assert.same({ 9 }, { kb:count("(nat ?n)", nil, { limit = 9, depth = math.huge }) })
  end)

  it("are checked", function()
    local kb = logic.new()
    for part, options in pairs { ["unknown option dept"] = { dept = 1 }, depth = { depth = -1 },
      steps = { steps = 0 }, memory = { memory = "lots" }, limit = { limit = 1.5 },
      search = { search = "wide" }, classic = { classic = 1 }, ["a table"] = "fair" } do
      helpers.assert_raises("usage", part, logic.new, options)
      helpers.assert_raises("usage", part, kb.ask, kb, "(p)", nil, options)
    end
    helpers.assert_raises("usage", "only for logic.new", kb.ask, kb, "(p)", nil, { classic = true })
  end)
end)

describe("the option limit", function()
  local kb = helpers.kb(RULES)

  it("ends a query after so many answers, with no search for the next", function()
    assert.same({ "n=z", "n=(s z)" }, helpers.answers(kb, "(nat ?n)", nil, { limit = 2 }))
    assert.same({ { {} } }, { kb:all("(or (nat z) (spins))", nil, { limit = 1 }) })
    assert.same({}, kb:all("(spins)", nil, { limit = 0 }))
  end)
end)

describe("the option steps", function()
  local kb, MANY = helpers.kb(RULES), "(between 1 5000 ?x)"

  it("is for each answer of an iterator", function()
    assert.equal(5000, #helpers.answers(kb, MANY, nil, { steps = 500 }))
  end)

  it("is for the whole of all and count", function()
    helpers.assert_raises("steps", "500 steps", kb.all, kb, MANY, nil, { steps = 500 })
    helpers.assert_raises("steps", "500 steps", kb.count, kb, MANY, nil, { steps = 500 })
  end)

  it("counts the work inside one unification or sort", function()
    local lists = { helpers.range(50000), helpers.range(50000) }
    helpers.assert_raises("steps", "steps", kb.ask, kb, "(= $1 $2)", lists, { steps = 1000 })
    helpers.assert_raises("steps", "steps", kb.ask, kb, "(sort $1 ?l)", lists, { steps = 200000 })
  end)

  it("is an error inside not, and never a no", function()
    helpers.assert_raises("steps", "(spins)", kb.ask, kb, "(not (spins))", nil, { steps = 1000 })
  end)
end)

describe("the option memory", function()
  local kb, SMALL = helpers.kb(RULES), { memory = 256 * 1024 }

  it("counts the answers that all collects, but not those that an iterator gave away", function()
    helpers.assert_raises("memory", "262144 bytes", kb.all, kb, "(between 1 20000 ?x)", nil, SMALL)
    assert.equal(20000, #helpers.answers(kb, "(between 1 20000 ?x)", nil, SMALL))
  end)

  it("counts what findall collects", function()
    helpers.assert_raises("memory", "limit", kb.ask, kb, "(findall ?x (between 1 1e6 ?x) ?_)", nil,
      SMALL)
  end)
end)

describe("a runaway rule", function()
  local function assert_named(goal, options, kind, rule, line)
    local kb = logic.new(options)
    kb:load(RULES, "rules.logic")
    local failure = helpers.assert_raises(kind, "in the rule for " .. rule, kb.ask, kb, goal)
    assert.same({ "rules.logic", line }, { failure.source, failure.line })
    for _, way_out in ipairs { "depth", "table", kind .. " limit" } do
      helpers.assert_contains(failure.message, way_out)
    end
    kb:fact "(nat after)"
    assert.is_true(kb:ask "(nat (s after))")
    assert.is_true(kb:stats().bytes < 1024 * 1024)
  end

  it("is named with the ways out, and leaves the knowledge base working", function()
    assert_named("(start)", { steps = 100000 }, "steps", "(spins)", 4)
    assert_named("(grows z)", { memory = 1000000 }, "memory", "(grows ?x)", 5)
  end)

  it("is stopped by the default limits #slow", function()
    assert_named("(start)", nil, "steps", "(spins)", 4)
    local kb = helpers.kb(RULES)
    local failure = helpers.failure(kb.ask, kb, "(grows z)")
    assert.is_true(failure.kind == "memory" or failure.kind == "steps")
    helpers.assert_contains(failure.message, "(grows ?x)")
  end)
end)

describe("the default limits", function()
  it("let a rule append to a list of 1,000,000 elements #slow", function()
    local kb = helpers.kb [[
      (fact (join () ?l ?l))
      (fact (join (?x . ?a) ?b (?x . ?c)) (join ?a ?b ?c))
    ]]
    local expected = table.concat(helpers.range(1000001), " ")
    for _, name in ipairs { "join", "append" } do
      local answer = kb:first("($1 $2 (1000001) ?l)", { name, helpers.range(1000000) })
      assert.is_true(expected == table.concat(answer.l, " "))
    end
  end)
end)
