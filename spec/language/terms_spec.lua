local helpers = require "spec.support.helpers"
local logic = require "logic"
local parse, show, vars = logic.parse, logic.show, logic.vars

describe("reading a term", function()
  it("takes words that are not quite numbers for symbols", function()
    for _, word in ipairs { "1+", "1/2", "...", "+", "-", "-.", "1e", "1.2.3", "0x10", "inf",
      "nan", "é", "it's", "$p", "a.b" } do
      assert.equal(word, parse(word))
    end
  end)

  it("reads numbers in decimal", function()
    assert.same({ 7, 5, -5, 0.5, -0.5, 1000, 0.0025, 1 }, parse "(007 +5 -5 .5 -.5 1e3 2.5E-3 1.)")
  end)

  it("makes an integer of a whole float", function()
    assert.equal("(2 1000 0)", show(parse "(2.0 1e3 -0.0)"))
  end)

  it("reads both spellings of the booleans", function()
    assert.same({ true, false, true, false }, parse "(true false #t #f)")
  end)

  it("is case-sensitive", function()
    assert.same({ "Abc", "True", "NIL" }, parse "(Abc True NIL)")
    assert.is_nil(logic.unify(parse "Abc", parse "abc"))
  end)

  it("reads variables, with any word or none for a name", function()
    assert.same({ vars.x, vars["x+1"], vars[""] }, parse "(?x ?x+1 ?)")
  end)

  it("reads nil, quotation, square brackets and comments", function()
    assert.same({ {}, { "quote", "a" }, { "b", { "c" } } }, parse "(nil 'a ; note )\n [b (c)])")
  end)

  it("reads dotted tails, and folds one that is a list", function()
    assert.same({ "a", "b", tail = vars.r }, parse "(a b . ?r)")
    assert.same({ "a", "b", "c" }, parse "(a . (b . (c . nil)))")
  end)

  it("takes quoted text for a symbol, whatever is in it", function()
    assert.same({ "abc", "two words", "?x", "12", "nil", "(;)", "" },
      parse '("abc" "two words" "?x" "12" "nil" "(;)" "")')
  end)

  it("has Lua's escapes", function()
    assert.equal("\a\b\f\n\r\t\v\\\"'", parse [["\a\b\f\n\r\t\v\\\"\'"]])
    assert.equal("A\0\255é", parse [["\x41\0\255\u{e9}"]])
    assert.equal("ab\nc", parse '"a\\z  \n b\\\nc"')
  end)
end)

describe("a syntax error", function()
  local function fails_at(text, line, column, part)
    local failure = helpers.assert_raises("syntax", part, parse, text)
    assert.same({ line, column }, { failure.line, failure.column })
  end

  it("points at an integer that is out of range", function()
    fails_at("(a 9223372036854775808)", 1, 4, "out of range")
    fails_at("-9223372036854775809", 1, 1, "out of range")
  end)

  it("points at a misplaced dot", function()
    fails_at("(. a)", 1, 2, "dot")
    fails_at("(a .)", 1, 5, "after the dot")
    fails_at("(a . b c)", 1, 8, "only one term")
  end)

  it("points at a bad escape or an unclosed quote", function()
    fails_at('"a\\q"', 1, 3, "escape")
    fails_at('"\\256"', 1, 2, "escape")
    fails_at('(a\n  "b c)\n', 2, 3, 'unclosed "')
  end)

  it("counts columns in characters", function()
    fails_at("(ééé . )", 1, 8, "after the dot")
  end)

  it("is raised for no term and for two", function()
    fails_at("", 1, 1, "empty")
    fails_at("a b", 1, 3, "one term")
  end)
end)

describe("showing a term", function()
  it("quotes only the symbols that need it", function()
    assert.equal('(a é 1+ "a b" "" "?x" "12" "nil" "true" "." "$p" "a;b" "a\\nb" "\\000\\255")',
      show { "a", "é", "1+", "a b", "", "?x", "12", "nil", "true", ".", "$p", "a;b", "a\nb",
        "\0\255" })
  end)

  it("gives a float the fewest digits that read back", function()
    assert.equal("(0.1 0.30000000000000004 1e+100 -2.5)", show { 0.1, 0.1 + 0.2, 1e100, -2.5 })
    assert.same({ math.huge, -math.huge }, parse(show { math.huge, -math.huge }))
  end)

  it("writes lists, tails and variables as they are read", function()
    assert.equal("(() true (?x . ?r) (a . b))",
      show { {}, true, logic.cons(vars.x, vars.r), logic.cons("a", "b") })
  end)

  it("marks an object so that it cannot be read as something else", function()
    helpers.assert_raises("syntax", "object", parse, show(print))
  end)
end)
