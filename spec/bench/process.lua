-- Runs one measurement in a process of its own, and checks its result.
local settings = require "spec.bench.settings"

local process = {}

-- Time enough for any measurement here, so that a quadratic one cannot hold up the rest.
-- It is wall time: under a limit on CPU time, Linux advances the CPU clock only at each tick.
process.TIME_LIMIT = 120
local TIMED_OUT = 124

-- Unless RUNS is given, a measurement is repeated until it reaches either of these.
process.USUAL_RUNS, process.ENOUGH_SECONDS = 3, 2

---@param command string
---@return string output standard error too
---@return integer status
function process.capture(command)
  local pipe = assert(io.popen(("{ %s; } 2>&1 </dev/null"):format(command)))
  local output = pipe:read "a"
  local _, _, status = pipe:close()
  return output, status
end

---Runs a command that must succeed.
---@param command string
---@return string output
function process.require(command)
  local output, status = process.capture(command)
  if status ~= 0 then error(("`%s` failed:\n%s"):format(command, output), 0) end
  return output
end

local function measure_once(command, expected)
  local template = "/usr/bin/time -f ' peak_kib=%%M' timeout --foreground %d %s"
  local output, status = process.capture(template:format(process.TIME_LIMIT, command))
  if status == TIMED_OUT then return { seconds = math.huge } end
  if status ~= 0 then error(("`%s` failed:\n%s"):format(command, output), 0) end
  local figures = {}
  for name, value in output:gmatch "([%w_]+)=(%S+)" do figures[name] = tonumber(value) end
  if figures.result ~= expected then
    error(("wrong result from `%s`: expected %d, got\n%s"):format(command, expected, output), 0)
  end
  return figures
end

---The least of each figure that the command prints as `name=value`, over a few runs, and its peak
---memory. A run that reaches the limit has infinite `seconds`, and no other figure.
---@param command string
---@param expected integer what the figure `result` must be
---@param runs? integer
---@return table<string, number>
function process.measure(command, expected, runs)
  local best, spent = {}, 0
  for _ = 1, runs or settings.runs or process.USUAL_RUNS do
    local figures = measure_once(command, expected)
    if figures.seconds == math.huge then return figures end
    for name, value in pairs(figures) do best[name] = math.min(best[name] or value, value) end
    spent = spent + (figures.seconds or 0)
    if not settings.runs and spent >= process.ENOUGH_SECONDS then break end
  end
  return best
end

return process
