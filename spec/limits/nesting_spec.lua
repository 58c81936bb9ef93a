local capped = require "spec.limits.capped"

describe("nesting", function()
  describe("in text", function()
    for _, opener in ipairs { "(", "[", "'", "(a . " } do
      it(("is an error at 1,000,000 of %s wherever text is read"):format(opener), function()
        assert.equal("nesting nesting nesting nesting nesting", capped(function(logic, unit)
          local kb, text = logic.new(), unit:rep(1000000)
          local function kind(...)
            return select(2, pcall(...)).kind
          end
          return kind(logic.parse, text), kind(kb.load, kb, text), kind(kb.run, kb, text),
            kind(kb.ask, kb, text), kind(kb.fact, kb, text)
        end, opener))
      end)
    end

    local function read_and_show(logic, depth)
      local text = ("("):rep(tonumber(depth)) .. "a" .. (")"):rep(tonumber(depth))
      return logic.show(logic.parse(text)) == text
    end

    it("reads and prints at 100,000 levels", function()
      assert.equal("true", capped(read_and_show, 100000))
    end)

    it("is an error at 100,001 levels", function()
      assert.equal("nesting error", capped(read_and_show, 100001))
    end)
  end)

  describe("in tables", function()
    local function store_and_reload(logic, depth)
      local relation = { "a" }
      for _ = 2, tonumber(depth) do
        relation = { "a", relation }
      end
      local kb, copy = logic.new(), logic.new()
      kb:fact(relation)
      copy:load(kb:dump())
      return copy:ask(relation), copy:retract(relation)
    end

    it("is stored, dumped, loaded, found and retracted at 100,000 levels", function()
      assert.equal("true 1", capped(store_and_reload, 100000))
    end)

    it("is an error at 100,001 levels", function()
      assert.equal("nesting error", capped(store_and_reload, 100001))
    end)

    for _, length in ipairs { 1, 2, 25, 1000 } do
      it(("is a type error in a ring of %d"):format(length), function()
        assert.equal("type type type", capped(function(logic, count)
          local first = {}
          local last = first
          for _ = 2, tonumber(count) do
            last = { "link", last }
          end
          first[1], first[2] = "link", last
          local kb = logic.new()
          return select(2, pcall(kb.fact, kb, first)).kind,
            select(2, pcall(kb.ask, kb, "(p $1)", { first })).kind,
            select(2, pcall(logic.show, first)).kind
        end, length))
      end)
    end

    it("is a type error when a list is its own tail", function()
      assert.equal("type error", capped(function(logic)
        local list = { 1 }
        list.tail = list
        return logic.show(list)
      end))
    end)

    it("is no error when a table that contains itself is an object", function()
      assert.equal("true", capped(function(logic)
        local ring = {}
        ring[1] = ring
        return logic.new():first("(= ?x $1)", { logic.ref(ring) }).x == ring
      end))
    end)
  end)

  for _, search in ipairs { "depth-first", "fair", "bottom-up" } do
    describe("at 90,000 levels in " .. search .. " search", function()
      local function solve(logic, how, hypothesis, opener, core)
        local nest = opener:rep(90000) .. core .. (")"):rep(90000)
        local kb = logic.new { search = how }
        kb:fact("(deep ?x) " .. hypothesis:format(nest, nest))
        return logic.show(kb:first "(deep ?x)".x)
      end

      it("unifies lists", function()
        assert.equal("1", capped(solve, search, "(= (1 %s) (?x %s))", "(", "?x"))
      end)

      it("proves ands", function()
        assert.equal("1", capped(solve, search, "%s", "(and ", "(= ?x 1)"))
      end)

      it("evaluates sums", function()
        assert.equal("90000", capped(solve, search, "(is ?x %s)", "(+ 1 ", "0"))
      end)
    end)
  end

  it("has no limit in what rules build and return", function()
    assert.equal("300000", capped(function(logic)
      local kb = logic.new()
      kb:load "(fact (wrap 0 a)) (fact (wrap ?n (?t)) (> ?n 0) (is ?m (- ?n 1)) (wrap ?m ?t))"
      local term, depth = kb:first "(wrap 300000 ?t)".t, 0
      while term ~= "a" do
        term, depth = term[1], depth + 1
      end
      return depth
    end))
  end)
end)

describe("Lua predicates that run queries", function()
  local function descend(logic, levels)
    local kb = logic.new()
    kb:define("down", "+", function(level)
      return level == 1 or kb:ask("(down $1)", { level - 1 })
    end)
    return kb:ask("(down $1)", { tonumber(levels) })
  end

  it("nest 150 deep", function()
    assert.equal("true", capped(descend, 150))
  end)

  it("are a nesting error at 151", function()
    assert.equal("nesting error", capped(descend, 151))
  end)
end)
