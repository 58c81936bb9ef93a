local gives, raises = require("spec.language.every_way").over()

describe("concat", function()
  it("joins any number of symbols", function()
    gives('(concat door - "way out" ?s)', 's="door-way out"')
    gives("(concat a ?s)", "s=a")
    gives("(concat ?s)", 's=""')
  end)

  it("spells numbers and booleans, and always makes a symbol", function()
    gives("(concat v 1 - 2.5 true ?s)", "s=v1-2.5true")
    gives("(concat 1 2 ?s)", 's="12"')
    gives('(concat "?" x ?s) (symbol ?s)', 's="?x"')
  end)

  it("tests a result that is bound", function()
    gives("(concat a b ab)", "yes")
    gives("(concat a b ba)")
  end)

  it("does not split, and does not join lists", function()
    raises("(concat a ?rest ab)", "unbound", "concat needs a symbol")
    raises("(concat a (b) ?s)", "type", "not (b)")
  end)
end)

describe("starts-with and ends-with", function()
  it("compare bytes, with no patterns", function()
    gives("(starts-with /admin/users /admin/)", "yes")
    gives("(starts-with /home/admin/ /admin/)")
    gives("(ends-with notes.txt .txt)", "yes")
    gives("(ends-with notes-txt .txt)")
    gives('(ends-with "a\\0b" "\\0b")', "yes")
  end)

  for _, name in ipairs { "starts-with", "ends-with" } do
    it(name .. " accepts nothing and everything, but no more", function()
      gives(("(%s abc abc)"):format(name), "yes")
      gives(('(%s abc "")'):format(name), "yes")
      gives(("(%s a aa)"):format(name))
      gives(("(%s 101 1)"):format(name), "yes")
    end)

    it(name .. " needs both its arguments", function()
      raises(("(%s abc ?part)"):format(name), "unbound", name .. " needs a symbol")
      raises(("(%s () a)"):format(name), "type", name .. " needs a symbol")
    end)
  end
end)
