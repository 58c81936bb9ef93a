-- Finds the facts that are most like a goal which none of them matches.
local shapes = require "logic.inspect.shapes"
local spelling = require "logic.inspect.spelling"
local terms = require "logic.terms"

---@class logic.Neighbour
---@field fact logic.StoredFact
---@field differences { position: integer, found: logic.Term, wanted: logic.Term }[]
---@field is_slip boolean it differs in one argument, and that looks misspelt
---@field shared integer how many of the goal's given arguments it has too
---@field order integer

local nearest = {}

-- So many facts are read for each argument that is let go, and so many arguments are.
local MOST_READ, MOST_RELAXED = 300, 8
local MOST_DESCRIBED = 3

local function is_slip(found, wanted, depth)
  if type(found) ~= type(wanted) and shapes.is_scalar(found) and shapes.is_scalar(wanted) then
    return tostring(found) == tostring(wanted)
  elseif depth == 0 or not (shapes.is_list(found) and shapes.is_list(wanted)) then
    return found ~= wanted and spelling.slips(found, wanted) ~= nil
  end
  for position = 1, #found == #wanted and #found or 0 do
    if is_slip(found[position], wanted[position], depth - 1) then
      return true
    end
  end
  return false
end

local function differ(inquiry, found, wanted)
  if terms.is_var(found) or terms.is_var(wanted) then
    return false
  elseif shapes.is_scalar(found) or shapes.is_scalar(wanted) then
    return found ~= wanted
  end
  local renamed = inquiry:rename_apart({ conclusion = found, hypotheses = {} }, wanted)
  return not inquiry:unify(renamed[1], wanted)
end

--- Compares a fact with a goal of the same length.
---@param inquiry logic.Inquiry
---@param fact logic.StoredFact
---@param goal logic.Term[]
---@return logic.Neighbour
function nearest.compare(inquiry, fact, goal)
  local differences, shared = {}, 0
  for position = 1, #goal do
    local found, wanted = fact.conclusion[position], goal[position]
    if differ(inquiry, found, wanted) then
      differences[#differences + 1] = { position = position, found = found, wanted = wanted }
    elseif position > 1 and not terms.is_var(wanted) and not terms.is_var(found) then
      shared = shared + 1
    end
  end
  local only = #differences == 1 and differences[1]
  return {
    fact = fact,
    differences = differences,
    shared = shared,
    is_slip = only and is_slip(only.found, only.wanted, 2),
  }
end

-- The first argument is commonly what a relation is about, so facts that share it come first.
local function is_nearer(one, other)
  local first, second = one.differences[1], other.differences[1]
  if one.is_slip ~= other.is_slip then
    return one.is_slip
  elseif #one.differences ~= #other.differences then
    return #one.differences < #other.differences
  elseif first and first.position ~= second.position then
    return first.position > second.position
  end
  return one.order < other.order
end

-- The goal with one argument let go, for each that is given, and last with all of them let go.
local function relaxations(goal)
  local patterns, loosest = {}, { goal[1] }
  for position = 2, #goal do
    loosest[position] = terms.var "_"
    if not terms.is_var(goal[position]) and #patterns < MOST_RELAXED then
      patterns[#patterns + 1] = shapes.slice(goal, 1)
      patterns[#patterns][position] = terms.var "_"
    end
  end
  return patterns, loosest
end

--- The facts that differ least from a goal, the nearest first. It looks through the indexes.
---@param inquiry logic.Inquiry
---@param goal logic.Term
---@return logic.Neighbour[]
---@return boolean is_partial there were too many to read them all
function nearest.facts(inquiry, goal)
  local found, seen, is_partial = {}, {}, false
  if not shapes.is_ordinary(goal) then
    return found, false
  end
  local function gather(pattern)
    local read = 0
    local was_cut = inquiry.vocabulary:each_fact(pattern, false, function(fact)
      local conclusion = fact.conclusion
      local key = #conclusion == #goal and conclusion.tail == nil and shapes.brief(conclusion)
      if key and not seen[key] and conclusion[1] == goal[1] then
        local neighbour = nearest.compare(inquiry, fact, goal)
        seen[key], neighbour.order = true, #found
        if #neighbour.differences > 0 or #fact.hypotheses == 0 then
          found[#found + 1] = neighbour
        end
      end
      read = read + 1
      return read > MOST_READ
    end, inquiry.snapshot)
    is_partial = is_partial or was_cut
    table.sort(found, is_nearer)
  end
  local patterns, loosest = relaxations(goal)
  for _, pattern in ipairs(patterns) do
    gather(pattern)
  end
  if #found == 0 then
    gather(loosest)
  end
  return found, is_partial
end

--- Says where a neighbour differs.
---@param neighbour logic.Neighbour
---@return string
function nearest.describe(neighbour)
  local parts = {}
  for number, each in ipairs(shapes.slice(neighbour.differences, 1, MOST_DESCRIBED)) do
    local found, wanted = terms.abridge(each.found, 40), terms.abridge(each.wanted, 40)
    parts[number] = ("argument %d is %s, not %s"):format(each.position - 1, found, wanted)
  end
  if #parts == 0 then
    return "a variable would need two values at once"
  end
  parts[#parts + 1] = #neighbour.differences > #parts and "and more differ" or nil
  return table.concat(parts, "; ") .. (neighbour.is_slip and " (misspelt?)" or "")
end

return nearest
