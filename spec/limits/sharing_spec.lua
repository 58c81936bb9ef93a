local capped = require "spec.limits.capped"

local function assert_stopped(outcome)
  assert(outcome == "steps error" or outcome == "memory error", outcome)
end

describe("a term whose shared parts unfold to 2^n cells", function()
  -- The result is how much was printed or how many answers came, and the knowledge base's health.
  local function use(logic, levels, method, text, has_defaults)
    local kb = logic.new(not has_defaults and { steps = 2000000, memory = 2 ^ 26 } or nil)
    kb:define("look", "+", type)
    kb:load [[
      (fact (tower 0 ?_ ?leaf ?leaf))
      (fact (tower ?n ?op ?leaf (?op ?t ?t)) (> ?n 0) (is ?m (- ?n 1)) (tower ?m ?op ?leaf ?t))
      (fact (same ?x ?x))
      (table kept) (fact (kept ?_))
    ]]
    local succeeded, result = pcall(kb[method], kb, (text:gsub("N", levels)))
    assert(kb:ask "(same a a)")
    return succeeded and (method == "count" and result or #result) or error(result)
  end

  local TWO = "(tower N f a ?t) (tower N f a ?u) "
  local uses = {
    { "unification", "count", TWO .. "(= ?t ?u)", "1" },
    { "unification with a conclusion", "count", TWO .. "(same ?t ?u)", "1" },
    { "the occurs check", "count", "(= ?u (?w)) (tower N f ?v ?t) (= ?u ((?t)))", "1" },
    { "sorting", "count", TWO .. "(sort (?t ?u) (?_))", "1" },
    { "dif", "count", TWO .. "(not (dif ?t ?u))", "1" },
    { "findall", "count", "(findall ?t (tower N f a ?t) ?_)", "1" },
    { "a table", "count", "(tower N f a ?t) (kept ?t)", "1" },
    { "arithmetic", "count", "(tower N + 1 ?t) (is ?_ ?t)", "1" },
    { "a call", "count", "(tower N and (and) ?t) ?t", "1" },
    { "conversion to Lua", "all", "(tower N f a ?t)", "1" },
    { "a Lua predicate's input", "count", "(tower N f a ?t) (look ?t)", "1" },
  }

  for _, case in ipairs(uses) do
    local name, method, text, small = case[1], case[2], case[3], case[4]
    it(("goes through %s at 2^10, and stops it at 2^80"):format(name), function()
      assert.equal(small, capped(use, 10, method, text))
      assert_stopped(capped(use, 80, method, text))
    end)
  end

  it("is printed at 2^10", function()
    local length = #"Success!\nt: \n" + 2 ^ 10 + (2 ^ 10 - 1) * #"(f  )"
    assert.equal(length, tonumber(capped(use, 10, "run", "(query (tower N f a ?t))")))
  end)

  it("stops printing at 2^80", function()
    assert_stopped(capped(function(logic)
      local kb = logic.new { steps = 2000000, memory = 2 ^ 26, depth = 1000 }
      return kb:run [[
        (fact (tower 0 a)) (fact (tower ?n (?t ?t)) (> ?n 0) (is ?m (- ?n 1)) (tower ?m ?t))
        (query (tower 80 ?t))
      ]]
    end))
  end)

  it("is cut short in an error message", function()
    assert.equal("type error", capped(use, 80, "count", "(tower N f a ?t) (is ?_ ?t)"))
  end)

  it("stops unification and conversion to Lua at the default limits #slow", function()
    assert_stopped(capped(use, 80, "count", TWO .. "(= ?t ?u)", "defaults"))
    assert_stopped(capped(use, 80, "all", "(tower N f a ?t)", "defaults"))
  end)

  it("stops logic.unify from writing out its unifier #slow", function()
    assert_stopped(capped(function(logic)
      local left, right = {}, {}
      for i = 1, 80 do
        local below = logic.var("v" .. i + 1)
        left[i], right[i] = logic.var("v" .. i), { below, below }
      end
      return logic.unify(left, right)
    end))
  end)
end)

describe("a Lua table whose shared parts unfold to 2^n cells", function()
  local function pass(logic, levels, way)
    local tower = { "a" }
    for _ = 1, tonumber(levels) do
      tower = { tower, tower }
    end
    local kb = logic.new { memory = 2 ^ 24 }
    kb:define("give", "-", function()
      return tower
    end)
    if way == "logic.show" then
      return #logic.show(tower) > 2 ^ 10
    elseif way == "kb:fact" then
      kb:fact { "stored", tower }
      return kb:ask "(stored ?_)"
    end
    return kb:ask(way, way:find "%$" and { tower, object = { field = tower } } or nil)
  end

  local ways = { "(list $1)", "(give ?_)", "(get $object field ?_)", "logic.show", "kb:fact" }
  for _, way in ipairs(ways) do
    it(("goes through %s at 2^10, and stops it at 2^80 #slow"):format(way), function()
      assert.equal("true", capped(pass, 10, way))
      assert_stopped(capped(pass, 80, way))
    end)
  end
end)
