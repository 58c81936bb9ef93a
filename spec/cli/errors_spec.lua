local shell = require "spec.support.shell"

local function fails(stderr, stdout)
  return { stdout = stdout or "", stderr = stderr, status = 1 }
end

describe("the logic command", function()
  it("shows an error's line and a caret, goes on at the next form, and exits 1", function()
    local program = "(fact (p 1))\n\t(? (p \195\169)) (? (is ?x (/ 1 0)))\n(? (p ?x))"
    local result = shell.logic({}, program)
    assert.matches("^stdin:2:12: [^\n]*zero[^\n]*\n", result.stderr)
    assert.equal(
      "  \t(? (p \195\169)) (? (is ?x (/ 1 0)))\n  \t          ^\n",
      result.stderr:match("\n(.*)")
    )
    assert.same({ "Failure.\nSuccess!\nx: 1\n", 1 }, { result.stdout, result.status })
  end)

  it("points at the form that was left open", function()
    local result = shell.logic({}, "(fact (p 1))\r\n(fact (p 2)\r\n")
    assert.matches("^stdin:2:1: unclosed [^\n]*\n  %(fact %(p 2%)\n  ^\n$", result.stderr)
  end)

  it("quotes the rule at fault from the file that it is in", function()
    shell.with_folder({ rules = "\n  (fact (p) (> a 1))" }, function(folder)
      local stderr = shell.logic({ folder .. "/rules", "-e", "(? (p))" }).stderr
      assert.equal(folder .. "/rules:2:3:", stderr:match("^%S*"))
      assert.equal("    (fact (p) (> a 1))\n    ^\n", stderr:match("\n(.*)"))
    end)
  end)

  it("names a missing file and a directory, and runs the rest", function()
    assert.same(
      fails(
        "logic: cannot read no-such: No such file or directory\n"
          .. "logic: cannot read spec: Is a directory\n",
        "Success!\n"
      ),
      shell.logic { "no-such", "spec", "-e", "(? (< 1 2))" }
    )
  end)

  it("names the chain by which a file loads itself", function()
    shell.with_folder({ a = "(load b)", b = "(load a)" }, function(folder)
      local message = ("@/b:1:1: @/a loads itself: @/a -> @/b -> @/a\n"):gsub("@", folder)
      assert.same(fails(message .. "  (load a)\n  ^\n"), shell.logic { folder .. "/a" })
    end)
  end)

  it("says that the disk is full", function()
    local result = shell.run(shell.LOGIC .. " -e '(? (< 1 2))' >/dev/full")
    assert.same(fails "logic: cannot write the output: No space left on device\n", result)
  end)

  it("stops an endless query when its pipe is closed", function()
    local endless = " --depth none -e '(? (between 1 1e15 ?x))'"
    local result = shell.run(("(%s %s; echo $? >&2) | head -n 1"):format(shell.LOGIC, endless))
    assert.same({ "Success!\n", "logic: cannot write the output: Broken pipe\n1\n" }, {
      result.stdout,
      result.stderr,
    })
  end)

  it("says that blame has nobody to ask once the input has ended", function()
    local result = shell.logic({}, "(fact (p)) (blame (p))")
    assert.matches("^stdin:1:12: %(blame %.%.%.%) needs a y or an n", result.stderr)
    assert.equal(1, result.status)
  end)

  for words, complaint in pairs {
    ["--deep"] = "unknown option --deep",
    ["--depth"] = "--depth takes a value",
    ["--depth -1"] = "--depth takes a whole number from 0 up, or none, not -1",
    ["--memory lots"] = "--memory takes a whole number from 1 up, not lots",
    ["--search wide"] = "--search takes depth-first, fair or bottom-up, not wide",
  } do
    it("exits 2 for " .. words, function()
      local stderr = ("logic: %s\nTry logic --help.\n"):format(complaint)
      local result = shell.run(shell.LOGIC .. " " .. words)
      assert.same({ stdout = "", stderr = stderr, status = 2 }, result)
    end)
  end
end)
