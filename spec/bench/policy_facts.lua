-- The facts of programs/policy: trees of roles and folders, users, grants and requests.
local ROLES, FOLDERS, DOCUMENTS, GRANTS_A_ROLE, REQUESTS = 50, 127, 1000, 6, 120
local ACTIONS = { "read", "write", "share" }

local function emit_users(emit, users)
  for user = 1, users do emit { "user", "user" .. user } end
  for user = 20, users, 20 do emit { "suspended", "user" .. user } end
  for user = 1, users do
    emit { "has-role", "user" .. user, "role" .. user % ROLES + 1 }
    if user % 4 == 0 then emit { "has-role", "user" .. user, "role" .. user * 7 % ROLES + 1 } end
  end
end

---Users repeat their roles every hundred, so the requests granted are in proportion to the users.
---@param emit fun(row: table)
---@param users? integer
return function(emit, users)
  emit_users(emit, users or 1000)
  for role = 2, ROLES do emit { "inherits", "role" .. role, "role" .. role // 2 } end
  for folder = 2, FOLDERS do emit { "inside", "folder" .. folder, "folder" .. folder // 2 } end
  for document = 1, DOCUMENTS do
    emit { "inside", "document" .. document, "folder" .. document * 37 % FOLDERS + 1 }
  end
  for role = 1, ROLES do
    for grant = 1, GRANTS_A_ROLE do
      local folder = (role * 13 + grant * 29) % 60 + 4
      emit { "grants", "role" .. role, ACTIONS[grant % 3 + 1], "folder" .. folder }
    end
  end
  for request = 1, REQUESTS do
    emit { "request", ACTIONS[request % 3 + 1], "document" .. request * 131 % DOCUMENTS + 1 }
  end
end
