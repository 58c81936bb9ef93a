-- The `logic` command.
local arguments = require "logic.cli.arguments"
local console = require "logic.cli.console"
local core = require "logic.core"
local encoding = require "logic.encoding"
local errors = require "logic.errors"
local files = require "logic.files"
local logic = require "logic"
local prompt = require "logic.cli.prompt"
local runner = require "logic.runner"
local transcript = require "logic.transcript"

local cli = {}

local SUCCESS, FAILURE, BAD_USAGE = 0, 1, 2

local function run_input(session, input)
  if input.text then
    runner.run(session, { text = input.text, source = "-e" })
  elseif input.path == "-" then
    local text, reason = io.stdin:read("*a")
    if not text then
      errors.raise("io", "cannot read standard input: " .. tostring(reason))
    end
    runner.run(session, { text = encoding.decode(text, "stdin"), source = "stdin" })
  else
    runner.run_file(session, files.read(input.path))
  end
end

local function run(invocation)
  local status = SUCCESS
  local function report(failure, program)
    if failure == transcript.INTERRUPTED then
      console.say("Interrupted.")
    elseif errors.is(failure) then
      console.report(failure, program)
      status = FAILURE
    else
      error(failure, 0)
    end
  end
  local session = runner.session(logic.new(invocation.options), console.write, report)
  session.follows_loads = true
  session.falls_back = session.falls_back and not invocation.options.depth

  local inputs, interactive = invocation.inputs, invocation.interactive
  if #inputs == 0 and not interactive then
    interactive = core.is_terminal(0)
    inputs = interactive and {} or { { path = "-" } }
  end
  for _, input in ipairs(inputs) do
    local succeeded, failure = pcall(run_input, session, input)
    if not succeeded then
      report(failure)
    end
  end
  if interactive then
    local status_of_files = status
    prompt.run(session)
    return core.is_terminal(0) and status_of_files or status
  end
  return status
end

---@param words string[] the command's arguments
---@return integer status to exit with
function cli.main(words)
  core.survive_failed_writes()
  local invocation, complaint = arguments.parse(words)
  local status = SUCCESS
  if not invocation then
    console.say(("logic: %s\nTry logic --help."):format(complaint))
    return BAD_USAGE
  elseif invocation.help then
    console.write(arguments.HELP)
  elseif invocation.version then
    console.write("logic " .. logic._VERSION .. "\n")
  else
    status = run(invocation)
  end
  console.flush()
  return status
end

return cli
