-- The graphs for the recursive programs, and the sizes of their answers, found in plain Lua.
local GENERATIONS = 20

-- A generator of our own, so that the graphs are the same everywhere.
local function new_random()
  local state = 1
  return function(limit)
    state = state * 48271 % 2147483647
    return state % limit + 1
  end
end

local function random_edges(emit, nodes)
  local random, seen, edges = new_random(), {}, 0
  while edges < math.min(5, nodes) * nodes do
    local from, to = random(nodes), random(nodes)
    if not seen[from * nodes + to] then
      seen[from * nodes + to], edges = true, edges + 1
      emit { "edge", from, to }
    end
  end
end

local function chain_edges(emit, nodes)
  for node = 2, nodes do emit { "edge", node - 1, node } end
end

-- Each person has two parents, one from each half of the generation before. The number of
-- generations is fixed, so the pairs grow as the square of the people.
local function family_edges(emit, people)
  local random, width = new_random(), people // GENERATIONS
  local half = width // 2
  for child = width + 1, people do
    local before_parents = ((child - 1) // width - 1) * width
    emit { "edge", before_parents + random(half), child }
    emit { "edge", before_parents + half + random(half), child }
  end
end

local function successors(edges, nodes)
  local after = {}
  for node = 1, nodes do after[node] = {} end
  edges(function(edge) table.insert(after[edge[2]], edge[3]) end, nodes)
  return after
end

local function count_paths(edges, nodes)
  local after, count = successors(edges, nodes), 0
  for start = 1, nodes do
    local reached, agenda = {}, { start }
    while #agenda > 0 do
      for _, node in ipairs(after[table.remove(agenda)]) do
        if not reached[node] then
          reached[node], count = true, count + 1
          agenda[#agenda + 1] = node
        end
      end
    end
  end
  return count
end

-- Parents have lower numbers than their children, so one pass in order finds every pair.
local function count_peers(edges, people)
  local children, peers, count = successors(edges, people), {}, 0
  for person = 1, people do peers[person] = {} end
  local function pair_children(parent, other)
    for _, child in ipairs(children[parent]) do
      for _, cousin in ipairs(children[other]) do peers[child][cousin] = true end
    end
  end
  for person = 1, people do
    pair_children(person, person)
    for other in pairs(peers[person]) do
      count = count + 1
      pair_children(person, other)
    end
  end
  return count
end

---@type table<string, table>
return {
  random = {
    label = "Closure of a random graph", program = "closure", relation = "path",
    size = 1000, degree = 2, edges = random_edges, count = count_paths,
  },
  chain = {
    label = "Closure of a chain", program = "closure", relation = "path",
    size = 2000, degree = 2, edges = chain_edges, count = count_paths,
  },
  generation = {
    label = "Same generation", program = "generation", relation = "same",
    size = 5000, degree = 2, unit = 2 * GENERATIONS, edges = family_edges, count = count_peers,
  },
}
