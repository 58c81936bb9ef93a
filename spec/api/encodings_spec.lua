local helpers = require "spec.support.helpers"
local logic = require "logic"
local shell = require "spec.support.shell"

local CLEAN = '; a comment\n(fact (p é "😀 x"))\n(fact (q ?x)\n  (p ?x ?_))\n'

local UTF16_UNITS = { ["é"] = { 0xe9 }, ["😀"] = { 0xd83d, 0xde00 }, ["\239\187\191"] = { 0xfeff } }

local function utf16(text, is_big_endian)
  return (("\239\187\191" .. text):gsub(".[\128-\191]*", function(character)
    local bytes = ""
    for _, unit in ipairs(UTF16_UNITS[character] or { character:byte() }) do
      local pair = string.char(math.floor(unit / 256), unit % 256)
      bytes = bytes .. (is_big_endian and pair or pair:reverse())
    end
    return bytes
  end))
end

local savings = {
  ["a UTF-8 byte-order mark"] = function(text) return "\239\187\191" .. text end,
  ["UTF-16 and CRLF"] = function(text) return utf16(text:gsub("\n", "\r\n"), false) end,
  ["big-endian UTF-16"] = function(text) return utf16(text, true) end,
  ["CRLF line ends"] = function(text) return (text:gsub("\n", "\r\n")) end,
  ["CR line ends"] = function(text) return (text:gsub("\n", "\r")) end,
  ["no-break spaces"] = function(text) return (text:gsub(" ([(?])", "\194\160%1")) end,
  ["a #! line"] = function(text) return "#!/usr/bin/env logic " .. text end,
  ["pasted prompts"] = function(text) return (text:gsub("\n%(", "\nlogic> (")) end,
}

local loaders = {
  load = function(kb, text) kb:load(text, "saved.logic") end,
  loadfile = function(kb, text)
    shell.with_folder({ ["saved.logic"] = text }, function(folder)
      kb:loadfile(folder .. "/saved.logic")
    end)
  end,
}

for method, load_into in pairs(loaders) do
  describe("kb:" .. method, function()
    local function assert_fails_at(text, line, column, cause)
      local failure = helpers.assert_raises("syntax", cause, load_into, logic.new(), text)
      assert.same({ "saved.logic", line, column },
        { failure.source:match "[^/]*$", failure.line, failure.column })
    end

    for name, save in pairs(savings) do
      it("reads a file with " .. name .. " like the clean one, with the same places", function()
        local kb = logic.new()
        load_into(kb, save(CLEAN))
        assert.equal('(fact (p é "😀 x"))\n(fact (q ?x) (p ?x ?_))\n', kb:dump())
        assert_fails_at(save(CLEAN .. "  )"), 5, 3, "stray )")
      end)
    end

    it("names invalid UTF-8, in a word or in quotes", function()
      assert_fails_at("(fact (caf\233))", 1, 11, "invalid UTF-8")
      assert_fails_at('(fact ("caf\233"))', 1, 12, "invalid UTF-8")
    end)

    it("names UTF-16 that has no mark or is cut short", function()
      assert_fails_at(utf16("(fact (p))"):sub(3), 1, 2, "UTF-16")
      assert_fails_at(utf16("(fact (p))"):sub(1, -2), 1, 10, "UTF-16")
    end)

    it("names curly quotes", function()
      assert_fails_at("(fact (says “hello”))", 1, 13, "curly quote")
      assert_fails_at("(fact (p ‘a))", 1, 10, "curly quote")
    end)

    it("points at the form that was left open", function()
      assert_fails_at("(fact (a))\n(fact (b (c))\n(fact (d))\n", 2, 1, "unclosed (")
    end)
  end)
end
