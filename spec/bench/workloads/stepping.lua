-- Each search program run by q:step(10000); `seconds` is the longest single call.
local catalogue = require "spec.bench.catalogue"

local function step_through(query)
  local clock, longest, calls = os.clock, 0, 0
  while true do
    local start = clock()
    local answer, state = query:step(10000)
    longest, calls = math.max(longest, clock() - start), calls + 1
    if state ~= "paused" then return { seconds = longest, calls = calls, result = answer.n } end
  end
end

local workloads = {}

for _, program in ipairs(catalogue.programs) do
  workloads[program.name] = {
    expected = function() return program.result end,
    run = function() return step_through((catalogue.open(program.name):query "(bench ?n)")) end,
  }
end

return workloads
