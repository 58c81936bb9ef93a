-- Where the programs are, and the files of facts that are generated for them.
local settings = require "spec.bench.settings"

local files = {}

---@param name string
---@return string path
function files.program(name)
  return "spec/bench/programs/" .. name
end

---@param name string
---@return string path in a folder that exists
function files.generated(name)
  local folder = settings.build .. "/generated"
  assert(os.execute(("mkdir -p '%s'"):format(folder)))
  return folder .. "/" .. name
end

local function logic_fact(row)
  return ("(fact (%s))\n"):format(table.concat(row, " "))
end

local function prolog_fact(row)
  return ("%s(%s).\n"):format(row[1]:gsub("-", "_"), table.concat(row, ", ", 2))
end

---Writes facts as Logic if the name ends in `.logic`, and otherwise as Prolog and clingo read them.
---@param name string
---@param each fun(emit: fun(row: table)) gives each fact to `emit`
---@return string path
function files.write_facts(name, each)
  local path = files.generated(name)
  local spell = name:find "%.logic$" and logic_fact or prolog_fact
  local file = assert(io.open(path, "w"))
  each(function(row) assert(file:write(spell(row))) end)
  assert(file:close())
  return path
end

return files
