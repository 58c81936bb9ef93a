local helpers = require "spec.support.helpers"
local answers = helpers.answers

describe("depth-first search", function()
  it("tries facts in the order added, and hypotheses from left to right", function()
    local kb = helpers.kb [[
      (fact (n 2)) (fact (n ?x) (m ?x)) (fact (n 1))
      (fact (m b)) (fact (m a))
    ]]
    assert.same({ "x=2", "x=b", "x=a", "x=1" }, answers(kb, "(n ?x)"))
    assert.same({ "x=b y=b", "x=b y=a", "x=a y=b", "x=a y=a" }, answers(kb, "(m ?x) (m ?y)"))
  end)

  it("gives one answer for each proof", function()
    local kb = helpers.kb "(fact (p a)) (fact (p a)) (fact (q) (p ?_))"
    assert.same({ "x=a", "x=a" }, answers(kb, "(p ?x)"))
    assert.same({ "yes", "yes" }, answers(kb, "(q)"))
  end)

  it("renames a fact's variables at each use", function()
    local kb = helpers.kb "(fact (same ?x ?x))"
    assert.same({ "x=1 y=2" }, answers(kb, "(same ?x 1) (same 2 ?y)"))
  end)

  it("finds no answers for an unknown relation, or a known name of another length", function()
    local kb = helpers.kb "(fact (p a))"
    assert.same({}, answers(kb, "(q a)"))
    assert.same({}, answers(kb, "(p a ?x)"))
  end)

  it("does the occurs check against a conclusion", function()
    local kb = helpers.kb "(fact (wraps ?x (f ?x))) (fact (same ?x ?x))"
    assert.same({}, answers(kb, "(wraps ?y ?y)"))
    assert.same({}, answers(kb, "(same ?y (g ?y))"))
  end)

  it("makes each ?_ a fresh variable, which answers leave out", function()
    local kb = helpers.kb "(fact (p 1 2 3)) (fact (any ?_ ?_))"
    assert.same({ "_z=3" }, answers(kb, "(p ?_ ?_ ?_z)"))
    assert.same({ "yes" }, answers(kb, "(any a b)"))
  end)

  it("takes a bare ? for an ordinary variable", function()
    assert.same({ { [""] = 1 } }, helpers.kb("(fact (p 1 2)) (fact (p 1 1))"):all "(p ? ?)")
  end)
end)

describe("a relation", function()
  local kb = helpers.kb [[
    (fact (plus 1 2 3))
    (fact (times 1 2 2))
    (fact (?anything 1 2 3) (wild ?anything))
    (fact (add 1 2 3))
    (fact (plus 0 3 3))
    (fact (wild plus))
    (fact (7 is prime))
    (fact (?x + ?y = ?z) (number ?x) (is ?z (+ ?x ?y)))
    (fact (total 0))
    (fact (total ?sum ?x . ?terms) (total ?rest . ?terms) (is ?sum (+ ?x ?rest)))
    (fact ((nested name) a))
    (fact (pair . b))
    (fact ())
    (fact (both ?g ?h) ?g ?h)
  ]]

  it("may have a variable for a name, and then keeps the order across relations", function()
    assert.same({ "op=plus", "op=plus", "op=add" }, answers(kb, "(?op 1 2 3)"))
  end)

  it("is proved by conclusions with a variable for a name, in their turn", function()
    assert.same({ "x=1", "x=1", "x=0" }, answers(kb, "(plus ?x ?_ 3)"))
    assert.same({ "z=5" }, answers(kb, "(2 + 3 = ?z)"))
  end)

  it("may begin with a number or a list, or be empty", function()
    assert.same({ "what=prime" }, answers(kb, "(7 is ?what)"))
    assert.same({ "n=name x=a" }, answers(kb, "((nested ?n) ?x)"))
    assert.same({ "yes" }, answers(kb, "()"))
  end)

  it("may have a dotted tail, in a conclusion or in a goal", function()
    assert.same({ "sum=6" }, answers(kb, "(total ?sum 1 2 3)"))
    assert.same({ "rest=(2 2)" }, answers(kb, "(times 1 . ?rest)"))
    assert.same({ "rest=b" }, answers(kb, "(pair . ?rest)"))
  end)

  it("may be a variable that is bound by the time it runs", function()
    assert.same({ "x=2 y=3" }, answers(kb, "(both (times 1 2 ?x) (is ?y (+ ?x 1)))"))
    helpers.assert_raises("unbound", "no value yet", answers, kb, "(both ?g (wild plus))")
    helpers.assert_raises("type", "not a relation", answers, kb, "(both wild plus)")
  end)

  it("may have many arguments", function()
    local wide, other = helpers.range(300), helpers.kb()
    other:fact(wide)
    wide[300] = require("logic").vars.last
    assert.same({ "last=300" }, answers(other, wide))
  end)
end)
