local shell = require "spec.support.shell"

describe("logic --check", function()
  it("runs no query, warns of rules and queries, and exits 1", function()
    assert.same({
      stdout = "",
      stderr = "stdin:1: warning: ?y is used only once: if any value will do, write ?_y\n"
        .. "stdin:2: warning: p takes 2 arguments, not 1\n",
      status = 1,
    }, shell.logic({ "--check" }, "(fact (p ?x ?y) (number ?x))\n(? (p 1)) (why (p 1 2))"))
  end)

  it("says nothing of a correct program", function()
    local result = shell.logic { "--check", "spec/cases/lecture-dogs.logic" }
    assert.same({ stdout = "", stderr = "", status = 0 }, result)
  end)
end)

describe("logic --test", function()
  local FACTS = '(fact (n 1 a)) (fact (n 2 "b;  c"))\n'

  it("passes answers in any order and spacing, on one comment line or several", function()
    local result = shell.logic({ "--test" }, FACTS .. [[
(query (n ?x ?y))
; expect Success! ; x: 2   y: "b;  c" ; x: 1 y: a
(query (n ?x ?_)) ; expect Success!
; the order does not matter
; expect x: 2
; expect x: 1
(query (n 3 ?_))
; expect Failed.
(query (#< ?x 3))
; expect Success! ; x: ?x ; where (#< ?x 3)
(query (n 1 a))]])
    assert.same({ stdout = "4 passed, 0 failed\n", stderr = "", status = 0 }, result)
  end)

  it("shows what is missing and what is unexpected, and exits 1", function()
    local program = "(query\r\n  (n ?x ?_))\r\n; expect Success! ; x: 1 ; x: 1 ; x: 3\r\n"
    assert.same({
      stdout = [[
stdin:2: (query (n ?x ?_))
  missing:    x: 1
  missing:    x: 3
  unexpected: x: 2
0 passed, 1 failed
]],
      stderr = "",
      status = 1,
    }, shell.logic({ "--test" }, FACTS .. program))
  end)

  it("counts a query that raises as failed", function()
    local result = shell.logic({ "--test" }, "(? (> a 1)) ; expect Failure.")
    assert.same({ "0 passed, 1 failed\n", 1 }, { result.stdout, result.status })
  end)

  it("warns if there is nothing to test", function()
    local stderr = shell.logic({ "--test" }, FACTS).stderr
    assert.equal('logic: warning: no query has a "; expect" comment after it\n', stderr)
  end)
end)

describe("logic -i", function()
  it("takes forms over several lines, and numbers all the lines typed", function()
    local typed = "(fact (p\n1)) (? (p\n?x))\n)\n(why (p 1))\nexit\n(? (p 1))"
    local result = shell.logic({ "-i" }, typed)
    assert.equal(
      "logic> ...... ...... Success!\nx: 1\nlogic> logic> (p 1)  ; fact at prompt:1\nlogic> ",
      result.stdout
    )
    assert.matches("^prompt:4:1: [^\n]*\n  %)\n  ^\n$", result.stderr)
  end)

  it("reports a form that is still open when the input ends", function()
    local result = shell.logic({ "-load", "spec/cases/lecture-dogs.logic" }, "(? (p")
    assert.matches("^prompt:1:1: unclosed ", result.stderr)
    assert.equal(1, result.status)
  end)
end)
