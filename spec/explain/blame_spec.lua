local helpers = require "spec.support.helpers"
local logic = require "logic"

local WIRES = [[
(fact (live ?y) (connected-to ?y ?z) (live ?z))
(fact (live outside))
(fact (connected-to w6 w5))
(fact (connected-to w5 outside))
]]

-- Returns the node at fault when only the relations in `truths` are true, and the questions asked.
local function blame(kb, goal, truths)
  local asked = {}
  local fault = kb:blame(goal, function(relation)
    asked[#asked + 1] = logic.show(relation)
    return truths:find(asked[#asked], 1, true)
  end)
  return fault, table.concat(asked, " ")
end

local function summary(fault)
  return { logic.show(fault.goal), fault.by, fault.line }
end

describe("kb:blame", function()
  it("goes down into false hypotheses until it finds a false fact", function()
    local truths = "(live outside) (connected-to w6 w5)"
    local fault, asked = blame(helpers.kb(WIRES), "(live w6)", truths)
    assert.same({ "(connected-to w5 outside)", "fact", 4 }, summary(fault))
    assert.equal("(live w6) (connected-to w6 w5) (live w5) (connected-to w5 outside)", asked)
  end)

  it("blames a rule whose hypotheses are all true", function()
    local fault = blame(helpers.kb(WIRES), "(live w6)", "(live w5) (connected-to w6 w5)")
    assert.same({ "(live w6)", "rule", 1 }, summary(fault))
  end)

  it("gives nil for a goal that is true, or has no proof", function()
    assert.same({ nil, "(live w6)" }, { blame(helpers.kb(WIRES), "(live w6)", "(live w6)") })
    assert.same({ nil, "" }, { blame(helpers.kb(WIRES), "(live w7)", "") })
  end)

  it("never asks twice, and never about a built-in", function()
    local kb = helpers.kb "(fact (p) (q) (< 1 2) (or (and (q) (r)))) (fact (q)) (fact (r) (q))"
    local fault, asked = blame(kb, "(p)", "(q)")
    assert.same({ { "r" }, "(p) (q) (r)" }, { fault.goal, asked })
  end)

  it("blames a Lua predicate", function()
    local kb = helpers.kb "(fact (p ?n) (size abc ?n))"
    kb:define("size", "+-", function()
      return 4
    end)
    assert.same({ "(size abc 4)", "lua" }, summary(blame(kb, "(p ?n)", "")))
  end)

  it("blames a not when a true fact is missing", function()
    local kb = helpers.kb "(fact (free ?u) (not (banned ?u)))"
    assert.same({ "(not (banned al))", "not" }, summary(blame(kb, "(free al)", "(banned al)")))
  end)

  it("finds a false fact behind two nots", function()
    local kb = helpers.kb [[
      (fact (free ?u) (not (banned ?u)))
      (fact (banned ?u) (not (paid ?u)))
      (fact (paid al))]]
    assert.same({ "(paid al)", "fact", 3 }, summary(blame(kb, "(free al)", "(banned al)")))
  end)

  it("finds a false fact that an aggregate counted", function()
    local kb = helpers.kb "(fact (size ?n) (count (item ?_) ?n)) (fact (item a))\n(fact (item b))"
    assert.same({ "(item b)", "fact", 2 }, summary(blame(kb, "(size 2)", "(item a)")))
  end)

  it("needs a function to ask", function()
    local kb = helpers.kb(WIRES)
    helpers.assert_raises("usage", "is_true must be a function", kb.blame, kb, "(live w6)")
  end)
end)
