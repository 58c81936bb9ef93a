-- Each search program's (bench ?n).
local catalogue = require "spec.bench.catalogue"
local timed = require "spec.bench.timed"

local workloads = {}

for _, program in ipairs(catalogue.programs) do
  workloads[program.name] = {
    expected = function() return program.result end,
    run = function()
      local kb = catalogue.open(program.name)
      return timed(function() return kb:first("(bench ?n)").n end)
    end,
  }
end

return workloads
