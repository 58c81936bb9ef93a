-- The built-ins of the random programs, for the reference interpreter.
local cells = require "spec.support.cells"

local builtins = {}

local function stop()
  return true
end

local operators = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b + 0 end,
  max = math.max,
}

local function evaluate(term)
  term = cells.walk(term)
  if type(term) == "number" then
    return term
  end
  local parts = cells.elements(term)
  if not operators[parts[1]] then
    error { "not a number" }
  end
  return operators[parts[1]](evaluate(parts[2]), evaluate(parts[3]))
end

for name, holds in pairs {
  ["<"] = function(a, b) return a < b end,
  ["<="] = function(a, b) return a <= b end,
  [">"] = function(a, b) return a > b end,
  [">="] = function(a, b) return a >= b end,
  ["=="] = function(a, b) return a == b end,
  ["!="] = function(a, b) return a ~= b end,
} do
  builtins[name] = function(_, parts, _, proceed)
    return holds(evaluate(parts[1]), evaluate(parts[2])) and proceed()
  end
end

for name, holds in pairs {
  var = cells.is_variable,
  number = function(term) return type(term) == "number" end,
  symbol = function(term) return type(term) == "string" end,
  ground = function(term) return not cells.occurs(nil, term) end,
} do
  builtins[name] = function(_, parts, _, proceed)
    return holds(parts[1]) and proceed()
  end
end

builtins["="] = function(_, parts, _, proceed)
  return cells.with_unified(parts[1], parts[2], proceed)
end

builtins["is"] = function(_, parts, _, proceed)
  return cells.with_unified(parts[1], evaluate(parts[2]), proceed)
end

builtins["and"] = function(search, parts, depth, proceed)
  return search:all(parts, 1, depth, proceed)
end

builtins["or"] = function(search, parts, depth, proceed)
  return search:one(parts[1], depth, proceed) or search:one(parts[2], depth, proceed)
end

-- Goes on from the first proof alone. Returns whether there was one, whether the search for it was
-- whole, and what `proceed` returned.
local function commit(search, goals, depth, proceed)
  local result
  local found, is_whole = search:proves(goals, depth, function()
    result = proceed()
    return true
  end)
  return found, is_whole, result
end

function builtins.once(search, parts, depth, proceed)
  return (select(3, commit(search, parts, depth, proceed)))
end

builtins["if"] = function(search, parts, depth, proceed)
  local found, is_whole, result = commit(search, { parts[1] }, depth, function()
    return search:one(parts[2], depth, proceed)
  end)
  if found or not is_whole then
    return result
  end
  return search:all({ parts[3] }, 1, depth, proceed)
end

function builtins.forall(search, parts, _, proceed)
  local found, is_whole = search:proves({ parts[1] }, 0, function()
    local holds, is_sure = search:proves({ parts[2] }, 0, stop)
    return not holds and is_sure
  end)
  return not found and is_whole and proceed()
end

local function collect(search, template, goal, depth)
  local found = {}
  local _, is_whole = search:proves({ goal }, depth, function()
    found[#found + 1] = cells.copy(template, {})
  end)
  return is_whole and found
end

function builtins.count(search, parts, depth, proceed)
  local found = collect(search, 0, parts[1], depth)
  return found and cells.with_unified(parts[2], #found, proceed)
end

function builtins.findall(search, parts, depth, proceed)
  local found, list = collect(search, parts[1], parts[2], depth), cells.NIL
  for i = found and #found or 0, 1, -1 do
    list = { found[i], list }
  end
  return found and cells.with_unified(parts[3], list, proceed)
end

return builtins
