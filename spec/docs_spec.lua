-- Runs the examples of the manual, a page at a time. What a block does depends on its language:
--
--   lua      runs after the page's earlier blocks, and sees their locals
--   scheme   is run by kb:run, in one knowledge base for the page
--   text     directly after one of those, is what it must print
--   console  holds `$ logic ...` commands, each followed by its standard output and error
local logic = require "logic"
local shell = require "spec.support.shell"

local function blocks_of(page)
  local blocks, open, previous, number = {}, nil, nil, 0
  for line in shell.read(page):gmatch "([^\n]*)\n" do
    number = number + 1
    local indent, language = line:match "^( *)```(%S*)"
    if open and not indent then
      open.code = open.code .. line:sub(#open.indent + 1) .. "\n"
    elseif open then
      if open.language == "text" and previous then
        previous.output = open.code
      end
      blocks[#blocks + 1], previous, open = open, open, nil
    elseif indent then
      open = { language = language, indent = indent, line = number, code = "" }
      open.place = page .. ":" .. number
    elseif line ~= "" then
      previous = nil
    end
  end
  assert.is_nil(open, page .. " leaves a block open")
  return blocks
end

local function check_output(block, printed)
  if block.output then
    assert.equal(block.output, printed, block.place)
  end
end

-- One chunk with the page's own line numbers, so that errors point into the page.
local function join_lua(blocks)
  local lines = {}
  for position, block in ipairs(blocks) do
    if block.language == "lua" then
      for number = #lines + 1, block.line do
        lines[number] = ""
      end
      for line in block.code:gmatch "([^\n]*)\n" do
        lines[#lines + 1] = line
      end
      lines[#lines + 1] = ("end_of_block(%d)"):format(position)
    end
  end
  return table.concat(lines, "\n")
end

local function compile(code, name, environment)
  local setfenv = rawget(_G, "setfenv")
  if setfenv then
    return setfenv(assert(rawget(_G, "loadstring")(code, name)), environment)
  end
  return assert(load(code, name, "t", environment))
end

local function run_lua(page, blocks)
  local printed = ""
  local environment = setmetatable({ io = setmetatable({}, { __index = io }) }, { __index = _G })
  function environment.io.write(...)
    printed = printed .. table.concat { ... }
  end
  function environment.print(...)
    for position = 1, select("#", ...) do
      printed = printed .. (position > 1 and "\t" or "") .. tostring((select(position, ...)))
    end
    printed = printed .. "\n"
  end
  function environment.end_of_block(position)
    check_output(blocks[position], printed)
    printed = ""
  end
  compile(join_lua(blocks), "@" .. page, environment)()
end

local function run_program(kb, block)
  local succeeded, result = pcall(kb.run, kb, block.code)
  assert(succeeded, block.place .. ": " .. tostring(result))
  check_output(block, result)
end

local function run_console(block)
  local transcript = ""
  for command in ("\n" .. block.code):gmatch "\n%$ ([^\n]*)" do
    assert.matches("logic", command, block.place .. ": other commands belong in an sh block")
    local line = ('logic() { %s "$@"; }; { %s\n} 2>&1'):format(shell.LOGIC, command)
    transcript = transcript .. "$ " .. command .. "\n" .. shell.run(line).stdout
  end
  assert.equal(block.code, transcript, block.place)
end

-- The unoptimised build reaches `memory` where some examples show `steps`.
describe("the manual #optimised", function()
  for _, page in ipairs(shell.glob "README.md docs/*.md") do
    it("shows in " .. page .. " what its examples really do", function()
      local blocks, kb = blocks_of(page), logic.new()
      run_lua(page, blocks)
      for _, block in ipairs(blocks) do
        if block.language == "scheme" then
          run_program(kb, block)
        elseif block.language == "console" then
          run_console(block)
        end
      end
    end)
  end
end)
