-- A config validator that lists every violation: each rule describes one way to be wrong.
local logic = require "logic"

local kb = logic.new()

kb:generator("entry", "+--", pairs)

kb:load([[
  (fact (service ?config ?name ?service)
        (get ?config services ?services) (entry ?services ?name ?service))

  (fact (needs ?config ?name ?other)
        (service ?config ?name ?service) (get ?service needs ?others) (member ?other ?others))

  (table depends)
  (fact (depends ?config ?a ?b) (needs ?config ?a ?b))
  (fact (depends ?config ?a ?c) (depends ?config ?a ?b) (needs ?config ?b ?c))

  (fact (required image))
  (fact (required port))

  (fact (violation ?config ?name (lacks ?key))
        (service ?config ?name ?service) (required ?key) (not (get ?service ?key ?_)))

  (fact (violation ?config ?name (has the invalid port ?port))
        (service ?config ?name ?service) (get ?service port ?port) (not (between 1 65535 ?port)))

  (fact (violation ?config ?name (shares port ?port with ?other))
        (dif ?name ?other)
        (service ?config ?name ?service) (get ?service port ?port)
        (service ?config ?other ?rival) (get ?rival port ?port))

  (fact (violation ?config ?name (needs the unknown service ?other))
        (needs ?config ?name ?other) (not (service ?config ?other ?_)))

  (fact (violation ?config ?name (depends on itself))
        (depends ?config ?name ?name))
]], "schema")

---@param config table
---@return string[] violations in alphabetical order
local function validate(config)
  -- The table of dependencies was read from Lua, and the config may have changed since.
  kb:invalidate()
  local violations = {}
  for answer in kb:query("(violation $1 ?name ?words)", { logic.ref(config) }) do
    violations[#violations + 1] = answer.name .. " " .. logic.show(answer.words):sub(2, -2)
  end
  table.sort(violations)
  return violations
end

local config = {
  services = {
    web = { image = "web:3", port = 8080, needs = { "api", "cdn" } },
    api = { image = "api:1", port = 8080, needs = { "store" } },
    store = { port = "5432", needs = { "api" } },
  },
}
print(table.concat(validate(config), "\n"))

config.services.web.needs = { "api" }
config.services.api.port = 8081
config.services.store = { image = "store:9", port = 5432 }
print(("after the repairs: %d violations"):format(#validate(config)))
