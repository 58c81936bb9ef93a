-- kb:transaction and kb:suppose.
local core = require "logic.core"
local errors = require "logic.errors"

local transactions = {}

local function finish(kb, ticket, keep, succeeded, ...)
  local was_open = core.finish(kb, ticket, keep and succeeded)
  if not succeeded then
    error((...), 0)
  end
  if not was_open then
    errors.raise("usage", "this transaction was undone, as one that began before it ended "
      .. "while it was suspended")
  end
  return ...
end

local function run(kb, change, keep)
  errors.expect(change, "function", "the change to make")
  local ticket = core.begin(kb)
  return finish(kb, ticket, keep, pcall(change))
end

--- Keeps the changes that a function makes unless it raises, and returns its results.
---@param kb logic.KB
---@param change fun(): ...
---@return ...
function transactions.transaction(kb, change)
  return run(kb, change, true)
end

--- Runs a function, undoes its changes, and returns its results.
---@param kb logic.KB
---@param change fun(): ...
---@return ...
function transactions.suppose(kb, change)
  return run(kb, change, false)
end

return transactions
