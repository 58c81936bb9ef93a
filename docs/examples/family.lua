-- A first program: facts from Lua tables, rules from text, and three ways to ask.
local logic = require "logic"

local kb = logic.new()

kb:fact { "parent", "abraham", "barack" }
kb:fact { "parent", "abraham", "clinton" }
kb:fact { "parent", "fillmore", "abraham" }
kb:fact { "parent", "eisenhower", "fillmore" }

kb:load [[
  (fact (ancestor ?a ?y) (parent ?a ?y))
  (fact (ancestor ?a ?y) (parent ?a ?z) (ancestor ?z ?y))
  (fact (sibling ?x ?y) (parent ?p ?x) (parent ?p ?y) (dif ?x ?y))
]]

for answer in kb:query("(ancestor ?who $child)", { child = "barack" }) do
  print(answer.who .. " is an ancestor of barack")
end

print("barack's sibling: " .. kb:first("(sibling barack ?who)").who)
print("is clinton an ancestor of abraham? " .. tostring(kb:ask "(ancestor clinton abraham)"))
