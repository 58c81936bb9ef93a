-- A seeded generator that gives the same numbers on every Lua: Park and Miller's.
local Random = {}
Random.__index = Random

function Random.new(seed)
  local random = setmetatable({ state = seed * 7919 % 2147483646 + 1 }, Random)
  for _ = 1, 3 do
    random:number(1, 2)
  end
  return random
end

function Random:number(least, most)
  self.state = self.state * 48271 % 2147483647
  return least + math.floor(self.state / 2147483647 * (most - least + 1))
end

function Random:chance(percent)
  return self:number(1, 100) <= percent
end

function Random:pick(list)
  return list[self:number(1, #list)]
end

function Random:list(least, most, make)
  local list = {}
  for i = 1, self:number(least, most) do
    list[i] = make(i)
  end
  return list
end

function Random:shuffled(list)
  local copy = {}
  for i, item in ipairs(list) do
    table.insert(copy, self:number(1, i), item)
  end
  return copy
end

return Random
