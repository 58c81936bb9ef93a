-- The world of the game frame: where units start and move, and the damage that they should take.
local game = {}

local CELLS = 1000
local GROUNDS = { "grass", "swamp", "road", "thorns", "lava", "sand", "grass" }
local DANGERS = { thorns = 3, lava = 9 }

game.FRAMES = 200

local function ground(cell)
  return GROUNDS[cell % #GROUNDS + 1]
end

---@param units integer
---@return integer how many units move in a frame, and how many are asked about
function game.changes(units)
  return units // 100
end

---@param emit fun(row: table)
---@param units integer
---@param placing string the name of the relation that places the units
function game.each_fact(emit, units, placing)
  for cell = 0, CELLS - 1 do emit { "terrain", cell, ground(cell) } end
  for unit = 0, units - 1 do emit { placing, unit, unit % CELLS } end
end

---Plays one frame, and returns the damage found in it.
---@param frame integer
---@param units integer
---@param move fun(unit: integer, cell: integer)
---@param damage fun(unit: integer): integer
---@return integer
function game.play(frame, units, move, damage)
  local changes, total = game.changes(units), 0
  local first, last = frame * changes, (frame + 1) * changes - 1
  for turn = first, last do
    local unit = turn * 7919 % units
    move(unit, (unit * 31 + frame * 17) % CELLS)
  end
  for turn = first, last do total = total + damage(turn * 4999 % units) end
  return total
end

---The same game with a Lua table for its facts.
---@param units integer
---@param frames integer
---@return integer
function game.total_damage(units, frames)
  local at, total = {}, 0
  local function move(unit, cell) at[unit] = cell end
  local function damage(unit) return DANGERS[ground(at[unit] or unit % CELLS)] or 0 end
  for frame = 1, frames do total = total + game.play(frame, units, move, damage) end
  return total
end

return game
