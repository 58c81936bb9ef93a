local helpers = require "spec.support.helpers"
local sorted = helpers.sorted_answers

describe("a filled table", function()
  local kb, fills

  before_each(function()
    kb, fills = helpers.kb "(fact (edge a b)) (fact (color red))", {}
    kb:define("filling", "+", function(name)
      fills[#fills + 1] = name
      return true
    end)
    kb:load([[
      (table path shade)
      (fact (path a a) (filling path))
      (fact (path ?x ?y) (path ?x ?z) (step ?z ?y))
      (fact (step ?x ?y) (edge ?x ?y) (not (closed ?y)))
      (fact (shade ?c) (filling shade) (color ?c))
    ]], "rules")
    kb:all "(path a ?y) (shade ?c)"
    fills = {}
  end)

  local function reached()
    return table.concat(kb:first("(findall ?y (path a ?y) ?all) (sort ?all ?l)").l, " ")
  end

  it("lasts between queries, and through changes that it does not depend on", function()
    kb:fact "(weather fine)"
    kb:load("(fact (dry) (weather fine))", "weather")
    assert.equal("a b", reached())
    assert.same({}, fills)
  end)

  it("is the only one dropped by a change to its facts", function()
    kb:fact "(edge b c)"
    assert.equal("a b c", reached())
    assert.same({ "c=red" }, sorted(kb, "(shade ?c)"))
    assert.same({ "path" }, fills)
    kb:retract "(edge a b)"
    assert.equal("a", reached())
  end)

  it("follows the first fact of a relation that it negated", function()
    kb:fact "(closed b)"
    assert.equal("a", reached())
  end)

  it("follows a new rule, and then what that rule depends on", function()
    kb:fact "(step ?x ?y) (ferry ?x ?y)"
    assert.equal("a b", reached())
    kb:fact "(ferry b z)"
    assert.equal("a b z", reached())
  end)

  it("follows a conclusion with a variable for its name", function()
    kb:fact "(?any b z)"
    assert.equal("a b z", reached())
  end)

  it("follows a relation that it reached through a variable", function()
    kb:load "(fact (step ?x ?y) (way ?how) (?how ?x ?y)) (fact (way ferry))"
    assert.equal("a b", reached())
    kb:fact "(ferry b z)"
    assert.equal("a b z", reached())
  end)

  it("follows a built-in's name being taken", function()
    kb:fact "(step b ?y) (member ?y (m))"
    assert.equal("a b m", reached())
    kb:fact "(member mine ?_)"
    assert.equal("a b mine", reached())
  end)

  it("follows reloads and unloads", function()
    kb:load("(fact (edge b c))", "map")
    assert.equal("a b c", reached())
    kb:load("(fact (edge b d))", "map")
    assert.equal("a b d", reached())
    kb:unload "map"
    assert.equal("a b", reached())
  end)

  it("follows a change, and its undoing", function()
    assert.equal("a b c", kb:suppose(function()
      kb:fact "(edge b c)"
      return reached()
    end))
    assert.equal("a b", reached())
  end)

  it("stays as it was for open queries, which do not pass it on to later ones", function()
    local started, unstarted = kb:query "(path a ?y)", kb:query "(path ?x b)"
    started:next()
    kb:retract "(edge a b)"
    assert.equal("a", reached())
    assert.equal(1, #helpers.drain(started))
    assert.same({ "x=a" }, helpers.drain(unstarted))
    assert.is_false(kb:ask "(path ?x b)")
  end)
end)

describe("kb:invalidate", function()
  local kb, world

  before_each(function()
    world = { left = 1, right = 1, field = 1 }
    kb = helpers.kb [[
      (table l r f above)
      (fact (l ?x) (left ?x)) (fact (r ?x) (right ?x))
      (fact (f ?x) (world ?w) (get ?w field ?x))
      (fact (above ?x) (l ?x))
    ]]
    kb:fact { "world", world }
    kb:define("left", "-", function() return world.left end)
    kb:generator("right", "-", function() return next, { [world.right] = true } end)
    kb:ask "(l ?l) (r ?r) (f ?f) (above ?a)"
    world.left, world.right, world.field = 2, 2, 2
  end)

  local function seen()
    return kb:first "(above ?a) (l ?l) (r ?r) (f ?f)"
  end

  it("is needed before a table sees a change in Lua", function()
    assert.same({ a = 1, l = 1, r = 1, f = 1 }, seen())
  end)

  it("forgets what relied on one predicate, however indirectly", function()
    kb:invalidate "left"
    assert.same({ a = 2, l = 2, r = 1, f = 1 }, seen())
  end)

  it("takes get as a name", function()
    kb:invalidate "get"
    assert.same({ a = 1, l = 1, r = 1, f = 2 }, seen())
  end)

  it("forgets all that came from Lua when it has no name", function()
    kb:invalidate()
    assert.same({ a = 2, l = 2, r = 2, f = 2 }, seen())
  end)

  it("is not undone with a transaction", function()
    kb:suppose(function() kb:invalidate() end)
    assert.same({ a = 2, l = 2, r = 2, f = 2 }, seen())
  end)

  it("reaches a table that an older query fills from a value that it had read before", function()
    kb:load "(table slow) (fact (slow ?x) (left ?x) (count (between 1 10000 ?_) ?_))"
    local paused = kb:query "(slow ?x)"
    assert.same({ nil, "paused" }, { paused:step(2000) })
    world.left = 3
    kb:invalidate "left"
    assert.same({ "x=2" }, helpers.drain(paused))
    assert.same({ x = 3 }, kb:first "(slow ?x)")
  end)

  it("is not needed when a predicate is defined again", function()
    kb:define("left", "-", function() return 3 end)
    assert.same({ a = 3, l = 3, r = 1, f = 1 }, seen())
  end)
end)
