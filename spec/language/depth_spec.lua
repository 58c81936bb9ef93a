local helpers = require "spec.support.helpers"

describe("a depth limit", function()
  local kb = helpers.kb [[
    (fact (p))
    (fact (nat z)) (fact (nat (s ?n)) (nat ?n))
    (fact (three) (p) (p) (p))
    (fact (two-down) (one-down)) (fact (one-down) (p))
    (fact (loop) (loop))
    (table kept) (fact (kept) (two-down))
  ]]

  local function least_depth(goal)
    for depth = 0, 10 do
      if kb:ask(goal, nil, { depth = depth }) then
        return depth
      end
    end
  end

  local function outcome(method, goal, depth)
    return { kb[method](kb, goal, nil, { depth = depth }) }
  end

  it("gives goal i of a query depth i", function()
    assert.equal(0, least_depth "(p)")
    assert.equal(2, least_depth "(p) (p) (p)")
    assert.equal(1, least_depth "(p) (= 1 1)")
  end)

  it("gives hypothesis i of a goal at depth d the depth d + 1 + i", function()
    assert.equal(3, least_depth "(three)")
    assert.equal(4, least_depth "(p) (three)")
    assert.equal(2, least_depth "(two-down)")
  end)

  it("starts again from 0 inside not", function()
    assert.equal(2, least_depth "(p) (p) (not (not (two-down)))")
    assert.equal(2, least_depth "(not (p) (p) (unknown))")
  end)

  it("gives goal i of and or once the depth d + i", function()
    assert.equal(3, least_depth "(p) (and (p) (p) (p))")
    assert.equal(3, least_depth "(p) (once (p) (p) (p))")
  end)

  it("gives the parts of or, if and aggregates the construct's own depth", function()
    assert.equal(2, least_depth "(p) (or (unknown) (unknown) (one-down))")
    assert.equal(2, least_depth "(p) (if (one-down) (one-down))")
    assert.equal(2, least_depth "(p) (if (unknown) (p) (one-down))")
    assert.equal(2, least_depth "(p) (count (one-down) 1)")
  end)

  it("counts a built-in or a tabled goal as one goal, whatever it takes", function()
    assert.equal(0, least_depth "(append (a b c) (d) ?l)")
    assert.equal(0, least_depth "(kept)")
    assert.equal(1, least_depth "(p) (kept)")
  end)

  it("does not apply to bottom-up search", function()
    assert.same({ true }, { kb:ask("(two-down)", nil, { depth = 0, search = "bottom-up" }) })
  end)

  it("is reported as a second value, only when a goal was skipped", function()
    assert.same({ 3, true }, outcome("count", "(nat ?n)", 2))
    assert.same({ { { n = "z" } }, true }, outcome("all", "(nat ?n)", 0))
    assert.same({ false, true }, outcome("ask", "(loop)", 5))
    assert.same({ nil, true }, outcome("first", "(loop)", 5))
    assert.equal(1, select("#", kb:count("(three)", nil, { depth = 3 })))
    assert.equal(1, select("#", kb:ask("(unknown)", nil, { depth = 3 })))
  end)

  it("is reported by a query from the moment that it skips a goal", function()
    local query = kb:query("(nat ?n)", nil, { depth = 1 })
    query:next()
    assert.is_false(query:truncated())
    assert.same({ "n=(s z)" }, helpers.drain(query))
    assert.is_true(query:truncated())
  end)

  it("fails whatever needed all the answers of a truncated search", function()
    for _, goal in ipairs { "(not (loop))", "(not (not (loop)))", "(if (loop) (p) (p))",
      "(forall (nat ?_) (p))", "(forall (p) (loop))", "(count (nat ?_) ?n)",
      "(findall ?n (nat ?n) ?l)", "(sum 1 (nat ?_) ?n)", "(min 1 (nat ?_) ?n)" } do
      assert.same({ false, true }, outcome("ask", goal, 5), goal)
    end
  end)

  it("does not hold an earlier truncation against a not", function()
    assert.same({ true, true }, outcome("ask", "(or (loop) (p)) (not (unknown))", 5))
  end)
end)
