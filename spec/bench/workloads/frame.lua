-- A game frame: one unit in a hundred moves, then as many are asked about. The size is the units.
local files = require "spec.bench.files"
local game = require "spec.bench.game"
local logic = require "logic"
local timed = require "spec.bench.timed"

-- Frames this near to frames 10 and 10,000 are averaged with them.
local NEIGHBOURS = 8
local EARLY, LATE = 10, 10000

-- Returns a function that plays a range of frames.
local function start_game(units)
  local kb = logic.new()
  kb:loadfile(files.program "frame.logic")
  game.each_fact(function(row) kb:fact(row) end, units, "at")
  local function move(unit, cell)
    kb:retract("(at $unit ?_)", { unit = unit })
    kb:fact { "at", unit, cell }
  end
  local function damage(unit)
    local answer = kb:first("(danger $unit ?damage)", { unit = unit })
    return answer and answer.damage or 0
  end
  damage(0) -- builds the index, as prepare/0 does in the twin
  return function(first, last)
    local total = 0
    for frame = first, last do total = total + game.play(frame, units, move, damage) end
    return total
  end
end

local function frames(units)
  local play = start_game(units)
  return timed(function() return play(1, game.FRAMES) end)
end

local function ageing(units)
  local play = start_game(units)
  local total, played = 0, 0
  local function time_around(frame)
    total = total + play(played + 1, frame - NEIGHBOURS - 1)
    played = frame + NEIGHBOURS
    local figures = timed(function() return play(frame - NEIGHBOURS, played) end)
    total = total + figures.result
    return figures.seconds / (2 * NEIGHBOURS + 1)
  end
  local early = time_around(EARLY)
  local late = time_around(LATE)
  return { early_seconds = early, seconds = late, result = total }
end

local function workload(run, frame_count)
  local function expected(units) return game.total_damage(units, frame_count) end
  return { size = 100000, unit = 100, run = run, expected = expected }
end

return { frames = workload(frames, game.FRAMES), ageing = workload(ageing, LATE + NEIGHBOURS) }
