-- An access policy over nested request tables, reloaded while the service runs.
local logic = require "logic"

---@class Policy
---@field kb logic.KB
---@field path string
---@field text? string what the file held when it was last read
local Policy = {}
Policy.__index = Policy

---@param path string
---@return string
local function read_file(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read "*a"
  file:close()
  return text
end

--- Loads the file if it has changed. If the new text is wrong, the old rules stay in force.
---@return boolean is_current
---@return string? reason
function Policy:refresh()
  local succeeded, failure = pcall(function()
    local text = read_file(self.path)
    if text ~= self.text then
      self.kb:load(text, "policy")
      self.text = text
    end
  end)
  return succeeded, failure and tostring(failure)
end

--- A request that makes the rules raise, or run out of steps, is denied.
---@param request table
---@return boolean is_allowed
---@return string? failure for the log
function Policy:allows(request)
  local succeeded, result = pcall(self.kb.ask, self.kb, "(allowed $1)", { logic.ref(request) })
  if not succeeded then
    return false, tostring(result)
  end
  return result
end

---@param path string
---@return Policy
local function open_policy(path)
  local kb = logic.new { steps = 100000, memory = 1024 * 1024 }
  local policy = setmetatable({ kb = kb, path = path }, Policy)
  assert(policy:refresh())
  return policy
end

-- The rest plays the service, and someone who edits a copy of policy.logic meanwhile.
local original = read_file((arg[0]:gsub("%.lua$", ".logic")))
local copy = os.tmpname()

---@param addition string
local function edit(addition)
  local file = assert(io.open(copy, "wb"))
  assert(file:write(original, addition))
  assert(file:close())
end

edit ""
local policy = open_policy(copy)

---@param user table
---@param action string
---@param resource table
local function serve(user, action, resource)
  local is_allowed = policy:allows { user = user, action = action, resource = resource }
  print(("%s %s %s: %s"):format(user.name, action, resource.path, is_allowed and "allow" or "deny"))
end

local editor = { name = "eddie", roles = { "editor" } }
local guide, invoice = { path = "/docs/guide" }, { path = "/billing/7", owner = "olive" }

serve(editor, "read", guide)
serve(editor, "read", invoice)
serve({ name = "olive", roles = {} }, "read", invoice)
serve({ name = "sam", roles = { "admin" }, suspended = true }, "read", guide)
serve({ name = "?name", roles = { "?role" } }, "read", invoice)

edit "(fact (grants editor read /billing/))"
print("reloaded: " .. tostring(policy:refresh()))
serve(editor, "read", invoice)

edit "(fact (grants editor"
print("not reloaded: " .. select(2, policy:refresh()))
serve(editor, "read", invoice)

os.remove(copy)
