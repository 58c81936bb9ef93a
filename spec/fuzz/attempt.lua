-- Calls a function that may refuse its input, but only with one of the module's own errors.
local errors = require "logic.errors"

local function check(succeeded, ...)
  if not succeeded and not errors.is((...)) then
    error("not an error value: " .. tostring((...)), 0)
  end
  return succeeded, ...
end

return function(action, ...)
  return check(pcall(action, ...))
end
