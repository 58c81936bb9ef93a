-- --test: compares each query's transcript with the "; expect" comments that follow it.
local console = require "logic.cli.console"
local errors = require "logic.errors"
local transcript = require "logic.transcript"

---@class logic.Tally
---@field passed integer
---@field failed integer

local expectations = {}

local MOST_LISTED, LONGEST_QUERY = 20, 200

-- Splits text at its semicolons and evens out its spaces, but for those inside quotes.
local function split(text, items)
  local item, is_quoted, is_escaped = {}, false, false
  for character in (text .. "\n"):gmatch(".") do
    if character == "\n" or (character == ";" and not is_quoted) then
      local joined = table.concat(item):match("^(.-) ?$")
      items[#items + 1] = joined ~= "" and (joined == "Failed." and "Failure." or joined) or nil
      item, is_quoted = {}, false
    elseif is_quoted or not character:find("[ \t]") then
      item[#item + 1] = character
      is_quoted = is_quoted ~= (character == '"' and not is_escaped)
    elseif #item > 0 and item[#item] ~= " " then
      item[#item + 1] = " "
    end
    is_escaped = is_quoted and character == "\\" and not is_escaped
  end
  return items
end

-- An answer's "where" stays with it, as answers may come in any order.
local function answers_in(text)
  local answers = {}
  for _, item in ipairs(split(text, {})) do
    if item:find("^where %(") and #answers > 0 then
      answers[#answers] = answers[#answers] .. " ; " .. item
    else
      answers[#answers + 1] = item
    end
  end
  return answers
end

-- What the comments between a form and the next one expect, or nil if they expect nothing.
local function expected_after(form, text)
  local lines, at = {}, form.last + 1
  while true do
    local comment, after = text:match("^%s*;([^\r\n]*)()", at)
    if not comment then
      return #lines > 0 and answers_in(table.concat(lines, "\n")) or nil
    end
    comment, at = comment:gsub("\194\160", " "), after
    lines[#lines + 1] = comment:match("^;*%s*expect%s(.*)")
  end
end

local function run_captured(session, form)
  local pieces = {}
  local captured = setmetatable({
    write = function(piece)
      pieces[#pieces + 1] = piece
    end,
    paint = function(_, text)
      return text
    end,
  }, { __index = session })
  local count, lines, remarks = transcript.query(captured, form.goal), {}, {}
  for line in table.concat(pieces):gmatch("[^\n]+") do
    table.insert(line:find("^; ") and not line:find("^; where ") and remarks or lines, line)
  end
  return answers_in(table.concat(lines, "\n")), remarks, count
end

-- The items that `others` lacks. One that occurs twice must be there twice.
local function surplus(items, others)
  local counts, left = {}, {}
  for _, other in ipairs(others) do
    counts[other] = (counts[other] or 0) + 1
  end
  for _, item in ipairs(items) do
    counts[item] = (counts[item] or 0) - 1
    left[#left + 1] = counts[item] < 0 and item or nil
  end
  return left
end

local function list(session, label, tone, items)
  for position = 1, math.min(#items, MOST_LISTED) do
    console.write("  " .. session.paint(tone, label .. items[position]) .. "\n")
  end
  if #items > MOST_LISTED then
    console.write(("  %s... and %d more\n"):format(label, #items - MOST_LISTED))
  end
end

--- Runs a query, and prints how it differs from what is expected. Does nothing if nothing is.
---@param session logic.Session
---@param form logic.Form
---@param program logic.Program
---@param tally logic.Tally
---@return boolean found_nothing it failed the test by having no answer
function expectations.test(session, form, program, tally)
  local expected = expected_after(form, program.text)
  if not expected then
    return false
  end
  -- It counts as failed until it has passed, in case it raises.
  tally.failed = tally.failed + 1
  local actual, remarks, count = run_captured(session, form)
  local missing, unexpected = surplus(expected, actual), surplus(actual, expected)
  if #missing + #unexpected == 0 then
    tally.passed, tally.failed = tally.passed + 1, tally.failed - 1
    return false
  end
  local query = program.text:sub(form.first, math.min(form.last, form.first + LONGEST_QUERY))
  local place = errors.place { source = program.source, line = form.line }
  console.write(place .. ": " .. query:gsub("%s+", " ") .. "\n")
  list(session, "missing:    ", "good", missing)
  list(session, "unexpected: ", "bad", unexpected)
  list(session, "", "faint", remarks)
  return count == 0
end

return expectations
