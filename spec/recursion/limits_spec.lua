local helpers = require "spec.support.helpers"

local RULES = [[
  (fact (path ?x ?y) (edge ?x ?y))
  (fact (path ?x ?y) (edge ?x ?z) (path ?z ?y))
  (fact (edge ?x ?y) (between 1 24 ?x) (is ?y (+ ?x 1)))
  (fact (up 0))
  (fact (up ?n) (up ?m) (is ?n (+ ?m 1)))
  (fact (checked ?n) (up ?n))
  (fact (below-zero) (up ?n) (checked ?n) (< ?n 0))
]]
local PAIRS = 24 * 25 / 2

for way, setup in pairs {
  ["with tables"] = { declaration = "(table path up)" },
  ["bottom-up"] = { declaration = "", options = { search = "bottom-up" } },
  ["in fair search"] = { declaration = "", options = { search = "fair" } },
} do
  describe(way, function()
    local kb
    before_each(function()
      kb = helpers.kb(setup.declaration .. RULES, setup.options)
    end)

    it("steps stops an endless search, and names the rule wherever it stops", function()
      for steps = 20000, 20060 do
        helpers.assert_raises("steps", "rule for (up ?n)", kb.ask, kb, "(below-zero)", nil,
          { steps = steps })
      end
      assert.equal(PAIRS, kb:count "(path ?x ?y)")
    end)

    it("memory stops an endless search, and all of it is given back", function()
      local before = kb:stats().bytes
      helpers.assert_raises("memory", "limit", kb.all, kb, "(up ?n)", nil, { memory = 100000 })
      assert.is_true(kb:stats().bytes < before + 65536)
    end)

    it("limit stops after so many answers, and a later query has them all", function()
      assert.equal(5, #kb:all("(path ?x ?y)", nil, { limit = 5 }))
      assert.equal(PAIRS, kb:count "(path ?x ?y)")
    end)

    it("q:step pauses, and gives the answers of a straight run in their order", function()
      local query, shown, pauses = kb:query "(path ?x ?y)", {}, 0
      repeat
        local answer, state = query:step(7)
        shown[#shown + 1] = answer and helpers.show_answer(answer)
        pauses = pauses + (state == "paused" and 1 or 0)
      until state == "done"
      local straight = helpers.kb(setup.declaration .. RULES, setup.options)
      assert.same(helpers.answers(straight, "(path ?x ?y)"), shown)
      assert.is_true(pauses > 100)
    end)

    it("a search stopped at any point leaves nothing that misleads a later one", function()
      for steps = 1, 1500, 53 do
        kb = helpers.kb(setup.declaration .. RULES, setup.options)
        helpers.assert_raises("steps", "steps", kb.count, kb, "(path ?x ?y)", nil,
          { steps = steps })
        local paused = kb:query "(path 1 ?y)"
        local early = paused:step(steps)
        assert.same({ 20, PAIRS }, { kb:count "(path 5 ?y)", kb:count "(path ?x ?y)" })
        assert.equal(24, #helpers.drain(paused) + (early and 1 or 0))
      end
    end)

    it("nor does one that a Lua predicate ended with an error", function()
      local is_ready = false
      kb:define("ferry", "--", function()
        assert(is_ready, "not yet")
        return 25, 26
      end)
      kb:fact "(edge ?x ?y) (ferry ?x ?y)"
      helpers.assert_contains(tostring(helpers.failure(kb.count, kb, "(path 1 ?y)")), "not yet")
      is_ready = true
      assert.equal(25, kb:count "(path 1 ?y)")
    end)
  end)
end

describe("an infinite table", function()
  it("is an error even for one answer, as it is filled first", function()
    local kb = helpers.kb("(table up)" .. RULES, { steps = 100000 })
    helpers.assert_raises("steps", "(up ?n)", kb.first, kb, "(up ?n)", nil, { depth = 5 })
  end)
end)
