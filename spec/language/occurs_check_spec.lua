-- Steps count the work of the occurs check, so its cost can be tested without a clock.
local helpers = require "spec.support.helpers"

local PROGRAM = [[
  (fact (countdown 0 ()))
  (fact (countdown ?n (?n . ?rest)) (> ?n 0) (is ?m (- ?n 1)) (countdown ?m ?rest))
  (fact (pass (box ?x) (box ?x)))

  (fact (push 0 ?box ?box))
  (fact (push ?n (box ?list) ?out)
        (> ?n 0) (is ?m (- ?n 1)) (pass (box (?n . ?list)) (box ?longer))
        (push ?m (box ?longer) ?out))
  (fact (growing ?n) (push ?n (box ()) ?_))

  (fact (same ?x ?x))
  (fact (backtracking ?n)
        (countdown ?n ?list) (forall (between 1 ?n ?_) (same (box ?list) (box ?_))))

  (fact (append-open 0 ?queue ?queue))
  (fact (append-open ?n (queue ?front (?n . ?back)) ?out)
        (> ?n 0) (is ?m (- ?n 1)) (same (queue ?front ?back) ?next) (append-open ?m ?next ?out))
  (fact (open-ended ?n) (append-open ?n (queue ?tail ?tail) ?_))
]]

describe("the occurs check #optimised", function()
  local kb = helpers.kb(PROGRAM)

  local function steps(name, size)
    local query = kb:query { name, size }
    assert.same({}, query:next())
    return query:steps()
  end

  for name, doing in pairs {
    growing = "building a list inside another term",
    backtracking = "binding one large term after each backtrack",
    ["open-ended"] = "passing on a queue whose tail is unbound",
  } do
    it("keeps the work linear when " .. doing, function()
      assert.is_true(steps(name, 10000) < 12 * steps(name, 1000))
    end)
  end

  it("forgets that a term was ground when the binding that made it so is undone", function()
    kb:load [[
      (fact (ending ?n ?tail ?list) (countdown ?n ?front) (append ?front ?tail ?list))
      (fact (cyclic ?n)
            (ending ?n ?tail ?list)
            (forall (and (between 1 50 ?_) (= ?tail ())) (same (box ?list) (box ?_)))
            (same (box ?tail) (box ?list)))
    ]]
    assert.is_false(kb:ask "(cyclic 2000)")
  end)
end)
