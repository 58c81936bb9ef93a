local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("kb:run", function()
  local NAT = "(fact (nat z)) (fact (nat (s ?n)) (nat ?n))"

  it("returns the transcript, and keeps the facts", function()
    local kb = logic.new()
    assert.equal('Success!\nname: rex\tcolor: "dark tan"\nSuccess!\nFailure.\n', kb:run [[
      (fact (dog rex "dark tan"))
      (query (dog ?name ?color))
      (query (dog rex ?_))
      (query (dog tom ?color))
    ]])
    assert.is_true(kb:ask "(dog rex ?_)")
  end)

  it("streams it to a writer", function()
    local pieces = {}
    local result = logic.new():run("(query (member ?x (1 2))) (query (p))", function(piece)
      pieces[#pieces + 1] = piece
    end)
    assert.is_nil(result)
    assert.equal("Success!\nx: 1\nx: 2\nFailure.\n", table.concat(pieces))
  end)

  it("stops a query with no variables at its first proof", function()
    assert.equal("Success!\n", helpers.kb(NAT):run "(query (nat ?_))")
  end)

  it("falls back to depth 20 when a query cannot finish, and says so", function()
    local transcript = helpers.kb(NAT, { steps = 10000 }):run "(query (nat ?n))"
    assert.equal(21, select(2, transcript:gsub("\nn: ", "")))
    assert.matches("\n; [^\n]*depth 20[^\n]*\n$", transcript)
  end)

  it("uses the knowledge base's options", function()
    assert.equal("Success!\nn: z\n", helpers.kb(NAT, { limit = 1 }):run "(query (nat ?n))")
  end)

  it("raises at the first error, having done what came before it", function()
    local kb = logic.new()
    local failure = helpers.assert_raises("type", "a is not a number", kb.run, kb,
      "(fact (p 1))\n(query (< a 1))\n(fact (p 2))")
    assert.equal(2, failure.line)
    assert.same({ { x = 1 } }, kb:all "(p ?x)")
  end)

  it("reads no files", function()
    local kb = logic.new()
    helpers.assert_raises("usage", "loadfile", kb.run, kb, "(load other)")
  end)
end)
