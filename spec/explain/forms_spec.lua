local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("kb:run", function()
  it("prints a proof for why, and what a query would if there is none", function()
    local transcript = logic.new():run "(fact (p 1)) (why (p ?x)) (WHY (p 2))"
    assert.equal("(p 1)  ; fact at line 1\nFailure.\n", transcript)
  end)

  it("falls back to depth 20 for why, and says so if that shows nothing", function()
    local kb = helpers.kb("(fact (p ?x) (p ?x)) (fact (p 1))", { steps = 100000 })
    assert.matches("^%(p 1%)  ; rule at line 1\n.*  ; fact at line 1\n$", kb:run "(why (p 1))")
    assert.matches("^Failure%.\n; The search did not end within its steps", kb:run "(why (p 2))")
  end)

  it("prints a tree for why-not, or that the goal holds", function()
    assert.equal(
      "(< 2 1)  ; fails: 2 is not less than 1\nIt holds: (why ...) shows the proof.\n",
      logic.new():run "(why-not (< 2 1)) (why-not (< 1 2))"
    )
  end)

  it("says where a trace goes back to, and stops at the proof of a yes-or-no goal", function()
    assert.equal([[
(yes) <- (p)
(yes) <- (q)  ; dead end
; back to (yes) <- (p)
(yes) <-
]], logic.new():run "(fact (p) (q)) (fact (p)) (fact (p)) (trace (p))")
  end)

  it("cuts a long trace short, and says so", function()
    local transcript = logic.new():run "(fact (p) (p)) (trace (p))"
    local remark = "; The trace goes on past 1000 clauses: to narrow it, give --depth or --limit.\n"
    assert.equal(("(yes) <- (p)\n"):rep(1000) .. remark, transcript)
  end)

  it("refuses blame, which has nobody to ask", function()
    local kb = logic.new()
    local failure = helpers.assert_raises("usage", "kb:blame", kb.run, kb, "\n (blame (p))")
    assert.same({ 2, 2 }, { failure.line, failure.column })
  end)
end)
