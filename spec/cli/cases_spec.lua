-- Each spec/cases/NAME.logic is run with the flags on its "; flags:" line, and must print NAME.out.
local shell = require "spec.support.shell"

-- Any remark stands for any other, and variables are numbered afresh on each line.
local function normalise(line)
  local numbers, count = {}, 0
  return line:find("^; ") and "; ..."
    or line:gsub("%?[^%s()]*", function(name)
      if not numbers[name] then
        count = count + 1
        numbers[name] = "?" .. count
      end
      return numbers[name]
    end)
end

local function by_query(transcript, in_any_order)
  local queries = {}
  for line in transcript:gmatch("(.-)\n") do
    if #queries == 0 or line == "Success!" or line == "Failure." or line == "Failed." then
      queries[#queries + 1] = {}
    end
    table.insert(queries[#queries], (normalise(line)))
  end
  for _, lines in ipairs(in_any_order and queries or {}) do
    table.sort(lines)
  end
  return queries
end

describe("the command line", function()
  for _, path in ipairs(shell.glob("spec/cases/*.logic")) do
    it("gives the recorded transcript of " .. path, function()
      local flags = shell.read(path):match("; flags:([^\n]*)") or ""
      local result = shell.run(("%s %s %s"):format(shell.LOGIC, flags, path))
      local expected = shell.read((path:gsub("logic$", "out")))
      local in_any_order = path:find("/recursion%-")
      assert.same(by_query(expected, in_any_order), by_query(result.stdout, in_any_order))
      assert.equal(0, result.status)
    end)
  end
end)
