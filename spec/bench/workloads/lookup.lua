-- As many look-ups as there are rows, in scattered order: NAME by kb:first, NAME-in-lua by a Lua
-- function that takes the same parameter table and builds the same answer.
local items = require "spec.bench.items"
local logic = require "logic"
local timed = require "spec.bench.timed"

local POSITIONS = { id = 1, owner = 2, cell = 3 }

local function flat(id, owner, cell)
  return { "item", id, owner, cell }
end

local function nested(id, owner, cell)
  return { "item", { "id", id }, { "owner", owner }, { "cell", cell } }
end

-- `finder` makes the Lua function, given the keyed table: a row under an id, and otherwise the
-- list of rows under each key.
local CASES = {
  id = {
    key = "id", shape = flat, goal = "(item $key ?owner ?cell)",
    finder = function(rows)
      return function(params)
        local row = rows[params.key]
        return row and { owner = row[3], cell = row[4] }
      end
    end,
  },
  owner = {
    key = "owner", shape = flat, goal = "(item ?id $key ?cell)",
    finder = function(rows)
      return function(params)
        local sharing = rows[params.key]
        local row = sharing and sharing[1]
        return row and { id = row[2], cell = row[4] }
      end
    end,
  },
  cell = {
    key = "cell", shape = flat, goal = "(item ?id ?owner $key)",
    finder = function(rows)
      return function(params)
        local sharing = rows[params.key]
        local row = sharing and sharing[1]
        return row and { id = row[2], owner = row[3] }
      end
    end,
  },
  nested = {
    key = "id", shape = nested, goal = "(item (id $key) (owner ?owner) (cell ?cell))",
    finder = function(rows)
      return function(params)
        local row = rows[params.key]
        return row and { owner = row[3][2], cell = row[4][2] }
      end
    end,
  },
}

local function probed_row(probe, size)
  return probe * 611953 % size
end

local function make_keys(case, columns, size)
  local keys = {}
  for probe = 1, size do
    keys[probe] = select(POSITIONS[case.key], columns(probed_row(probe, size)))
  end
  return keys
end

local function weigh(answer)
  return (answer.id or 0) + #(answer.owner or "") + (answer.cell or 0)
end

-- Keys recur with a fixed period, so the first row with a key is the remainder by that period.
local function expected(case, size)
  local columns, period, sum = items.columns(size), size // items.SHARING[case.key], 0
  for probe = 1, size do
    local answer = {}
    answer.id, answer.owner, answer.cell = columns(probed_row(probe, size) % period)
    answer[case.key] = nil
    sum = sum + weigh(answer)
  end
  return sum
end

local function with_engine(case, size)
  local kb, columns, goal = logic.new(), items.columns(size), case.goal
  for row = 0, size - 1 do kb:fact(case.shape(columns(row))) end
  local keys = make_keys(case, columns, size)
  kb:first(goal, { key = keys[1] }) -- builds the index; the Lua table is keyed beforehand too
  return timed(function()
    local sum = 0
    for probe = 1, size do sum = sum + weigh(kb:first(goal, { key = keys[probe] })) end
    return sum
  end)
end

local function in_lua(case, size)
  local rows, columns = {}, items.columns(size)
  for row = 0, size - 1 do
    local key = select(POSITIONS[case.key], columns(row))
    if items.SHARING[case.key] == 1 then
      rows[key] = case.shape(columns(row))
    else
      rows[key] = rows[key] or {}
      table.insert(rows[key], case.shape(columns(row)))
    end
  end
  local keys, first = make_keys(case, columns, size), case.finder(rows)
  return timed(function()
    local sum = 0
    for probe = 1, size do sum = sum + weigh(first { key = keys[probe] }) end
    return sum
  end)
end

local workloads = {}

for name, case in pairs(CASES) do
  for suffix, run in pairs { [""] = with_engine, ["-in-lua"] = in_lua } do
    workloads[name .. suffix] = {
      size = 1000000,
      unit = items.SHARING.owner,
      expected = function(size) return expected(case, size) end,
      run = function(size) return run(case, size) end,
    }
  end
end

return workloads
