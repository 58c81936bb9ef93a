-- Each workload beside itself at a tenth of the job.
local engines = require "spec.bench.engines"
local process = require "spec.bench.process"
local report = require "spec.bench.report"

-- Caches and n log n algorithms take a job somewhat over 10; a quadratic cost takes it towards 100.
local MOST_GROWTH = 20

local cases, families = {}, {}

local function include(family, prefix, is_wanted)
  local names = {}
  for name in pairs(require("spec.bench.workloads." .. family)) do
    if not is_wanted or is_wanted(name) then names[#names + 1] = name end
  end
  table.sort(names)
  for _, name in ipairs(names) do
    cases[#cases + 1] = prefix .. name
    families[prefix .. name] = { family, name }
  end
end

local function is_ours(name) return not name:find "%-in%-lua$" end

include("scaled", "")
include("recursion", "")
include("storing", "", is_ours)
include("lookup", "lookup-", is_ours)
include("frame", "", function(name) return name == "frames" end)
include("large", "")

local function row(case)
  local family, name = table.unpack(families[case])
  local workload = require("spec.bench.workloads." .. family)[name]
  local size = engines.size(workload, 0.1)
  local measured = process.compare {
    small = engines.lua(family, name, { size = size }),
    large = engines.lua(family, name, { size = not workload.degree and 10 * size or nil }),
  }
  local small, large = measured.small, measured.large
  local ratio = large.seconds / small.seconds
  return {
    case, report.count(small.size), report.time(small.seconds),
    report.count(large.size), report.time(large.seconds),
    report.times(ratio), report.at_most(ratio, MOST_GROWTH),
  }
end

---@type bench.Section
return {
  title = "Growth",
  note = "The second job is ten times the first. Where the job itself is the square of the size\n"
    .. "(nrev, and the pairs of a graph), the size is about 3.16 times. For a search with no data\n"
    .. "to enlarge, the size is a number of rounds.",
  columns = { "Work", "Size", "Time", "Size", "Time", "Ratio", "Target" },
  cases = cases,
  rows = function(names)
    local lines = {}
    for position, name in ipairs(names) do lines[position] = row(name) end
    return lines
  end,
}
