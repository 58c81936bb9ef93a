-- What needs no knowledge base of the scenario's.
local logic = require "logic"

local x, y = logic.vars.x, logic.vars.y

local function nested(depth)
  return depth == 0 and "core" or { nested(depth - 1) }
end

local DEEP = nested(30)

return {
  {
    name = "logic.new",
    act = function()
      return logic.new({ classic = true, steps = 100 }):stats().facts
    end,
    gives = "0",
  },
  {
    name = "logic.parse",
    act = function()
      return logic.parse [[(a-symbol-of-some-length "b\tc" 1.5 'd ?v 4611686018427387904 . ?w)]]
    end,
    gives = "(a-symbol-of-some-length b\tc 1.5 (quote d) ?v 4611686018427387904 tail=?w)",
  },
  {
    name = "logic.show",
    act = function()
      return logic.show(logic.cons("two words", DEEP, logic.list { 1, n = 1 }, logic.var "rest"))
    end,
    gives = '("two words" ' .. ("("):rep(30) .. "core" .. (")"):rep(30) .. " (1) . ?rest)",
  },
  {
    name = "logic.unify",
    act = function()
      return logic.unify({ x, { y, 2 } }, { { y }, { 1, 2 } })
    end,
    gives = "(x=(1) y=1)",
  },
  {
    name = "logic.match",
    act = function()
      return logic.match({ x, x }, { { y }, { y } })
    end,
    gives = "(x=(?y))",
  },
  {
    name = "logic.substitute",
    act = function()
      return logic.substitute({ x, y }, { x = DEEP, y = x })
    end,
    gives = "(" .. ("("):rep(30) .. "core" .. (")"):rep(30) .. " ?x)",
  },
}
