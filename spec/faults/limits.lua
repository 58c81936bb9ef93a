-- Runs a scenario with its `steps` or `memory` ever higher, until it ends. Returns how many runs
-- were stopped.
local scenarios = require "spec.faults.scenarios"
local trial = require "spec.faults.trial"

-- Few blocks are smaller than 64 bytes. Long searches are sampled, at one part in 500.
local function after(amount, option)
  return amount + math.max(option == "memory" and 64 or 1, math.floor(amount / 500))
end

return function(number, option)
  local scenario = scenarios[tonumber(number)]
  local expected = trial.rehearse(scenario)
  local amount = 1
  for stopped = 0, math.huge do
    local kb, kept = trial.set_up(scenario, { [option] = amount })
    local succeeded, result = pcall(scenario.act, kb, kept)
    local place = ("at %s = %d"):format(option, amount)
    local is_limit = type(result) == "table" and result.kind == option
    trial.require(succeeded or is_limit, place, "raised", result)
    trial.judge(expected, place, kb, kept, succeeded, result)
    if succeeded then
      return stopped
    end
    amount = after(amount, option)
  end
end
