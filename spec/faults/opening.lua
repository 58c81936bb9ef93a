-- Fails the nth allocation in opening the C module, which must then open at a second try.
local allocator = require "allocator"

return function(nth, manner)
  allocator.fail(tonumber(nth), manner)
  local opened, failure = pcall(package.preload["logic.core"])
  local has_struck = allocator.recover()
  assert(opened or failure == "not enough memory", failure)

  local kb = require("logic").new()
  kb:load "(fact (p ?x))"
  assert(kb:query "(p ?y)":next().y.name == "y")
  return has_struck and 1 or 0
end
