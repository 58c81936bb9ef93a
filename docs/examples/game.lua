-- Rules inside a game loop: entities are Lua tables, quests and dialogue are rules, a search is
-- spread over frames, and a what-if looks ahead. It runs as a script, or as the main.lua of LÖVE.
local logic = require "logic"

local RULES = [[
  ; An entity's own fields are read with get. What links two entities is a fact.
  (fact (alive ?who) (get ?who health ?health) (> ?health 0))
  (fact (carries-a ?who ?kind) (carries ?who ?item) (get ?item kind ?kind))

  (fact (quest-done ?hero wolves) (not (monster ?m) (alive ?m)))
  (fact (quest-done ?hero lantern) (carries-a ?hero lantern))
  (fact (may-enter ?hero mine) (quest-done ?hero wolves) (quest-done ?hero lantern))

  ; The first line that applies is the one that is spoken.
  (fact (says ?hero "The mine is yours. Mind the lock.") (may-enter ?hero mine))
  (fact (says ?hero "Well fought! Now find a light.") (quest-done ?hero wolves))
  (fact (says ?_hero ?line)
        (count (and (monster ?m) (alive ?m)) ?n)
        (concat "Wolves at the gate: " ?n "." ?line))

  (fact (in-reach ?hero ?m) (monster ?m) (alive ?m) (distance ?hero ?m ?d) (<= ?d 1))

  ; The mine's lock opens to three digits that are the sides of a right triangle.
  (fact (combination ?a ?b ?c)
        (between 1 9 ?a) (between ?a 9 ?b) (between ?b 9 ?c)
        (== (+ (* ?a ?a) (* ?b ?b)) (* ?c ?c)))
]]

-- Tiny, so that this small search takes several frames. A real game can afford 10,000 or more.
local STEPS_PER_FRAME = 50

---@class Entity
---@field name string
---@field x number
---@field health number

local hero = { name = "the hero", x = 0, health = 10 }
local wolves = {
  { name = "the grey wolf", x = 2, health = 2 },
  { name = "the black wolf", x = 4, health = 1 },
}
local lantern = { kind = "lantern" }

local kb = logic.new()
kb:load(RULES, "rules")
kb:define("distance", "++-", function(from, to)
  return math.abs(from.x - to.x)
end)
for _, wolf in ipairs(wolves) do
  kb:fact { "monster", wolf }
end

local last_line, lock_search

local function talk_to_guard()
  local line = kb:first("(says $hero ?line)", { hero = hero }).line
  if line ~= last_line then
    print("guard: " .. line)
    last_line = line
  end
end

local function fight_or_walk()
  local target = kb:first("(in-reach $hero ?monster)", { hero = hero })
  if not target then
    hero.x = hero.x + 1
    return
  end
  target.monster.health = target.monster.health - 1
  if target.monster.health == 0 then
    print(hero.name .. " defeats " .. target.monster.name)
  end
end

--- Looks ahead without changing the world.
---@param item table
---@return boolean
local function would_open_mine(item)
  return kb:suppose(function()
    kb:fact { "carries", hero, item }
    return kb:ask { "may-enter", hero, "mine" }
  end)
end

---@return boolean is_open
local function pick_lock()
  lock_search = lock_search or kb:query "(combination ?a ?b ?c)"
  local answer, state = lock_search:step(STEPS_PER_FRAME)
  if state == "paused" then
    return false
  end
  lock_search:close()
  print(("the lock opens to %d %d %d"):format(answer.a, answer.b, answer.c))
  return true
end

--- One frame.
---@return boolean is_over
local function update()
  talk_to_guard()
  if kb:ask { "may-enter", hero, "mine" } then
    return pick_lock()
  elseif would_open_mine(lantern) then
    print(hero.name .. " buys the lantern, as it would open the mine")
    kb:fact { "carries", hero, lantern }
  else
    fight_or_walk()
  end
  return false
end

local love = rawget(_G, "love")
if love then
  function love.update()
    if update() then
      love.event.quit()
    end
  end
else
  repeat
    local is_over = update()
  until is_over
end
