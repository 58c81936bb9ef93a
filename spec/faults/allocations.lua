-- Fails allocation 1, 2, 3 ... of a scenario until it runs with no failure. Returns how many.
local allocator = require "allocator"
local scenarios = require "spec.faults.scenarios"
local trial = require "spec.faults.trial"

local function is_memory_error(failure)
  return failure == "not enough memory" or (type(failure) == "table" and failure.kind == "memory")
end

return function(number, manner)
  local scenario = scenarios[tonumber(number)]
  local expected = trial.rehearse(scenario)
  for nth = 1, math.huge do
    local kb, kept = trial.set_up(scenario)
    local has_struck
    -- Lua drops a finalizer that it has no memory to call, so none is left pending.
    collectgarbage()
    -- A new coroutine has a small stack, so that growing it fails too.
    local succeeded, result = coroutine.wrap(function()
      allocator.fail(nth, manner)
      local outcome, value = pcall(scenario.act, kb, kept)
      has_struck = allocator.recover()
      return outcome, value
    end)()
    local place = ("at allocation %d"):format(nth)
    trial.require(succeeded or (has_struck and is_memory_error(result)), place, "raised", result)
    if trial.judge(expected, place, kb, kept, succeeded, result) then
      trial.judge(expected, place .. ", tried again", kb, kept, true, scenario.act(kb, kept))
    end
    if not has_struck then
      return nth - 1
    end
  end
end
