-- The logic> prompt.
local console = require "logic.cli.console"
local core = require "logic.core"
local runner = require "logic.runner"

local prompt = {}

-- Returns nil at the end of the input, and false on Ctrl-C.
local function read_line(label)
  console.write(label)
  console.flush()
  local line = io.stdin:read("*l")
  if core.take_interrupt() then
    return false
  end
  return line
end

--- Reads and runs forms until `exit` or the end of the input.
---@param session logic.Session
function prompt.run(session)
  core.catch_interrupts()
  session.is_interrupted = core.take_interrupt
  local program, lines_read = { text = "", source = "prompt", first_line = 1, is_partial = true }, 0
  while not session.has_exited do
    local line = read_line(program.text == "" and "logic> " or "...... ")
    if not line then
      console.write("\n")
    end
    lines_read = lines_read + (line and 1 or 0)
    program.text = line == false and "" or program.text .. (line and line .. "\n" or "")
    program.is_partial = line ~= nil
    local unfinished = runner.run(session, program)
    program.text = unfinished and program.text:sub(unfinished.first) or ""
    program.first_line = unfinished and unfinished.line or lines_read + 1
    session.has_exited = session.has_exited or line == nil
  end
end

return prompt
