local helpers = require "spec.support.helpers"

describe("changes made together", function()
  local kb
  before_each(function()
    kb = helpers.kb "(fact (n 1)) (fact (n 2))"
  end)

  local function numbers()
    return kb:first("(findall ?x (n ?x) ?l)").l
  end

  local function change()
    kb:retract "(n 1)"
    kb:fact "(n 3)"
    return numbers(), nil, "last"
  end

  local function change_and_raise()
    change()
    error("no", 0)
  end

  it("are kept by transaction, which returns the results", function()
    assert.same({ { 2, 3 }, nil, "last" }, { kb:transaction(change) })
    assert.same({ 2, 3 }, numbers())
  end)

  it("are undone by suppose, which returns the results", function()
    assert.same({ { 2, 3 }, nil, "last" }, { kb:suppose(change) })
    assert.same({ 1, 2 }, numbers())
  end)

  it("are undone by an error, which passes on, with the facts back in their order", function()
    assert.equal("no", helpers.failure(kb.transaction, kb, change_and_raise))
    assert.equal("no", helpers.failure(kb.suppose, kb, change_and_raise))
    assert.same({ 1, 2 }, numbers())
  end)

  it("survive the failure of an inner transaction", function()
    kb:transaction(function()
      kb:fact "(n 9)"
      pcall(kb.transaction, kb, change_and_raise)
    end)
    assert.same({ 1, 2, 9 }, numbers())
  end)

  it("include those of an inner transaction that was kept", function()
    kb:suppose(function() kb:transaction(change) end)
    assert.same({ 1, 2 }, numbers())
  end)

  it("include loads, unloads, tables and predicates", function()
    kb:load("(fact (n 3))", "three")
    local before = kb:dump()
    kb:suppose(function()
      kb:unload "three"
      kb:load("(table n) (fact (n 4))", "four")
      kb:define("yes", "", function() return true end)
    end)
    assert.equal(before, kb:dump())
    assert.is_false(kb:ask "(yes)")
    kb:unload "three"
    assert.same({ 1, 2 }, numbers())
  end)

  it("stay visible to a query that was opened before they were undone", function()
    local query = kb:suppose(function()
      change()
      return kb:query "(n ?x)"
    end)
    assert.same({ 1, 2 }, numbers())
    assert.same({ "x=2", "x=3" }, helpers.drain(query))
  end)

  it("need a function", function()
    helpers.assert_raises("usage", "function", kb.transaction, kb, "(n 3)")
  end)

  if helpers.yields_in_pcall then
    it("include what other coroutines change while the transaction is suspended", function()
      local resume = coroutine.wrap(function() kb:suppose(coroutine.yield) end)
      resume()
      change()
      resume()
      assert.same({ 1, 2 }, numbers())
    end)

    it("are undone, with an error, if an earlier transaction ends meanwhile", function()
      local later = coroutine.wrap(function()
        kb:transaction(function()
          change()
          coroutine.yield()
        end)
      end)
      kb:transaction(later)
      helpers.assert_raises("usage", "undone", later)
      assert.same({ 1, 2 }, numbers())
    end)
  end
end)
