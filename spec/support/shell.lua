-- Runs commands for specs, and makes temporary files for them.
local shell = {}

-- The interpreter under test. It inherits LUA_PATH and LUA_CPATH.
shell.LUA = os.getenv("LUA") or "lua5.4"
shell.LOGIC = shell.LUA .. " lua/bin/logic"

function shell.quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

function shell.read(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end

function shell.write(path, text)
  local file = assert(io.open(path, "wb"))
  assert(file:write(text))
  assert(file:close())
end

-- Runs a line of sh with `input` on its standard input. Gives { stdout, stderr, status }.
function shell.run(command, input)
  local stdin, stdout, stderr = os.tmpname(), os.tmpname(), os.tmpname()
  shell.write(stdin, input or "")
  -- Lua 5.1 does not give a command's status, so the shell prints it.
  local line = ("(%s\n) <%s >%s 2>%s; echo $?"):format(command, stdin, stdout, stderr)
  local pipe = assert(io.popen(line))
  local status = tonumber(pipe:read("*a"))
  pipe:close()
  local result = { stdout = shell.read(stdout), stderr = shell.read(stderr), status = status }
  os.remove(stdin)
  os.remove(stdout)
  os.remove(stderr)
  return result
end

-- Runs the `logic` command with a list of arguments.
function shell.logic(arguments, input)
  local words = { shell.LOGIC }
  for _, argument in ipairs(arguments) do
    words[#words + 1] = shell.quote(argument)
  end
  return shell.run(table.concat(words, " "), input)
end

-- The paths that match a pattern of the shell's, in order.
function shell.glob(pattern)
  local paths = {}
  for path in shell.run("ls -d " .. pattern).stdout:gmatch("[^\n]+") do
    paths[#paths + 1] = path
  end
  return paths
end

-- Calls `use` with a new folder that holds `files` (from name to text), then removes the folder.
function shell.with_folder(files, use)
  local folder = assert(shell.run("mktemp -d").stdout:match("[^\n]+"))
  for name, text in pairs(files) do
    if name:find("/") then
      shell.run("mkdir -p " .. shell.quote(folder .. "/" .. name:match("^(.*)/")))
    end
    shell.write(folder .. "/" .. name, text)
  end
  local succeeded, failure = pcall(use, folder)
  shell.run("rm -rf " .. shell.quote(folder))
  if not succeeded then
    error(failure, 0)
  end
end

return shell
