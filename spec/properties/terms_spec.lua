local cells = require "spec.support.cells"
local logic = require "logic"
local programs = require "spec.support.programs"
local Random = require "spec.support.random"

local SEEDS = 8 * (tonumber(os.getenv "SEEDS") or 250)

local function named(random)
  local term = programs.term(random, 3)
  return logic.parse((logic.show(term):gsub("%?_", "?v")))
end

describe("on random terms, logic.unify", function()
  it("gives a unifier just when there is one, and it is the most general", function()
    local unified = 0
    for seed = 1, SEEDS do
      local random, variables = Random.new(seed), {}
      local both = { named(random), named(random) }
      local story, unifier = logic.show(both), logic.unify(both[1], both[2])
      local naive = cells.from(both, variables)
      local expected = cells.with_unified(naive[1], naive[2][1], function()
        return cells.canonical(variables)
      end)
      assert.equal(expected ~= false, unifier ~= nil, story)
      if unifier then
        unified = unified + 1
        assert.same(logic.substitute(both[1], unifier), logic.substitute(both[2], unifier), story)
        local values = {}
        for name in pairs(variables) do
          values[name] = logic.substitute(logic.var(name), unifier)
          assert.same(values[name], logic.substitute(values[name], unifier), story)
        end
        -- Most general unifiers differ only in the names of variables.
        assert.equal(expected, cells.canonical_answer(values), story)
      end
    end
    assert.is_true(unified > SEEDS / 4 and unified < SEEDS)
  end)
end)

local PIECES = {
  "a", "Z", "?", "$", "1", ".", "e", "-", "+", " ", '"', "'", "\\", "(", "]", ";", "#", "t", "{",
  "\n", "\r", "\0", "\255", "\195\169", "\226\128\156", "\194\160", "\194\133",
  "nil", "true", "logic>",
}

local function awkward(random, depth)
  local roll = random:number(1, depth > 0 and 8 or 6)
  if roll <= 3 then
    return table.concat(random:list(0, 4, function()
      return random:pick(PIECES)
    end))
  elseif roll == 4 then
    local scale = 10 ^ random:pick { 0, 0, -9, -30, 12, 40, 290, -310 }
    return random:number(-99999, 99999) / random:number(1, 999) * scale
  elseif roll == 5 then
    local x, bare = logic.var "x", logic.var ""
    return random:pick { true, false, 0, -7, 2 ^ 53, math.huge, -math.huge, x, bare }
  elseif roll == 6 then
    return {}
  end
  local list = random:list(1, 4, function()
    return awkward(random, depth - 1)
  end)
  local tail = awkward(random, 0)
  if roll == 7 and (type(tail) ~= "table" or logic.is_var(tail)) then
    list.tail = tail
  end
  return list
end

describe("on random terms, logic.parse", function()
  it("reads back what logic.show prints", function()
    for seed = 1, SEEDS do
      local term = awkward(Random.new(seed), 3)
      local text = logic.show(term)
      assert.same({ term }, { logic.parse(text) }, text)
    end
  end)
end)
