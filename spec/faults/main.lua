-- Runs every sweep over every scenario, each in a Lua state of its own.
local allocator = require "allocator"
local scenarios = require "spec.faults.scenarios"

local wanted = ... or ""
local MANNERS = { "once", "with its retry", "for good" }

local passed, failed, runs = 0, 0, { allocations = 0, limits = 0 }

local function sweep(name, kind, manner, action)
  local succeeded, outcome = pcall(action)
  if succeeded then
    passed, runs[kind] = passed + 1, runs[kind] + outcome
  else
    failed = failed + 1
    print(("FAILED %s (%s): %s"):format(name, manner, outcome))
  end
end

for _, manner in ipairs(("opening"):find(wanted, 1, true) and MANNERS or {}) do
  sweep("opening", "allocations", manner, function()
    local nth = 1
    while allocator.isolate("spec.faults.opening", nth, manner) == 1 do
      nth = nth + 1
    end
    return nth - 1
  end)
end

for number, scenario in ipairs(scenarios) do
  if scenario.name:find(wanted, 1, true) then
    for _, manner in ipairs(MANNERS) do
      sweep(scenario.name, "allocations", manner, function()
        return allocator.isolate("spec.faults.allocations", number, manner)
      end)
    end
    for _, option in ipairs { "steps", "memory" } do
      sweep(scenario.name, "limits", option, function()
        return allocator.isolate("spec.faults.limits", number, option)
      end)
    end
  end
end

print(("%d allocations refused, and %d limits reached"):format(runs.allocations, runs.limits))
print(("%d passed, %d failed"):format(passed, failed))
assert(failed == 0 and passed > 0, "the sweeps did not pass")
