local capped = require "spec.limits.capped"
local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("facts chosen to collide", function()
  -- A quadratic table would need 2^33 probes for these, far beyond the cap.
  local function store_all(module, family)
    local function two_way(i, zero, one)
      local parts = {}
      for bit = 1, 17 do
        parts[bit] = math.floor(i / 2 ^ (bit - 1)) % 2 == 0 and zero or one
      end
      return parts
    end
    local keys = {
      ["integers with equal low bits"] = function(i)
        return i * 2 ^ 32
      end,
      ["floats with equal mantissas but for a few bits"] = function(i)
        return (1 + math.floor(i / 1024) / 256) * 2 ^ -(i % 1024 * 0.5 + 1)
      end,
      ["strings that collide under multiplication by 31"] = function(i)
        return table.concat(two_way(i, "Aa", "BB"))
      end,
      ["strings that differ in the top bits of their words"] = function(i)
        return table.concat(two_way(i, ("a"):rep(16), ("aaaaaaa\225"):rep(2)))
      end,
      ["strings that differ only in the middle"] = function(i)
        return ("x"):rep(40) .. i .. ("x"):rep(40)
      end,
      ["lists of the same elements in other orders"] = function(i)
        return two_way(i, { 0, 1 }, { 1, 0 })
      end,
    }
    local kb, count = module.new(), 131072
    kb:load "(table copy) (fact (copy ?k) (key ?k))"
    for i = 0, count - 1 do
      kb:fact { "key", keys[family](i) }
    end
    return kb:count("(key $1)", { keys[family](count - 1) }), kb:count "(copy ?k)"
  end

  for _, family in ipairs {
    "integers with equal low bits",
    "floats with equal mantissas but for a few bits",
    "strings that collide under multiplication by 31",
    "strings that differ in the top bits of their words",
    "strings that differ only in the middle",
    "lists of the same elements in other orders",
  } do
    it("are stored, indexed and tabled when they are " .. family .. " #slow", function()
      assert.equal("1 131072", capped(store_all, family))
    end)
  end
end)

describe("the hash seed", function()
  local function transcript(module)
    local lines = { "(table path (far ? max))" }
    for i = 1, 60 do
      lines[#lines + 1] = ("(fact (edge n%d n%d)) (fact (r%d %d))"):format(i % 23, i * i % 29, i, i)
    end
    lines[#lines + 1] = [[
      (fact (path ?x ?y) (edge ?x ?y)) (fact (path ?x ?y) (path ?x ?z) (edge ?z ?y))
      (fact (far ?x ?n) (edge ?x ?_) (count (path ?x ?_) ?n))
      (query (edge ?x n7)) (query (path ?x ?y)) (query (far ?x ?n)) (query (?r ?n))
    ]]
    local text, results = table.concat(lines), {}
    for _, search in ipairs { "depth-first", "fair", "bottom-up" } do
      local kb = module.new { search = search }
      results[#results + 1] = kb:run(text) .. kb:dump()
      for relation in kb:derive() do
        results[#results + 1] = module.show(relation)
      end
    end
    return table.concat(results)
  end

  -- Each knowledge base draws its seed from its own address, among other things.
  it("does not change the order of answers between knowledge bases or processes", function()
    local first = transcript(logic)
    helpers.assert_contains(first, "x: n1\ty: n1\n")
    for _ = 1, 3 do
      assert.equal(first, transcript(logic))
      assert.equal(first, capped(transcript))
    end
  end)
end)
