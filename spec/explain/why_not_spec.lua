local helpers = require "spec.support.helpers"
local logic = require "logic"
local shell = require "spec.support.shell"

local POLICY = shell.read "docs/examples/publishing.logic"

local function why_not(program, goal, options)
  return tostring(helpers.kb(program, options):why_not(goal)) .. "\n"
end

local function line_count(tree)
  return select(2, tostring(tree):gsub("\n", "")) + 1
end

describe("kb:why_not", function()
  it("is nil for a goal that holds", function()
    assert.is_nil(helpers.kb(POLICY):why_not("(may $1 publish)", { "di" }))
  end)

  it("shows a misspelt role", function()
    assert.equal([[
(may ada publish)  ; fails
  the rule at line 1 stops at (grants ?role ?action ?needed)
    (role ada edtor)  ; holds
    (grants edtor publish ?needed)  ; fails: no fact matches
      (grants editor publish 3)  ; nearest fact at line 6: ]]
      .. "argument 1 is editor, not edtor (misspelt?)\n", why_not(POLICY, "(may ada publish)"))
  end)

  it("shows the proof that defeats a not", function()
    assert.equal([[
(may bo publish)  ; fails
  the rule at line 1 stops at (not (suspended ?user))
    (role bo editor)  ; holds
    (grants editor publish 3)  ; holds
    (not (suspended bo))  ; fails, because this holds:
      (suspended bo)  ; fact at line 11
]], why_not(POLICY, "(may bo publish)"))
  end)

  it("shows the values in a comparison", function()
    helpers.assert_contains(why_not(POLICY, "(may cy publish)"), [[
    (level cy 2)  ; holds
    (>= 2 3)  ; fails: 2 is less than 3
]])
  end)

  it("gives nodes of kind, goal, note, source and line", function()
    local kb = logic.new()
    kb:load("(fact (p ?x) (< ?x 0))", "rules")
    assert.same({
      kind = "failed",
      goal = { "p", 1 },
      note = "fails",
      {
        kind = "rule",
        goal = { "p", 1 },
        note = "the rule at rules:1 stops at (< ?x 0)",
        source = "rules",
        line = 1,
        { kind = "failed", goal = { "<", 1, 0 }, note = "fails: 1 is not less than 0" },
      },
    }, kb:why_not "(p 1)")
  end)

  it("follows each rule that fits to where it got furthest", function()
    assert.equal([[
(p a)  ; fails
  the rule at line 1 stops at (s ?y)
    (q a 2)  ; holds
    (> 2 1)  ; holds
    (s 2)  ; fails: unknown relation s
  the rule at line 3 stops at (q ?x)
    (q a)  ; fails: q takes 2 arguments, not 1
]], why_not([[
      (fact (p ?x) (q ?x ?y) (> ?y 1) (s ?y))
      (fact (p b) (q b 1))
      (fact (p ?x) (q ?x))
      (fact (q a 1)) (fact (q a 2))]], "(p a)"))
  end)

  it("prefers, among many tries, the one that ends in a misspelling", function()
    local kb = helpers.kb "(fact (may ?u) (role ?u ?r) (strong ?r)) (fact (strong editor))"
    for _, role in ipairs { "one", "two", "three", "four", "five", "edtor" } do
      kb:fact { "role", "ada", role }
    end
    local rule = kb:why_not("(may ada)")[1]
    assert.same({ "strong", "edtor" }, rule[2].goal)
    assert.equal("3 other tries stop there too", rule[#rule].note)
  end)

  for goal, note in pairs {
    ["(is 3 (* 2 2))"] = "fails: (* 2 2) is 4, not 3",
    ["(#< (+ 1 2) 3)"] = "fails: 3 is not less than 3",
    ["(= admin admn)"] = "fails: admin does not match admn (misspelt?)",
    ["(number a)"] = "fails: a is not a number",
    ["(between 1 3 7)"] = "fails: 7 is not an integer from 1 to 3",
    ["(member raed (write read))"] = "fails: the list has read, not raed (misspelt?)",
    ["(length (a b) 3)"] = "fails: it gives 2, not 3",
    ["(count (role ?_ editor) 1)"] = "fails: it gives 3, not 1",
    ["(max ?n (level eve ?n) ?m)"] = "fails: there is nothing to choose from",
    ["(rol ada ?r)"] = "fails: unknown relation rol: did you mean role?",
  } do
    it("says of " .. goal .. " that it " .. note, function()
      assert.equal(note, helpers.kb(POLICY):why_not(goal).note)
    end)
  end

  it("tells a number from a symbol that is spelt the same", function()
    local near = helpers.kb('(fact (age al "7")) (fact (age al 8))'):why_not("(age al 7)")[1]
    assert.equal('nearest fact at line 1: argument 2 is "7", not 7 (misspelt?)', near.note)
  end)

  it("looks inside or, if and forall", function()
    assert.equal([[
(or (if (n 1) (< 1 0)) (forall (n ?x) (< ?x 2)))  ; fails
  (if (n 1) (< 1 0))  ; fails
    (n 1)  ; holds
    (< 1 0)  ; fails: 1 is not less than 0
  (forall (n ?x) (< ?x 2))  ; fails in this case:
    (n 2)  ; holds
    (< 2 2)  ; fails: 2 is not less than 2
]], why_not("(fact (n 1)) (fact (n 2))", "(or (if (n 1) (< 1 0)) (forall (n ?x) (< ?x 2)))"))
  end)

  it("shows the waiting goal that a later one went against", function()
    assert.equal([[
(and (#> ?x 5) (n ?x))  ; fails
  (#> ?x 5)  ; holds
  (n ?x)  ; holds by itself, but not with the goals that were waiting:
    (#> 1 5)  ; fails: 1 is not greater than 5
]], why_not("(fact (n 1))", "(#> ?x 5) (n ?x)"))
  end)

  it("says what a Lua predicate or an object gives instead", function()
    local kb, request = logic.new(), { user = { name = "ada" } }
    kb:define("size", "+-", string.len)
    assert.equal("fails: the Lua predicate gives 3, not 4", kb:why_not("(size abc 4)").note)
    assert.equal("fails: there is no key id", kb:why_not("(get $1 user id ?x)", { request }).note)
  end)

  it("lets a Lua predicate's error through unchanged", function()
    local kb, thrown = logic.new(), {}
    kb:define("boom", "", function()
      error(thrown)
    end)
    assert.equal(thrown, helpers.failure(kb.why_not, kb, "(boom)"))
  end)

  it("says that a table kept a better answer", function()
    local kb = helpers.kb "(table (cost ? min)) (fact (cost a 9)) (fact (cost a 5))"
    local note = "fails: the table keeps only the least, so it gives 5, not 9"
    assert.equal(note, kb:why_not("(cost a 9)").note)
  end)

  it("treats a name that the program has taken as the program's", function()
    local near = helpers.kb("(fact (< a b))"):why_not("(< a c)")[1]
    assert.same({ "near", { "<", "a", "b" } }, { near.kind, near.goal })
  end)

  it("runs a bottom-up rule's tests once they have values", function()
    local text = why_not("(fact (p) (> ?x 1) (n ?x)) (fact (n 1))", "(p)", { search = "bottom-up" })
    helpers.assert_contains(text, "stops at (> ?x 1)\n    (n 1)  ; holds\n    (> 1 1)  ; fails")
  end)

  describe("on a recursive rule", function()
    local CYCLE = "(fact (live ?x) (wire ?x ?y) (live ?y)) (fact (wire a b)) (fact (wire b a))"

    it("ends, if it is tabled, with a no", function()
      local tree, truncated = helpers.kb(CYCLE .. "(table live)"):why_not "(live a)"
      assert.same({ "failed" }, { tree.kind, truncated })
      assert.equal("fails: it is the goal above, so this only goes round", tree[1][2][1][2].note)
    end)

    it("ends, if the search does not, and says that this is no no", function()
      local tree, truncated = helpers.kb(CYCLE, { steps = 100000 }):why_not "(live a)"
      assert.same({ "truncated", true }, { tree.kind, truncated })
      assert.equal(
        "not proved within depth 20; a deeper search ran out of steps, so it may need a table",
        tree.note
      )
    end)

    it("shows where the depth limit cut", function()
      local tree = helpers.kb(CYCLE, { depth = 1 }):why_not "(live a)"
      assert.equal("not tried: it is deeper than 1", tree[1][2].note)
    end)

    it("stops when the screen is full, and says so", function()
      local kb = helpers.kb "(fact (down ?n) (> ?n 0) (is ?m (- ?n 1)) (down ?m))"
      local tree = kb:why_not "(down 1000)"
      assert.equal(41, line_count(tree))
      assert.matches("no room to say why, so ask about it by itself$", tostring(tree))
    end)
  end)

  it("says how many rules it left out", function()
    local tree = helpers.kb(("(fact (p) (< 1 0))\n"):rep(30)):why_not "(p)"
    assert.same({ 13, "18 more rules fit" }, { #tree, tree[13].note })
  end)

  it("stays within a screen on a million facts, and finds the nearest #slow", function()
    local kb = helpers.kb "(fact (may ?u) (role ?u ?r) (grants ?r)) (fact (grants boss))"
    for number = 1, 1000000 do
      kb:fact { "role", number, number % 100 }
    end
    local tree = kb:why_not "(may ?u)"
    assert.equal(12, line_count(tree))
    assert.equal("at least 47 other tries stop there too", tree[1][#tree[1]].note)
    assert.same({ "role", 777777, 77 }, kb:why_not("(role 777777 5)")[1].goal)
  end)
end)
