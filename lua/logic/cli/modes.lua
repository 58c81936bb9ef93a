-- What the command line does with queries: answers them, tests them, or only checks them.
local Advice = require "logic.cli.advice"
local check = require "logic.check"
local console = require "logic.cli.console"
local expectations = require "logic.cli.expectations"
local transcript = require "logic.transcript"

local modes = {}

local EXPLANATIONS = { "why", "why-not", "trace", "blame" }

local function pass_over() end

local function start_answering(session, advice)
  session.actions = setmetatable({}, getmetatable(session.actions))
  function session.actions.query(_, form, program)
    if transcript.query(session, form.goal) == 0 then
      advice:on_failure(Advice.query_of(session.kb, form, program))
    end
  end
end

local function report_tests(session, tally)
  if tally.passed + tally.failed == 0 then
    console.advise("warning", 'no query has a "; expect" comment after it', {})
  end
  local summary = ("%d passed, %d failed"):format(tally.passed, tally.failed)
  console.write(session.paint(tally.failed == 0 and "good" or "bad", summary) .. "\n")
  return tally.failed == 0
end

local function report_warnings(session, queries)
  local warnings = check.program(session.kb, queries)
  for _, warning in ipairs(warnings) do
    console.advise("warning", warning.message, warning)
  end
  return #warnings == 0
end

--- Sets a session up for the invocation's files. The function that it returns is called after
--- them: it reports, says whether all was well, and leaves the session ready for the prompt.
---@param session logic.Session
---@param invocation logic.Invocation
---@param advice logic.Advice
---@return fun(): boolean
function modes.start(session, invocation, advice)
  local tally, queries = { passed = 0, failed = 0 }, {}
  start_answering(session, advice)
  if invocation.check or invocation.test then
    for _, kind in ipairs(EXPLANATIONS) do
      session.actions[kind] = pass_over
    end
    function session.actions.query(_, form, program)
      local query = Advice.query_of(session.kb, form, program)
      queries[#queries + 1] = invocation.check and query or nil
      if invocation.test and expectations.test(session, form, program, tally) then
        advice:on_failure(query)
      end
    end
  end
  return function()
    local is_clean = true
    if invocation.check then
      is_clean = report_warnings(session, queries)
    else
      advice:warn_of_lookalikes()
    end
    start_answering(session, advice)
    return (not invocation.test or report_tests(session, tally)) and is_clean
  end
end

return modes
