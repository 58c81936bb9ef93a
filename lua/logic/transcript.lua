-- Prints a query's answers as the command line does, falling back to a depth limit if it must.
local core = require "logic.core"
local errors = require "logic.errors"

local transcript = {}

local FALLBACK_DEPTH = 20

-- Steps between looks at the output and at Ctrl-C: a few milliseconds.
local SLICE = 250000

-- Gives the answers' lines to `write`. Returns how many answers there were, and any error.
local function pump(session, query, is_one_task, write)
  repeat
    local succeeded, lines, count, is_done = pcall(core.lines, query, SLICE, is_one_task)
    local failure = not succeeded and lines or nil
    if failure or (not is_done and session.is_interrupted and session.is_interrupted()) then
      query:close()
      lines, count = core.lines(query, SLICE, is_one_task)
      failure = failure or transcript.INTERRUPTED
    end
    write(lines, count)
    if failure or is_done then
      return count, failure
    end
  until false
end

-- Returns a function that writes the answers' lines, with Success! before the first.
local function announcer(session)
  local has_announced = false
  return function(lines, count)
    if count > 0 and not has_announced then
      has_announced = true
      session.write("Success!\n")
    end
    if lines ~= "" then
      session.write(lines)
    end
  end
end

-- Holds the lines back until it is known that the query has ended by itself.
local function attempt(session, goal, options)
  local query, chunks = core.open(session.kb, goal, nil, options), {}
  local count, failure = pump(session, query, true, function(lines)
    chunks[#chunks + 1] = lines
  end)
  return { chunks = chunks, count = count, failure = failure, truncated = query:truncated() }
end

local function is_limit(failure)
  return errors.is(failure) and (failure.kind == "steps" or failure.kind == "memory")
end

local function answer_with_fallback(session, goal)
  local outcome, note = attempt(session, goal), nil
  local limit = outcome.failure
  if is_limit(limit) then
    outcome.chunks = nil
    outcome = attempt(session, goal, { depth = FALLBACK_DEPTH })
    if is_limit(outcome.failure) then
      error(limit)
    end
    note = ("; The search did not end within its %s, so this is to depth %d: to go further, give --depth or --%s, or declare a table.\n")
    note = note:format(limit.kind, FALLBACK_DEPTH, limit.kind)
  end
  local write = announcer(session)
  for _, lines in ipairs(outcome.failure == transcript.INTERRUPTED and {} or outcome.chunks) do
    write(lines, outcome.count)
  end
  return outcome.count, outcome.failure, outcome.truncated and note
end

local function answer_directly(session, goal)
  local query = core.open(session.kb, goal)
  local count, failure = pump(session, query, false, announcer(session))
  local note = "; Goals deeper than %s were not tried: to go further, raise --depth.\n"
  return count, failure, query:truncated() and note:format(session.defaults.depth)
end

--- What is raised when `is_interrupted` stops a query.
transcript.INTERRUPTED = setmetatable({}, {
  __tostring = function()
    return "interrupted"
  end,
})

--- Writes a query's part of the transcript. An error is raised after the answers that came first.
---@param session logic.Session
---@param goal logic.Goal
---@return integer count of answers
function transcript.query(session, goal)
  local count, failure, note = (session.falls_back and answer_with_fallback or answer_directly)(session, goal)
  if failure then
    error(failure, 0)
  end
  if count == 0 then
    session.write(session.defaults.classic and "Failed.\n" or "Failure.\n")
  end
  if note and not session.defaults.classic then
    session.write(note)
  end
  return count
end

return transcript
