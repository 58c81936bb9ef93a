-- Counting every answer of a recursive relation: GRAPH-tabled and GRAPH-bottom-up.
local files = require "spec.bench.files"
local graphs = require "spec.bench.graphs"
local logic = require "logic"
local timed = require "spec.bench.timed"

local function run(graph, size, is_tabled)
  local kb = logic.new { steps = math.huge, search = is_tabled and "depth-first" or "bottom-up" }
  if is_tabled then kb:load(("(table %s)"):format(graph.relation)) end
  kb:loadfile(files.program(graph.program .. ".logic"))
  graph.edges(function(edge) kb:fact(edge) end, size)
  return timed(function() return kb:count { graph.relation, logic.vars.x, logic.vars.y } end)
end

local workloads = {}

for name, graph in pairs(graphs) do
  for _, method in ipairs { "tabled", "bottom-up" } do
    workloads[name .. "-" .. method] = {
      size = graph.size,
      degree = graph.degree,
      unit = graph.unit,
      expected = function(size) return graph.count(graph.edges, size) end,
      run = function(size) return run(graph, size, method == "tabled") end,
    }
  end
end

return workloads
