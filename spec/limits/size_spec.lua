local capped = require "spec.limits.capped"

describe("a list of 1,000,000 elements", function()
  it("goes in, is appended to and sorted, and comes back", function()
    assert.equal("1000001 0 1000000", capped(function(logic)
      local list = {}
      for i = 1, 1000000 do
        list[i] = 1000001 - i
      end
      local sorted = logic.new():first("(append $1 (0) ?all) (sort ?all ?x)", { list }).x
      return #sorted, sorted[1], sorted[#sorted]
    end))
  end)

  it("is loaded, dumped and measured", function()
    assert.equal("true 1000000", capped(function(logic)
      local kb, text = logic.new(), "(fact (long (a" .. (" b"):rep(999999) .. ")))\n"
      kb:load(text)
      return kb:dump() == text, kb:first "(long ?list) (length ?list ?n)".n
    end))
  end)

  it("is a memory error as a parameter of a query that may take 1 MiB", function()
    assert.equal("memory error", capped(function(logic)
      local list = logic.parse("(" .. ("a "):rep(1000000) .. ")")
      return logic.new():ask("(list $1)", { list }, { memory = 2 ^ 20 })
    end))
  end)
end)

describe("a symbol of 100 MB #slow", function()
  it("is stored, found, returned and freed", function()
    assert.equal("true true true", capped(function(logic)
      local kb, symbol = logic.new(), ("0123456789"):rep(10000000)
      kb:fact { "big", symbol }
      local is_found, is_whole = kb:ask("(big $1)", { symbol }), kb:first "(big ?s)".s == symbol
      kb:retract "(big ?_)"
      return is_found, is_whole, kb:stats().bytes < 1000000
    end))
  end)

  it("is read and printed", function()
    assert.equal("true", capped(function(logic)
      local kb, text = logic.new(), "(fact (big " .. ("abcdefghij"):rep(10000000) .. "))\n"
      kb:load(text)
      return kb:dump() == text
    end))
  end)

  it("is a memory error in the answer of a query that may take 50 MB", function()
    assert.equal("memory error", capped(function(logic)
      local kb = logic.new { memory = 50000000 }
      kb:fact { "big", ("0123456789"):rep(10000000) }
      return kb:first "(big ?s)"
    end))
  end)
end)

describe("a symbol that concat doubles", function()
  local function double(logic, times, option, amount)
    local kb = logic.new { steps = option and math.huge, memory = option and math.huge }
    kb:load [[
      (fact (double 0 ?s ?s))
      (fact (double ?n ?s ?u) (> ?n 0) (concat ?s ?s ?t) (is ?m (- ?n 1)) (double ?m ?t ?u))
    ]]
    local options = option and { [option] = tonumber(amount) }
    return #kb:first("(double $1 a ?s)", { tonumber(times) }, options).s
  end

  it("reaches a mebibyte in 20 rounds", function()
    assert.equal("1048576", capped(double, 20))
  end)

  it("stops at the steps limit alone", function()
    assert.equal("steps error", capped(double, 80, "steps", 1000000))
  end)

  it("stops at the memory limit alone", function()
    assert.equal("memory error", capped(double, 80, "memory", 2 ^ 24))
  end)

  it("stops at the default limits #slow", function()
    assert.equal("memory error", capped(double, 80))
  end)
end)

describe("a Lua predicate", function()
  local function call(logic, count)
    local kb = logic.new()
    kb:define("wide", ("+"):rep(count - 1) .. "-", function(...)
      return select("#", ...)
    end)
    return kb:first("(wide " .. ("a "):rep(count - 1) .. "?n)").n
  end

  it("may have 31 arguments", function()
    assert.equal("30", capped(call, 31))
  end)

  it("may not have 32", function()
    assert.equal("usage error", capped(call, 32))
  end)
end)
