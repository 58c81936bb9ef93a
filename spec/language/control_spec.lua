local gives, raises = require("spec.language.every_way").over [[
  (fact (n 1)) (fact (n 2)) (fact (n 3))
  (fact (odd 1)) (fact (odd 3))
]]

describe("not", function()
  it("holds once when its goal has no proof", function()
    gives("(not (n 4))", "yes")
    gives("(not (n 1))")
    gives("(not (unknown))", "yes")
    gives("(n ?x) (not (odd ?x))", "x=2")
  end)

  it("is also written ~", function()
    gives("(n ?x) (~ (odd ?x))", "x=2")
  end)

  it("negates the conjunction of its goals", function()
    gives("(n ?x) (not (odd ?x) (> ?x 1))", "x=1", "x=2")
    gives("(not)")
  end)

  it("binds nothing", function()
    gives("(not (not (n ?x)))", "x=?x")
    gives("(not (odd ?x)) (n ?x)")
  end)

  it("refuses a goal that is no relation", function()
    raises("(not a)", "type", "not a relation")
    raises("(not ?g)", "unbound", "no value yet")
  end)
end)

describe("and", function()
  it("proves its goals from left to right", function()
    gives("(and (odd ?x) (odd ?y))", "x=1 y=1", "x=1 y=3", "x=3 y=1", "x=3 y=3")
    gives("(and (n 1) (n 4))")
  end)

  it("holds with no goals", function()
    gives("(and)", "yes")
  end)
end)

describe("or", function()
  it("gives the answers of each goal in turn, duplicates too", function()
    gives("(or (odd ?x) (unknown) (n ?x))", "x=1", "x=3", "x=1", "x=2", "x=3")
  end)

  it("undoes one branch's bindings before the next", function()
    gives("(or (= ?x a) (= ?y b))", "x=a y=?y", "x=?x y=b")
  end)

  it("fails with no goals", function()
    gives("(or)")
  end)
end)

describe("if", function()
  it("commits to the test's first proof, and keeps every answer of the branch", function()
    gives("(if (n ?x) (odd ?y) (= ?y none))", "x=1 y=1", "x=1 y=3")
  end)

  it("tries neither another proof nor the else when the then fails", function()
    gives("(if (n ?x) (> ?x 1) (and))")
  end)

  it("takes the else, with the test's bindings undone, when the test fails", function()
    gives("(if (and (n ?x) (> ?x 5)) (= ?y big) (odd ?y))", "x=?x y=1", "x=?x y=3")
  end)

  it("holds with no else when the test fails", function()
    gives("(n ?x) (if (odd ?x) (> ?x 1))", "x=2", "x=3")
  end)

  it("nests, and leaves earlier choices alone", function()
    gives("(n ?x) (if (< ?x 2) (= ?y low) (if (< ?x 3) (= ?y mid) (= ?y top)))",
      "x=1 y=low", "x=2 y=mid", "x=3 y=top")
  end)
end)

describe("once", function()
  it("keeps the first proof of all its goals together", function()
    gives("(once (n ?x) (> ?x 1))", "x=2")
    gives("(once (n 4))")
    gives("(once)", "yes")
  end)

  it("leaves the choices around it alone", function()
    gives("(odd ?x) (once (n ?y)) (odd ?z)",
      "x=1 y=1 z=1", "x=1 y=1 z=3", "x=3 y=1 z=1", "x=3 y=1 z=3")
  end)
end)

describe("forall", function()
  it("holds when every answer passes the test, and binds nothing", function()
    gives("(forall (odd ?x) (n ?x))", "x=?x")
    gives("(forall (n ?x) (odd ?x))")
  end)

  it("holds when there are no answers", function()
    gives("(forall (unknown) (n 4))", "yes")
  end)
end)
