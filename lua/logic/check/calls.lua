-- Lists the goals that a rule calls, inside control constructs and aggregates too.
local shapes = require "logic.inspect.shapes"

---@class logic.Call
---@field goal logic.Term
---@field builtin? string
---@field signature? string if it is no built-in
---@field within? string the innermost construct around it that needs all its answers
---@field is_first boolean nothing in the rule runs before it

local calls = {}

-- The positions at which each construct has goals. With no last, they go on to its end.
local INNER = {
  ["and"] = { 2 },
  ["or"] = { 2 },
  once = { 2 },
  ["if"] = { 2 },
  ["not"] = { 2, gathers = true },
  forall = { 2, gathers = true },
  count = { 2, 2, gathers = true },
  findall = { 3, 3, gathers = true },
  sum = { 3, 3, gathers = true },
  min = { 3, 3, gathers = true },
  max = { 3, 3, gathers = true },
}

local function push_inner(pending, call)
  local inner, goal = INNER[call.builtin], call.goal
  for position = inner[2] or #goal, inner[1], -1 do
    local gathers = inner.gathers or (call.builtin == "if" and position == 2)
    pending[#pending + 1] = {
      goal = goal[position],
      within = gathers and call.builtin or call.within,
      is_first = call.is_first and (position == inner[1] or call.builtin == "or"),
    }
  end
end

--- In the order written, each construct before the goals inside it.
---@param vocabulary logic.Vocabulary
---@param goals logic.Term[]
---@return logic.Call[]
function calls.of(vocabulary, goals)
  local found, pending = {}, {}
  for position = #goals, 1, -1 do
    pending[#pending + 1] = { goal = goals[position], is_first = position == 1 }
  end
  while #pending > 0 do
    local call = table.remove(pending)
    call.builtin = vocabulary:builtin(call.goal)
    call.signature = not call.builtin and calls.signature(call.goal) or nil
    found[#found + 1] = call
    if INNER[call.builtin] then
      push_inner(pending, call)
    end
  end
  return found
end

--- Whether a call has goals inside it.
---@param call logic.Call
---@return boolean
function calls.is_construct(call)
  return INNER[call.builtin] ~= nil
end

--- Text that stands for a relation's name and length; nil if it has no fixed ones.
---@param relation logic.Term
---@return string?
function calls.signature(relation)
  if shapes.is_ordinary(relation) then
    return #relation .. type(relation[1]) .. tostring(relation[1])
  end
end

return calls
