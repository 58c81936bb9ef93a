-- Runs one workload in this process and prints its figures: measure.lua FAMILY NAME [SIZE]
local settings = require "spec.bench.settings"

---@class bench.Workload
---@field run fun(size: integer?): table<string, number> gives `result` and the figures
---@field expected fun(size: integer?): integer the right `result`, found without the engine
---@field size? integer the usual size, if it can be changed
---@field degree? integer the job grows as this power of the size; 1 if absent
---@field unit? integer sizes are multiples of this

local function fail(message)
  io.stderr:write(message, "\nusage: spec/bench/measure.lua FAMILY NAME [SIZE]\n")
  os.exit(2)
end

local function names_in(workloads)
  local names = {}
  for name in pairs(workloads) do names[#names + 1] = name end
  table.sort(names)
  return table.concat(names, " ")
end

local module = "spec.bench.workloads." .. (arg[1] or "")
if not package.searchpath(module, package.path) then
  fail "FAMILY is the name of a file in spec/bench/workloads"
end
local workloads = require(module)
local workload = workloads[arg[2]] or fail("NAME is one of: " .. names_in(workloads))
local size = workload.size
if arg[3] then size = tonumber(arg[3]:match "^[1-9]%d*$" or "") or fail "SIZE is a whole number" end

settings.build = os.getenv "BENCH_BUILD" or settings.build
for name, value in pairs(workload.run(size)) do io.write(name, "=", value, " ") end
io.write "\n"
