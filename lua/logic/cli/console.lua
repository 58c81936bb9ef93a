-- The command line's output: the transcript, and errors with their line and a caret.
local errors = require "logic.errors"

local console = {}

-- A longer line is cut down to the part around the caret.
local WIDEST_LINE = 100
local CHARACTER = "[^\128-\191][\128-\191]*"

-- Nothing more can be said once standard output fails, so the process ends here.
local function check(succeeded, reason)
  if not succeeded then
    io.stderr:write("logic: cannot write the output: ", tostring(reason), "\n")
    os.exit(1)
  end
end

---@param text string
function console.write(text)
  check(io.stdout:write(text))
end

function console.flush()
  check(io.stdout:flush())
end

--- Writes a line to standard error, after all that has gone to standard output.
---@param text string
function console.say(text)
  console.flush()
  io.stderr:write(text, "\n")
end

local function line_of(program, number)
  local at = program.first_line or 1
  for line in (program.text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n") .. "\n"):gmatch("(.-)\n") do
    if at == number then
      return line
    end
    at = at + 1
  end
end

local function underline(line, column)
  local shown, indent, at = {}, {}, 0
  local first = math.max(1, column - WIDEST_LINE + 20)
  for character in line:gmatch(CHARACTER) do
    at = at + 1
    if at >= first + WIDEST_LINE then
      break
    elseif at >= first then
      shown[#shown + 1] = character ~= "\t" and character:find("^%c") and "?" or character
      indent[#indent + 1] = at < column and (character == "\t" and "\t" or " ") or nil
    end
  end
  return ("  %s\n  %s^"):format(table.concat(shown), table.concat(indent))
end

--- An error with no column is about the form that begins on its line.
---@param failure logic.Error
---@param program? logic.Program the one being run
function console.report(failure, program)
  local line = program and failure.source == program.source and line_of(program, failure.line)
  if not failure.line then
    console.say("logic: " .. failure)
    return
  end
  local column = failure.column or (line or ""):find("[^ \t]") or 1
  console.say(errors.place { source = failure.source, line = failure.line, column = column } .. ": " .. failure.message)
  if line then
    console.say(underline(line, column))
  end
end

return console
