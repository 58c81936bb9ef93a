local helpers = require "spec.support.helpers"
local logic = require "logic"
local answers = helpers.answers

describe("kb:generator", function()
  local kb
  before_each(function()
    kb = logic.new()
    kb:generator("item", "+--", ipairs)
    kb:generator("word", "+-", function(text) return text:gmatch "%a+" end)
  end)

  it("gives an answer for each round of the iterator", function()
    assert.same({ "i=1 x=a", "i=2 x=b" }, answers(kb, "(item (a b) ?i ?x)"))
    assert.same({ "w=to", "w=be" }, answers(kb, '(word "to be" ?w)'))
    assert.same({}, answers(kb, "(item () ?i ?x)"))
  end)

  it("skips the rounds that do not unify", function()
    assert.same({ "i=1", "i=3" }, answers(kb, "(item (a b a) ?i a)"))
  end)

  it("starts afresh at each call", function()
    assert.same({ "v=a w=c", "v=a w=d", "v=b w=c", "v=b w=d" },
      answers(kb, '(word "a b" ?v) (word "c d" ?w)'))
  end)

  it("is lazy, so it may be endless", function()
    kb:generator("natural", "-", function()
      return function(_, n) return n + 1 end, nil, 0
    end)
    assert.same({ n = 4 }, kb:first "(natural ?n) (> ?n 3)")
    helpers.assert_raises("steps", "steps", kb.ask, kb, "(natural 0)", nil, { steps = 10000 })
  end)

  it("has no answers if the function returns nil, and raises if it is no iterator", function()
    kb:generator("given", "+-", function(value) return value ~= "nothing" and value or nil end)
    assert.same({}, answers(kb, "(given nothing ?x)"))
    helpers.assert_raises("type", "iterator", kb.ask, kb, "(given (a b) ?x)")
  end)

  it("passes on an error from the iterator", function()
    kb:generator("broken", "-", function() return error, "worn out", 0 end)
    assert.equal("worn out", helpers.failure(kb.ask, kb, "(broken ?x)"))
  end)
end)

if helpers.has_closing_values then
  describe("a generator's closing value", function()
    local kb, log
    before_each(function()
      kb, log = logic.new(), {}
      kb:generator("open", "+-", function(name)
        local closer = setmetatable({}, { __close = function() log[#log + 1] = name end })
        return function(_, n) return n < 2 and n + 1 or nil end, nil, 0, closer
      end)
      kb:define("note", "+", function(text)
        log[#log + 1] = text
        return true
      end)
    end)

    it("is closed when the generator runs out", function()
      kb:count "(or (and (open a ?x) (note ?x)) (note after))"
      assert.same({ 1, 2, "a", "after" }, log)
    end)

    it("is closed as soon as once, if or not leaves it", function()
      kb:ask "(once (open a ?_)) (note 1) (if (open b ?_) (note 2))"
      kb:ask "(not (not (open c ?_))) (note 3)"
      assert.same({ "a", 1, "b", 2, "c", 3 }, log)
    end)

    it("is closed when the query stops early, innermost first", function()
      kb:first "(open outer ?x) (open inner ?y)"
      kb:all("(open limited ?x)", nil, { limit = 1 })
      assert.same({ "inner", "outer", "limited" }, log)
    end)

    it("is closed by q:close and by break", function()
      local query = kb:query "(open closed ?x)"
      query:next()
      assert.same({}, log)
      query:close()
      for answer in kb:query "(open broken ?x)" do
        if answer.x == 1 then
          break
        end
      end
      assert.same({ "closed", "broken" }, log)
    end)

    it("is closed when the search raises", function()
      helpers.assert_raises("type", "not a number", kb.ask, kb, "(open a ?x) (< ?x b)")
      assert.same({ "a" }, log)
    end)

    it("is closed when a dropped query is collected", function()
      kb:query("(open dropped ?x)"):next()
      helpers.collect()
      assert.same({ "dropped" }, log)
    end)
  end)
end
