local helpers = require "spec.support.helpers"
local logic = require "logic"

local WIRES = [[
(fact (live ?y) (connected-to ?y ?z) (live ?z))
(fact (live outside))
(fact (connected-to w6 w5))
(fact (connected-to w5 outside))
]]

local function traced(kb, ...)
  local lines = {}
  for clause in kb:trace(...) do
    lines[#lines + 1] = tostring(clause) .. "\n"
  end
  return table.concat(lines)
end

describe("kb:trace", function()
  it("gives the derivation as answer clauses, with dead ends marked", function()
    assert.equal([[
(yes ?a) <- (live ?a)
(yes ?a) <- (connected-to ?a ?z1) (live ?z1)
(yes w6) <- (live w5)
(yes w6) <- (connected-to w5 ?z2) (live ?z2)
(yes w6) <- (live outside)
(yes w6) <- (connected-to outside ?z3) (live ?z3)  ; dead end
(yes w6) <-
]], traced(helpers.kb(WIRES), "(live ?a)", nil, { limit = 1 }))
  end)

  it("gives each clause's parts, and the fact that led to it", function()
    local kb = logic.new()
    kb:load("(fact (p ?x) (q ?x))", "rules")
    local next_clause = kb:trace("(p $1)", { "?x" })
    next_clause()
    assert.same({
      head = { "yes" },
      body = { { "q", "?x" } },
      waiting = {},
      level = 1,
      dead_end = true,
      truncated = false,
      source = "rules",
      line = 1,
    }, next_clause())
    assert.is_nil(next_clause())
    assert.is_nil(next_clause())
  end)

  it("is lazy, and sees the facts as they were when it was opened", function()
    local kb = helpers.kb "(fact (nat z)) (fact (nat (s ?n)) (nat ?n))"
    local next_clause = kb:trace "(nat ?x)"
    kb:retract "(nat z)"
    for _ = 1, 5 do
      next_clause()
    end
    assert.equal("(yes (s (s z))) <-", tostring(next_clause()))
  end)

  it("keeps a fact's variables apart from the query's", function()
    local text = traced(helpers.kb "(fact (p ?x) (q ?x ?y))", "(p ?y1)")
    assert.equal("(yes ?y1) <- (p ?y1)\n(yes ?y1) <- (q ?y1 ?y1_1)  ; dead end\n", text)
  end)

  it("takes or apart, and takes a built-in, a not or a table in one step", function()
    assert.equal([[
(yes ?x) <- (or (t ?x) (is ?x 2)) (not (t ?x))
(yes ?x) <- (t ?x) (not (t ?x))
(yes 1) <- (not (t 1))  ; dead end
(yes ?x) <- (is ?x 2) (not (t ?x))
(yes 2) <- (not (t 2))
(yes 2) <-
]], traced(helpers.kb "(table t) (fact (t ?x) (t ?x)) (fact (t 1))",
      "(or (t ?x) (is ?x 2)) (not (t ?x))"))
  end)

  it("carries waiting goals along", function()
    assert.equal([[
(yes ?x) <- (dif ?x 1) (n ?x)
(yes ?x) <- (n ?x)  ; where (dif ?x 1)
(yes 2) <-
]], traced(helpers.kb "(fact (n 1)) (fact (n 2))", "(dif ?x 1) (n ?x)"))
  end)

  it("marks what the depth limit cut off, which is no dead end", function()
    assert.equal(
      "(yes) <- (p)\n(yes) <- (p)  ; cut off by the depth limit\n",
      traced(helpers.kb("(fact (p) (p))", { depth = 0 }), "(p)")
    )
  end)

  it("stops a derivation with no end at its limits", function()
    local kb = helpers.kb "(fact (p) (p))"
    helpers.assert_raises("steps", "at (p)", traced, kb, "(p)", nil, { steps = 1000 })
    helpers.assert_raises("memory", "at (p)", traced, kb, "(p)", nil, { memory = 2 ^ 20 })
  end)

  it("gives the clause whose goal raises, and then raises", function()
    local next_clause = logic.new():trace "(is ?x (/ 1 0))"
    assert.equal("(yes ?x) <- (is ?x (/ 1 0))", tostring(next_clause()))
    assert.equal("arithmetic", helpers.failure(next_clause).kind)
  end)

  it("ignores the metamethods of its options, as a query does", function()
    local kb = helpers.kb "(fact (p 1))"
    local options = setmetatable({}, { __index = function() return {} end })
    assert.equal("(yes ?x) <- (p ?x)\n(yes 1) <-\n", traced(kb, "(p ?x)", nil, options))
  end)

  it("rejects unknown options and other searches", function()
    local kb = logic.new()
    helpers.assert_raises("usage", "unknown option", kb.trace, kb, "(p)", nil, { deep = 1 })
    helpers.assert_raises("usage", "depth-first", kb.trace, kb, "(p)", nil, { search = "fair" })
  end)
end)
