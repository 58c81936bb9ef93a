-- Putting rows in: by kb:fact, into a plain Lua table, and from text.
local files = require "spec.bench.files"
local items = require "spec.bench.items"
local logic = require "logic"
local timed = require "spec.bench.timed"

local function checksum(kb)
  return kb:first("(sum (+ ?id ?cell) (item ?id ?_ ?cell) ?n)", nil, { steps = math.huge }).n
end

-- The index is built by the first look-up, so that is timed too, apart.
local function add(size)
  local kb, columns = logic.new(), items.columns(size)
  local figures = timed(function()
    for row = 0, size - 1 do
      local id, owner, cell = columns(row)
      kb:fact { "item", id, owner, cell }
    end
  end)
  local indexing = timed(function() assert(kb:first "(item ?id player1 ?cell)") end)
  figures.indexed_seconds = figures.seconds + indexing.seconds
  figures.bytes_a_fact = kb:stats().bytes / size
  figures.result = checksum(kb)
  return figures
end

local function add_in_lua(size)
  local by_owner, columns = {}, items.columns(size)
  local function store(item)
    local owned = by_owner[item[3]]
    if owned then owned[#owned + 1] = item else by_owner[item[3]] = { item } end
  end
  local figures = timed(function()
    for row = 0, size - 1 do
      local id, owner, cell = columns(row)
      store { "item", id, owner, cell }
    end
  end)
  collectgarbage()
  figures.bytes_a_fact = collectgarbage "count" * 1024 / size
  figures.result = 0
  for _, owned in pairs(by_owner) do
    for _, item in ipairs(owned) do figures.result = figures.result + item[2] + item[4] end
  end
  return figures
end

local function load_text(size)
  local kb = logic.new()
  local path = files.write_facts("items.logic", function(emit) items.each(emit, size) end)
  local figures = timed(function() kb:loadfile(path) end)
  figures.result = checksum(kb)
  return figures
end

local function workload(run)
  return { size = 1000000, unit = items.SHARING.owner, expected = items.checksum, run = run }
end

return { add = workload(add), ["add-in-lua"] = workload(add_in_lua), load = workload(load_text) }
