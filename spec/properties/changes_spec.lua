-- The store against a model that is a plain list of facts, copied for each query and transaction.
local logic = require "logic"
local Random = require "spec.support.random"

local SEEDS = (tonumber(os.getenv "SEEDS") or 250) / 5
local v = logic.vars

local function filtered(list, keeps)
  local kept = {}
  for _, item in ipairs(list) do
    kept[#kept + 1] = keeps(item) and item or nil
  end
  return kept
end

local function fits(pattern, fact)
  for i = 1, 3 do
    if not logic.is_var(pattern[i]) and pattern[i] ~= fact[i] then
      return false
    end
  end
  return true
end

local World = {}
World.__index = World

function World:fact()
  local random = self.random
  local name = random:pick { "at", "at", "has" }
  return { name, "e" .. random:number(1, self.spread), random:number(1, 3) }
end

function World:pattern()
  local pattern = self:fact()
  for i, name in ipairs { "name", "who", "what" } do
    pattern[i] = self.random:chance(i == 1 and 15 or 45) and v[name] or pattern[i]
  end
  return pattern
end

function World:add()
  local fact = self:fact()
  self.kb:fact(fact)
  self.facts[#self.facts + 1] = fact
end

function World:retract()
  local pattern = self.random:chance(80) and self:fact() or self:pattern()
  local before = #self.facts
  self.facts = filtered(self.facts, function(fact)
    return fact.is_rule or not fits(pattern, fact)
  end)
  assert.equal(before - #self.facts, self.kb:retract(pattern))
end

function World:forget(source)
  self.facts = filtered(self.facts, function(fact)
    return fact.source ~= source
  end)
end

-- Some facts are written as rules, so that relations are compiled, and compiled again.
function World:reload()
  local source, lines = self.random:pick { "one", "two" }, {}
  local facts = self.random:list(0, 6, function(i)
    local fact = self:fact()
    local is_rule = self.random:chance(30)
    lines[i] = ("(fact %s%s)"):format(logic.show(fact), is_rule and " (= 1 1)" or "")
    fact.source, fact.is_rule = source, is_rule
    return fact
  end)
  if self.random:chance(20) then
    assert.is_false(pcall(self.kb.load, self.kb, table.concat(lines) .. "(fact", source))
    return
  end
  self.kb:load(table.concat(lines), source)
  self:forget(source)
  for _, fact in ipairs(facts) do
    self.facts[#self.facts + 1] = fact
  end
end

function World:unload()
  self.kb:unload "one"
  self:forget "one"
end

function World:transact()
  local before = filtered(self.facts, next)
  local how = self.random:pick { "keep", "raise", "suppose" }
  self.depth = self.depth + 1
  local method = self.kb[how == "suppose" and how or "transaction"]
  local ended, failure = pcall(method, self.kb, function()
    self:act(self.depth < 4 and self.random:number(0, 8) or 0)
    if how == "raise" then
      error(self)
    end
  end)
  self.depth = self.depth - 1
  if not ended and failure ~= self then
    error(failure, 0)
  end
  self.facts = how == "keep" and self.facts or before
end

-- The second goal is first called long after the query was opened.
function World:open()
  local pattern, expected = self:pattern(), {}
  local matches = filtered(self.facts, function(fact)
    return fits(pattern, fact)
  end)
  for _ = 1, 2 do
    for _, fact in ipairs(matches) do
      expected[#expected + 1] = { fact[1], fact[2], fact[3] }
    end
  end
  local query = self.kb:query(("(member ?_ (1 2)) %s"):format(logic.show(pattern)))
  table.insert(self.queries, { query = query, pattern = pattern, expected = expected })
end

function World:advance()
  local at = self.random:number(1, #self.queries)
  local open = self.queries[at]
  for _ = 1, open and self.random:number(1, 6) or 0 do
    local answer = open.query:next()
    assert.same(table.remove(open.expected, 1), answer and logic.substitute(open.pattern, answer))
    if not answer or self.random:chance(3) then
      open.query:close()
      table.remove(self.queries, at)
      return
    end
  end
end

local ACTIONS = {
  "add", "add", "add", "add", "retract", "retract", "reload", "unload", "transact",
  "open", "advance", "advance", "advance",
}

function World:act(times)
  for _ = 1, times do
    self[self.random:pick(ACTIONS)](self)
    assert.equal(#self.facts, self.kb:stats().facts)
  end
end

describe("under random adds, retracts, reloads and nested transactions", function()
  it("each open query gives the facts of a plain list as it was when the query opened", function()
    for seed = 1, SEEDS do
      local world = setmetatable({ kb = logic.new(), facts = {}, queries = {} }, World)
      world.random = Random.new(seed)
      world.depth, world.spread = 0, seed % 2 == 0 and 3 or 25
      world:act(250)
      while #world.queries > 0 do
        world:advance()
      end
      world.kb:unload "one"
      world.kb:unload "two"
      world.kb:retract { v.name, v.who, v.what }
      assert.equal(0, world.kb:stats().facts, "seed " .. seed)
    end
  end)
end)
