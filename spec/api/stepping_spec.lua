local helpers = require "spec.support.helpers"

describe("q:step", function()
  local kb = helpers.kb [[
    (fact (spin 0))
    (fact (spin ?n) (> ?n 0) (is ?m (- ?n 1)) (spin ?m))
    (fact (loop) (loop))
    (fact (same ?x ?x))
  ]]

  -- Gives the answers, and the most steps that one call took.
  local function in_slices(query, slice)
    local shown, longest = {}, 0
    repeat
      local before = query:steps()
      local answer, state = query:step(slice)
      longest = math.max(longest, query:steps() - before)
      shown[#shown + 1] = answer and helpers.show_answer(answer)
    until state == "done"
    return shown, longest
  end

  it("gives an answer, a pause or the end", function()
    local query = kb:query "(spin 1000)"
    assert.same({ nil, "paused" }, { query:step(10) })
    assert.same({ {} }, { query:step(math.huge) })
    assert.same({ nil, "done" }, { query:step(math.huge) })
  end)

  local long = helpers.range(20000)
  for place, goal in pairs {
    ["a recursion"] = "(spin 20000) (= ?n 20000)",
    ["not"] = "(not (spin 20000) (or)) (= ?n 20000)",
    ["an aggregate"] = "(count (between 1 20000 ?_) ?n)",
    ["a long copy"] = "(once (findall $1 (spin 0) (?l)) (length ?l ?n))",
    ["a long unification"] = "(same $1 $2) (= ?n 20000)",
    ["a sort"] = "(sort $1 ?l) (length ?l ?n)",
  } do
    it("pauses inside " .. place .. ", and carries on to the same answer", function()
      kb:fact("(slow $name ?n) " .. goal, { long, long, name = place })
      local shown, longest = in_slices(kb:query("(slow $1 ?n)", { place }), 100)
      assert.same({ "n=20000" }, shown)
      assert.is_true(longest < 2000, "one call took " .. longest)
    end)
  end

  it("pauses early while a deep recursion is touching new stack", function()
    local values = "?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l"
    local wide = helpers.kb((([[
      (fact (used VALUES))
      (fact (dive ?n VALUES)
            (if (> ?n 0) (and (is ?m (- ?n 1)) (dive ?m VALUES) (used VALUES)) (and)))
    ]]):gsub("VALUES", values)))
    local query = wide:query "(dive 100000 1 2 3 4 5 6 7 8 9 10 11 12)"
    assert.same({ nil, "paused" }, { query:step(10000) })
    assert.is_true(query:steps() < 5000, "it took " .. query:steps())
    assert.same({}, query:next())
  end)

  it("keeps its snapshot while it is paused, and mixes with next", function()
    local query = kb:query "(spin 100) (not (late))"
    query:step(5)
    kb:fact "(late)"
    assert.same({}, query:next())
  end)

  it("counts towards the steps limit across pauses", function()
    local query = kb:query("(loop)", nil, { steps = 1000 })
    helpers.assert_raises("steps", "(loop)", in_slices, query, 10)
  end)

  it("needs a positive number", function()
    local query = kb:query "(loop)"
    helpers.assert_raises("usage", "from 1 up", query.step, query, 0)
    helpers.assert_raises("usage", "from 1 up", query.step, query)
  end)
end)
