-- The process that capped.lua starts. The function to run comes on standard input.
local errors = require "logic.errors"
local logic = require "logic"

local function report(succeeded, ...)
  local results = { ... }
  if not succeeded then
    assert(errors.is(results[1]), tostring(results[1]))
    return results[1].kind .. " error"
  end
  for position = 1, select("#", ...) do
    results[position] = tostring(results[position])
  end
  return table.concat(results, " ")
end

local action = assert((rawget(_G, "loadstring") or load)(io.read "*a"))
io.write(report(pcall(action, logic, ...)))
