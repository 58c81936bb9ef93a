local helpers = require "spec.support.helpers"

for way, setup in pairs {
  ["in a table"] = { declaration = "(table win)" },
  ["bottom-up"] = { declaration = "", options = { search = "bottom-up" } },
} do
  describe("recursion " .. way, function()
    local function kb_with(rules)
      return helpers.kb(setup.declaration .. "(fact (move a b)) (fact (move b c))" .. rules,
        setup.options)
    end

    for _, test in ipairs { "(not (win ?y))", "(count (win ?y) 0)", "(findall x (win ?y) ())",
      "(if (win ?y) (or) (and))", "(once (win ?y))", "(forall (win ?y) (or))" } do
      it("through " .. test .. " is an error, though the data has no cycle", function()
        local kb = kb_with("(fact (win ?x) (move ?x ?y) " .. test .. ")")
        helpers.assert_raises("stratification", "win -> not win", kb.all, kb, "(win ?x)")
      end)
    end

    it("through not has its whole cycle named", function()
      local kb = kb_with [[
        (fact (win ?x) (move ?x ?y) (not (safe ?y)))
        (fact (safe ?x) (ahead ?x)) (fact (ahead ?x) (win ?x))
      ]]
      helpers.assert_raises("stratification", "win -> not safe -> ahead -> win",
        kb.ask, kb, "(win a)")
    end)

    it("through not does not trouble a query that has no need of it", function()
      local kb = kb_with "(fact (win ?x) (move ?x ?y) (not (win ?y)))"
      assert.equal(2, kb:count "(move ?x ?y)")
    end)

    it("through the branches of if is allowed", function()
      local kb = kb_with "(fact (win ?x) (move ?x ?y) (if (move ?y ?_) (win ?y) (and)))"
      assert.same({ "x=a", "x=b" }, helpers.sorted_answers(kb, "(win ?x)"))
    end)
  end)
end

describe("recursion through not with no table", function()
  it("is plain depth-first search", function()
    local kb = helpers.kb [[
      (fact (move a b)) (fact (move b c)) (fact (win ?x) (move ?x ?y) (not (win ?y)))
    ]]
    assert.same({ "x=b" }, helpers.answers(kb, "(win ?x)"))
  end)
end)
