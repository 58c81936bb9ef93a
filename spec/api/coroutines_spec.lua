local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("a predicate", function()
  it("still works once the coroutine that defined it has been collected", function()
    local kb, alive = logic.new(), setmetatable({}, { __mode = "k" })
    coroutine.wrap(function()
      alive[coroutine.running()] = true
      kb:define("double", "+-", function(x) return 2 * x end)
      assert(kb:ask "(double 1 2)")
    end)()
    helpers.collect()
    assert.is_nil(next(alive))
    assert.same({ y = 42 }, kb:first "(double 21 ?y)")
  end)
end)

describe("a predicate that yields", function()
  local kb
  before_each(function()
    kb = logic.new()
    kb:define("fetch", "+-", function(key) return coroutine.yield(key) end)
  end)

  if not helpers.yields_in_predicates then
    it("is an error that leaves the knowledge base working", function()
      local succeeded, failure = coroutine.resume(coroutine.create(function()
        return kb:first "(fetch a ?v)"
      end))
      assert.is_false(succeeded)
      assert.matches("yield", failure)
      assert.is_true(kb:ask "(= 1 1)")
    end)
    return
  end

  it("suspends the search, inside an aggregate too", function()
    local resume = coroutine.wrap(function()
      return kb:first("(sum ?v (and (member ?k (a b)) (fetch ?k ?v)) ?total)").total
    end)
    assert.same({ "a", "b", 42 }, { resume(), resume(40), (resume(2)) })
  end)

  it("works under a for loop, and in a generator's iterator", function()
    kb:generator("incoming", "-", function()
      return function() return coroutine.yield "more?" end
    end)
    local resume = coroutine.wrap(helpers.answers)
    assert.same({ "more?", "more?", "more?" },
      { resume(kb, "(incoming ?m)"), resume "x", resume "y" })
    assert.same({ "m=x", "m=y" }, resume(nil))
  end)

  it("lets many searches wait at once, and end in any order", function()
    local waiting = {}
    for i = 1, 300 do
      waiting[i] = coroutine.wrap(function() return kb:first("(fetch $1 ?v)", { i }).v end)
      assert.equal(i, waiting[i]())
    end
    for i = 1, 300 do
      local chosen = i * 7 % 300 + 1
      assert.equal(-chosen, waiting[chosen](-chosen))
    end
  end)

  it("does not let another query trust the table that it is filling", function()
    kb:load "(table slow) (fact (slow 1)) (fact (slow ?v) (fetch k ?v))"
    local one = coroutine.wrap(helpers.sorted_answers)
    local other = coroutine.wrap(helpers.sorted_answers)
    assert.same({ "k", "k" }, { one(kb, "(slow ?v)"), other(kb, "(slow ?v)") })
    assert.same({ "v=1", "v=2" }, other(2))
    assert.same({ "v=1", "v=2" }, one(2))
  end)

  it("leaves nothing behind if its coroutine is dropped", function()
    local before = kb:stats().bytes
    coroutine.wrap(function() kb:ask "(length ?l 100000) (fetch a ?v) (list ?l)" end)()
    helpers.collect()
    assert.is_true(kb:stats().bytes < before + 64 * 1024)
  end)
end)
