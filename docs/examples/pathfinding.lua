-- Cheapest routes on a map full of cycles, kept up to date as the map changes.
local logic = require "logic"

local kb = logic.new()

kb:load([[
  (fact (step ?a ?b ?hours) (or (road ?a ?b ?hours) (road ?b ?a ?hours)) (not (closed ?b)))

  ; Lists are ranked by their first element, so the least (hours . route) is a cheapest route.
  ; The route is kept backwards, since a list grows at its front.
  (table (best ? ? min))
  (fact (best ?from ?from (0 ?from)))
  (fact (best ?from ?to (?hours ?to . ?before))
        (best ?from ?via (?so-far . ?before))
        (step ?via ?to ?more)
        (is ?hours (+ ?so-far ?more)))

  (fact (route ?from ?to ?hours ?places)
        (best ?from ?to (?hours . ?backwards))
        (reverse ?backwards ?places))
]], "routes")

for _, road in ipairs {
  { "village", "bridge", 2 },
  { "village", "forest", 3 },
  { "bridge", "forest", 2 },
  { "bridge", "castle", 3 },
  { "forest", "pass", 4 },
  { "pass", "castle", 2 },
} do
  kb:fact("(road $1 $2 $3)", road)
end

---@param from string
---@param to string
---@return string
local function directions(from, to)
  local route = kb:first("(route $1 $2 ?hours ?places)", { from, to })
  if not route then
    return ("no way from %s to %s"):format(from, to)
  end
  return ("%s (%d hours)"):format(table.concat(route.places, " > "), route.hours)
end

print(directions("village", "castle"))

kb:fact { "closed", "bridge" }
print(directions("village", "castle"))

print(kb:suppose(function()
  kb:fact { "closed", "pass" }
  return directions("village", "castle")
end))

kb:retract { "closed", "bridge" }
print(directions("castle", "forest"))
