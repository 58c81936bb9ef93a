-- The fuzz target for the reader and the printer: whatever is read or stored prints so that it
-- reads back the same.
local attempt = require "spec.fuzz.attempt"
local logic = require "logic"

local function same(left, right)
  if type(left) ~= "table" or type(right) ~= "table" then
    return left == right
  elseif logic.is_var(left) or logic.is_var(right) then
    return left.name == right.name
  end
  for position = 1, math.max(#left, #right) do
    if not same(left[position], right[position]) then
      return false
    end
  end
  return same(left.tail, right.tail)
end

local function check_reads_back(term)
  local shown = logic.show(term)
  assert(same(term, logic.parse(shown)), "it reads back as another term: " .. shown)
end

local function check_place(failure, text)
  assert(failure.kind == "syntax" or failure.kind == "usage", failure)
  assert(failure.line and failure.line <= #text + 1, "no line for: " .. failure)
end

local function check_program(text, classic)
  local kb = logic.new { classic = classic }
  local loaded, failure = attempt(kb.load, kb, text)
  local dump = kb:dump()
  if not loaded then
    check_place(failure, text)
    assert(dump == "", "a failed load left: " .. dump)
    return
  end
  local copy = logic.new { classic = classic }
  copy:load(dump)
  assert(copy:dump() == dump, "the dump loads back as another program: " .. dump)
end

return function(text)
  check_reads_back(text)
  local parsed, term = attempt(logic.parse, text)
  if parsed then
    check_reads_back(term)
  else
    check_place(term, text)
  end
  check_program(text, false)
  check_program(text, true)
  local kb = logic.new()
  attempt(kb.fact, kb, text, text:find("$", 1, true) and { "one", { 2 }, p = 0.5 } or nil)
end
