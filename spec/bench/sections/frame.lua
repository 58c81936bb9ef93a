-- The game frame beside SWI-Prolog, and late in a long game beside early in it.
local engines = require "spec.bench.engines"
local files = require "spec.bench.files"
local game = require "spec.bench.game"
local process = require "spec.bench.process"
local report = require "spec.bench.report"

-- Two timings of the same few frames differ by about this much.
local NO_SLOWER = 1.1

local function speed_row()
  local job = engines.lua("frame", "frames")
  local units, changes = job.size, game.changes(job.size)
  local world = files.write_facts("world.pl", function(emit)
    emit { "game", game.FRAMES, units, changes }
    game.each_fact(emit, units, "start")
  end)
  local measured = process.compare {
    ours = job, swipl = engines.swipl({ files.program "frame.pl", world }, job.expected),
  }
  local ours, swipl = measured.ours, measured.swipl or {}
  local speed = report.ratio(swipl.seconds, ours.seconds)
  return {
    ("Replace %s of %s facts, then %s queries"):format(
      report.count(changes), report.count(units), report.count(changes)),
    report.time(ours.seconds / game.FRAMES),
    "SWI-Prolog", report.time(report.ratio(swipl.seconds, game.FRAMES)),
    speed and report.times(speed) .. " its speed" or "-", report.at_least(speed, 2),
  }
end

local function ageing_row()
  local ours = process.measure(engines.lua("frame", "ageing", { runs = 1 }))
  local ratio = ours.seconds / (ours.early_seconds or 0)
  return {
    "Frame 10,000", report.time(ours.seconds), "Frame 10", report.time(ours.early_seconds),
    report.times(ratio) .. " its time", report.at_most(ratio, NO_SLOWER),
  }
end

local ROWS = { speed = speed_row, ageing = ageing_row }

---@type bench.Section
return {
  title = "Game frame",
  note = ("Times are for one frame, as the mean of %d. Frames 10 and 10,000 come from one run,\n"
    .. "each averaged with its neighbours; their target allows for noise."):format(game.FRAMES),
  columns = { "Work", "logic", "Beside", "Its time", "Ratio", "Target" },
  cases = { "speed", "ageing" },
  rows = function(names)
    local lines = {}
    for position, name in ipairs(names) do lines[position] = ROWS[name]() end
    return lines
  end,
}
