local gives = require("spec.language.every_way").over()

describe("=", function()
  it("unifies in both directions, inside lists and their tails", function()
    gives("(= (?x b . ?rest) (a ?y c d))", "rest=(c d) x=a y=b")
    gives("(= ?x ?y) (= ?y 1)", "x=1 y=1")
    gives("(= (?x ?x) (a b))")
    gives("(= (a) (a b))")
  end)

  it("does no arithmetic, and tells a number from its spelling", function()
    gives("(= 3 (+ 1 2))")
    gives('(= 12 "12")')
    gives('(= true "true")')
    gives("(= 2 2.0)", "yes")
  end)

  it("never makes a term that contains itself", function()
    gives("(= ?x (f ?x))")
    gives("(= ?x (a . ?x))")
    gives("(= (?x ?y) ((f ?y) (g ?x)))")
    gives("(= ?y (g ?x)) (= ?z (h ?y)) (= ?x (f ?z))")
  end)
end)

describe("the type tests", function()
  local samples = { "1", "1.5", "9223372036854775807", "a", '"1"', "true", "()", "(a b)",
    "(a . b)", "(a . ?_)", "(?_)", "?_" }

  local function accepts(test, ...)
    local accepted = {}
    for _, sample in ipairs { ... } do
      accepted[sample] = "yes"
    end
    for _, sample in ipairs(samples) do
      local goal = ("(%s %s)"):format(test, sample)
      if accepted[sample] then
        gives(goal, "yes")
      else
        gives(goal)
      end
    end
  end

  it("number accepts integers and floats", function()
    accepts("number", "1", "1.5", "9223372036854775807")
  end)

  it("integer accepts whole numbers however they were written", function()
    accepts("integer", "1", "9223372036854775807")
    gives("(integer 1e3)", "yes")
  end)

  it("symbol accepts neither booleans nor the empty list", function()
    accepts("symbol", "a", '"1"')
  end)

  it("list accepts only lists that end", function()
    accepts("list", "()", "(a b)", "(?_)")
  end)

  it("var accepts a variable until it is bound", function()
    accepts("var", "?_")
    gives("(var ?x) (= ?x 1)", "x=1")
    gives("(= ?x 1) (var ?x)")
  end)

  it("ground accepts terms with no unbound variable", function()
    accepts("ground", "1", "1.5", "9223372036854775807", "a", '"1"', "true", "()", "(a b)",
      "(a . b)")
  end)

  it("ground forgets what backtracking has undone", function()
    gives("(= ?t (f ?x)) (or (= ?x 1) (and)) (ground ?t)", "t=(f 1) x=1")
  end)
end)
