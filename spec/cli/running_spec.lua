local logic = require "logic"
local shell = require "spec.support.shell"

local NAT = "(fact (nat z)) (fact (nat (s ?n)) (nat ?n))"

local function succeeds(stdout, stderr)
  return { stdout = stdout, stderr = stderr or "", status = 0 }
end

describe("the logic command", function()
  it("runs files, -e and standard input in the order given", function()
    shell.with_folder({ ["one.logic"] = "(fact (n 1))" }, function(folder)
      local arguments = { "-e", "(fact (n 0))", folder .. "/one.logic", "-", "-e", "(? (n ?x))" }
      assert.same(succeeds "Success!\nx: 0\nx: 1\nx: 2\n", shell.logic(arguments, "(fact (n 2))"))
    end)
  end)

  it("reads a pipe when it has no files, and shows no prompt", function()
    assert.same(succeeds "Success!\nFailure.\n", shell.logic({}, "(? (< 1 2)) (? (< 2 1))"))
  end)

  it("follows a load relative to the file, with or without .logic", function()
    local files = { ["a/main.logic"] = "(load b/n) (? (n ?x))", ["a/b/n.logic"] = "(! (n 1))" }
    shell.with_folder(files, function(folder)
      assert.same(succeeds "Success!\nx: 1\n", shell.logic { folder .. "/a/main.logic" })
    end)
  end)

  it("runs nothing after exit", function()
    assert.same(succeeds "", shell.logic { "-e", "exit (? (< 1 2))", "no-such-file" })
  end)

  it("prints its version and its help", function()
    assert.same(succeeds("logic " .. logic._VERSION .. "\n"), shell.logic { "--version" })
    assert.matches("^Usage: logic .*%-%-check .*%-%-test ", shell.logic({ "--help" }).stdout)
  end)

  it("stops at --limit, with the search that is named", function()
    local program = "(fact (p ?x) (p ?x)) (fact (p 1)) (? (p ?x))"
    local result = shell.logic { "--limit=1", "--search", "fair", "-e", program }
    assert.same(succeeds "Success!\nx: 1\n", result)
  end)

  it("prints an answer's waiting goals", function()
    assert.same(succeeds "Success!\nx: ?x\n; where (#< ?x 3)\n", shell.logic({}, "(? (#< ?x 3))"))
  end)

  describe("when a query does not end", function()
    for option, amount in pairs { steps = "100000", memory = "1" } do
      it("within its " .. option .. " answers to depth 20, and says so", function()
        local result = shell.logic { "--" .. option, amount, "-e", NAT .. "(? (nat ?x))" }
        assert.equal(21, select(2, result.stdout:gsub("\nx: ", "")))
        assert.equal(
          ("; The search did not end within its %s, so this is to depth 20: to go further, "
            .. "give --depth or --%s, or declare a table.\n"):format(option, option),
          result.stdout:match("[^\n]*\n$")
        )
        assert.same({ "", 0 }, { result.stderr, result.status })
      end)
    end

    it("says what --depth cut off", function()
      local remark = "; Goals deeper than 1 were not tried: to go further, raise --depth.\n"
      local result = shell.logic { "--depth", "1", "-e", NAT .. "(? (nat ?x))" }
      assert.same(succeeds("Success!\nx: z\nx: (s z)\n" .. remark), result)
    end)

    it("gives the error with --depth none", function()
      local result = shell.logic { "--depth=none", "--steps=1000", "-e", "(! (p) (p)) (? (p))" }
      assert.matches("^%-e:1:1: the search took more than 1000 steps, in the rule", result.stderr)
      assert.same({ "", 1 }, { result.stdout, result.status })
    end)
  end)

  it("never truncates a query that ends, however deep", function()
    local program = "(! (down 0)) (! (down ?n) (> ?n 0) (is ?m (- ?n 1)) (down ?m)) (? (down 9999))"
    assert.same(succeeds "Success!\n", shell.logic { "-e", program })
  end)

  it("with --classic folds case, says Failed. and makes no remarks", function()
    local program = "(! (P A)) (? (p ?X)) (! (spin) (spin)) (? (spin)) (? (not (spin)))"
    local result = shell.logic { "--classic", "-e", program }
    assert.same(succeeds "Success!\nx: a\nFailed.\nSuccess!\n", result)
  end)

  describe("on standard error", function()
    it("hints, once, that a query failed on an unknown relation", function()
      local program = "(fact (parent a b))\n(? (parnet a ?x))\n(? (parnet b ?x))\n(? (parent a))"
      local hints = "stdin:2: hint: unknown relation parnet: did you mean parent?\n"
        .. "stdin:4: hint: parent takes 2 arguments, not 1\n"
      assert.same(succeeds(("Failure.\n"):rep(3), hints), shell.logic({}, program))
    end)

    it("hints at the rule that calls one, but not from inside a not", function()
      local program = "(fact (p) (not (banned)) (zork))\n(? (p))"
      local hint = "stdin:1: hint: unknown relation zork\n"
      assert.same(succeeds("Failure.\n", hint), shell.logic({}, program))
    end)

    it("warns of look-alike names, in facts and in a query that failed", function()
      local program = "(fact (is-a rex dog))\n(fact (is\226\128\144a tom cat))\n(? (is-a Rex ?x))"
      local warnings = "stdin:2: warning: is\226\128\144a and is-a at stdin:1 differ only in "
        .. "a look-alike character (U+2010)\n"
        .. "stdin:3: warning: Rex and rex at stdin:1 differ only in letter case\n"
      assert.same(succeeds("Failure.\n", warnings), shell.logic({}, program))
    end)
  end)

  it("asks for y or n to blame, until it gets one", function()
    local result = shell.logic({ "-e", "(fact (p) (q))\n(fact (q)) (blame (p))" }, "n\neh\nYes\n")
    assert.same(succeeds [[
Is (p) true? [y/n] n
Is (q) true? [y/n] eh
Please answer y or n, or press Ctrl-C to stop: Yes
The rule at -e:1 is wrong, as it leads from what is true to what is false:
  (p)
    (q)
]], result)
  end)
end)
