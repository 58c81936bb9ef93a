local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("top-level forms", function()
  local function run(program)
    return logic.new():run(program)
  end

  it("may be in any letter case, or abbreviated", function()
    assert.equal("Success!\nx: 1\nx: 2\n", run "(FACT (p 1)) (! (p 2)) (Query (p ?x))")
    assert.equal("Success!\nx: 1\n", run "(! (p 1)) (? (p ?x))")
  end)

  it("take effect in order", function()
    assert.equal("Failure.\nSuccess!\nFailure.\n",
      run "(query (p 1)) (fact (p 1)) (query (p 1)) (retract (p ?_)) (query (p 1))")
  end)

  it("end at exit", function()
    assert.equal("Failure.\n", run "(query (p)) exit (query (p))")
    assert.equal("", run "(EXIT) (query (p))")
    assert.is_false(helpers.kb("exit (fact (p))"):ask "(p)")
  end)

  it("are not relations: a rule cannot change the facts", function()
    local kb = helpers.kb "(fact (p)) (fact (meddle) (or (retract (p)) (fact (q))))"
    assert.is_false(kb:ask "(meddle)")
    assert.is_true(kb:ask "(p) (not (q))")
  end)

  it("have no parameters: $x is a symbol in a program", function()
    assert.same({ x = "$cost" }, helpers.kb("(fact (p $cost))"):first "(p ?x)")
  end)

  it("are syntax errors when they are unknown or malformed", function()
    for program, part in pairs {
      ["(parent a b)"] = "expected a form",
      ["hello"] = "expected a form",
      ["(fact)"] = "needs a relation",
      ["(fact parent a b)"] = "put it in parentheses",
      ["(fact ?x)"] = "not a relation",
      ["(query (p) . ?x)"] = "dotted tail",
      ["(retract (p) (q))"] = "one relation",
      ["(table)"] = "table takes names",
      ["(table (cost min ?))"] = "min or max last",
      ["(load)"] = "one file name",
    } do
      helpers.assert_raises("syntax", part, run, program)
    end
  end)
end)

describe("classic mode", function()
  local function run(program)
    return logic.new { classic = true }:run(program)
  end

  it("folds bare words to lower case", function()
    assert.equal('Success!\nx: abc\nx: "Abc"\n',
      run '(fact (P Abc)) (fact (p "Abc")) (query (p ?X))')
  end)

  it("has no built-in but not, and says Failed.", function()
    assert.equal("Failed.\nSuccess!\n", run "(query (= 1 1)) (query (not (= 1 1)))")
  end)

  it("takes ?_ for an ordinary variable", function()
    assert.equal("Success!\n_: 1\n", run "(fact (p 1 2)) (fact (p 1 1)) (query (p ?_ ?_))")
  end)

  it("stops at depth 20 without a word, where a truncated not succeeds", function()
    local kb = helpers.kb("(fact (n z)) (fact (n (s ?x)) (n ?x)) (fact (loop) (loop))",
      { classic = true })
    assert.same({ 21, true }, { kb:count "(n ?x)" })
    assert.equal("Success!\n", kb:run "(query (not (loop)))")
  end)
end)
