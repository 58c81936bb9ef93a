-- Each search program run by q:step(10000); the figure `call_N` is the time of the Nth call.
local catalogue = require "spec.bench.catalogue"

local function step_through(query)
  local clock, times, answer, state = os.clock, {}, nil, "paused"
  while state == "paused" do
    local start = clock()
    answer, state = query:step(10000)
    times[#times + 1] = clock() - start
  end
  local figures = { result = answer.n }
  for call, seconds in ipairs(times) do figures["call_" .. call] = ("%f"):format(seconds) end
  return figures
end

local workloads = {}

for _, program in ipairs(catalogue.programs) do
  workloads[program.name] = {
    expected = function() return program.result end,
    run = function() return step_through((catalogue.open(program.name):query "(bench ?n)")) end,
  }
end

return workloads
