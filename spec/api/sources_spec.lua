local helpers = require "spec.support.helpers"
local logic = require "logic"
local shell = require "spec.support.shell"

local kb
local function values()
  return kb:first("(findall ?x (p ?x) ?l)").l
end

describe("kb:load", function()
  before_each(function()
    kb = logic.new()
  end)

  it("applies facts and retractions, and skips queries", function()
    kb:load "(fact (p 1)) (fact (p 2)) (query (< a b)) (why (p 1)) (retract (p 1))"
    assert.same({ 2 }, values())
  end)

  it("adds nothing when the text has a syntax error, and says where that is", function()
    local failure = helpers.assert_raises("syntax", "dot", kb.load, kb,
      "(fact (p 1))\n(fact (p . 2 3))", "rules.logic")
    assert.same({ "rules.logic", 2, 14 }, { failure.source, failure.line, failure.column })
    assert.equal("", kb:dump())
  end)

  it("replaces what a name gave before, and nothing else", function()
    kb:load("(fact (p old)) (fact (p same))", "rules")
    kb:fact "(p same)"
    kb:load("(fact (p other))", "other")
    kb:load("(fact (p new))", "rules")
    assert.same({ "same", "other", "new" }, values())
  end)

  it("adds to what is there when it has no name", function()
    kb:load "(fact (p 1))"
    kb:load "(fact (p 1))"
    assert.same({ 1, 1 }, values())
  end)

  it("leaves the old rules in force when a reload fails", function()
    kb:load("(fact (p ?x) (q ?x)) (fact (q 1))", "rules")
    helpers.assert_raises("syntax", "unclosed", kb.load, kb, "(fact (p 2)) (fact (", "rules")
    helpers.assert_raises("usage", "reserved", kb.load, kb, "(fact (p 2)) (fact (not))", "rules")
    assert.same({ 1 }, values())
  end)

  it("leaves an open query with the old rules", function()
    kb:load("(fact (p ?x) (member ?x (1 2)) (ok)) (fact (ok))", "rules")
    local query = kb:query "(p ?x)"
    query:next()
    kb:load("(fact (p new))", "rules")
    assert.same({ "x=2" }, helpers.drain(query))
  end)

  it("reads no files", function()
    helpers.assert_raises("usage", "loadfile", kb.load, kb, "(fact (p 1)) (load other)")
    assert.same({}, values())
  end)

  it("is undone by unload, table declarations too, but not its retractions", function()
    kb:load "(fact (p 1)) (fact (p 2)) (fact (p 2))"
    kb:load("(table p) (retract (p 1)) (fact (p 3))", "extra")
    kb:unload "extra"
    kb:unload "never loaded"
    assert.same({ 2, 2 }, values())
  end)
end)

describe("kb:loadfile", function()
  local FILES = {
    ["main.logic"] = '(fact (p main)) (load "lib/a.logic")',
    ["second.logic"] = "(load lib/b)",
    ["lib/a.logic"] = "(fact (p a)) (load b)",
    ["lib/b.logic"] = "(fact (p b))",
  }

  local function it_with_files(sentence, check)
    it(sentence, function()
      kb = logic.new()
      shell.with_folder(FILES, function(folder)
        kb:loadfile(folder .. "/main.logic")
        check(folder)
      end)
    end)
  end

  it_with_files("follows load relative to the file, with or without .logic", function()
    assert.same({ "main", "a", "b" }, values())
  end)

  it_with_files("replaces the file's facts, and those of files it no longer loads", function(folder)
    shell.write(folder .. "/lib/a.logic", "(fact (p edited))")
    kb:loadfile(folder .. "/main.logic")
    assert.same({ "main", "edited" }, values())
  end)

  it_with_files("keeps a loaded file once, until its last loader goes", function(folder)
    kb:loadfile(folder .. "/second.logic")
    assert.same({ "main", "a", "b" }, values())
    kb:unload(folder .. "/main.logic")
    assert.same({ "b" }, values())
    kb:unload(folder .. "/second.logic")
    assert.same({}, values())
  end)

  it_with_files("keeps a file that was also loaded for its own sake", function(folder)
    kb:loadfile(folder .. "/lib/b.logic")
    kb:unload(folder .. "/main.logic")
    assert.same({ "b" }, values())
  end)

  it_with_files("knows a file by any spelling of its path", function(folder)
    kb:loadfile(folder .. "/./second.logic")
    kb:loadfile(folder .. "/./lib/b.logic")
    assert.same({ "main", "a", "b" }, values())
  end)

  it_with_files("changes nothing when a loaded file is broken, and names it", function(folder)
    local main, broken = folder .. "/main.logic", folder .. "/lib/b.logic"
    shell.write(broken, "(fact (p new))\n )")
    local failure = helpers.assert_raises("syntax", "stray", kb.loadfile, kb, main)
    assert.same({ broken, 2, 2 }, { failure.source, failure.line, failure.column })
    assert.same({ "main", "a", "b" }, values())
  end)

  it_with_files("explains a missing file, a folder and a file that loads itself", function(folder)
    helpers.assert_raises("io", "No such file", kb.loadfile, kb, folder .. "/absent.logic")
    helpers.assert_raises("io", "directory", kb.loadfile, kb, folder .. "/lib")
    shell.write(folder .. "/lib/b.logic", "(load ../main)")
    helpers.assert_raises("io", "loads itself", kb.loadfile, kb, folder .. "/main.logic")
    assert.same({ "main", "a", "b" }, values())
  end)
end)
