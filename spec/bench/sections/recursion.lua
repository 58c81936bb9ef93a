-- Tables and bottom-up evaluation beside SWI-Prolog's tabling and clingo.
local engines = require "spec.bench.engines"
local files = require "spec.bench.files"
local graphs = require "spec.bench.graphs"
local process = require "spec.bench.process"
local report = require "spec.bench.report"

local function cost(figures)
  if not figures then return "-" end
  local peak = figures.peak_kib and figures.peak_kib * 1024
  return report.time(figures.seconds) .. ", " .. report.bytes(peak)
end

local function add_rows(lines, name)
  local graph = graphs[name]
  local size = engines.size(graph)
  local answers = graph.count(graph.edges, size)
  local edges = files.write_facts(name .. "_edges.pl", function(emit) graph.edges(emit, size) end)
  local measured = process.compare {
    swipl = engines.swipl({ files.program(graph.program .. ".pl"), edges }, answers),
    clingo = engines.clingo({ files.program(graph.program .. ".lp"), edges }, answers),
    tabled = engines.lua("recursion", name .. "-tabled"),
    ["bottom-up"] = engines.lua("recursion", name .. "-bottom-up"),
  }
  local swipl, clingo = measured.swipl, measured.clingo
  for _, method in ipairs { "tabled", "bottom-up" } do
    local ours = measured[method]
    local speed = report.ratio(swipl and math.min(swipl.seconds, clingo.seconds), ours.seconds)
    local memory = report.ratio(ours.peak_kib, swipl and swipl.peak_kib)
    table.insert(lines, {
      ("%s, %s"):format(graph.label, method), report.count(size), report.count(answers),
      cost(ours), cost(swipl), cost(clingo),
      report.times(speed), report.at_least(speed, 3),
      report.times(memory), report.at_most(memory, 0.5),
    })
  end
end

---@type bench.Section
return {
  title = "Recursion",
  note = "Time, and the peak memory of the whole process. Speed is the faster peer's time over\n"
    .. "ours; Memory is our peak over SWI-Prolog's. The random graph has five edges a node.",
  columns = {
    "Work", "Nodes", "Answers", "logic", "SWI-Prolog", "clingo",
    "Speed", "Target", "Memory", "Target",
  },
  cases = { "random", "chain", "generation" },
  rows = function(names)
    local lines = {}
    for _, name in ipairs(names) do add_rows(lines, name) end
    return lines
  end,
}
