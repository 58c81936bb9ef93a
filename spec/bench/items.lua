-- The rows of the facts section: (item id owner cell), as a game's inventory would hold them.
-- Ids are unique numbers with gaps, an owner is a symbol with 20 items, a cell a number with 4.
local items = {}

---How many rows share a value in each column.
items.SHARING = { id = 1, owner = 20, cell = 4 }

---@param size integer a multiple of 20
---@return fun(row: integer): integer, string, integer the columns of a row, from 0
function items.columns(size)
  local owners, cells, names = size // items.SHARING.owner, size // items.SHARING.cell, {}
  for owner = 1, owners do names[owner] = "player" .. owner end
  return function(row)
    return 1000003 + 7 * row, names[row * 7919 % owners + 1], row * 104729 % cells
  end
end

---@param emit fun(row: table)
---@param size integer
function items.each(emit, size)
  local columns = items.columns(size)
  for row = 0, size - 1 do emit { "item", columns(row) } end
end

---@param size integer
---@return integer sum of every id and cell
function items.checksum(size)
  local columns, sum = items.columns(size), 0
  for row = 0, size - 1 do
    local id, _, cell = columns(row)
    sum = sum + id + cell
  end
  return sum
end

return items
