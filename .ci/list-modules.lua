-- Usage: lua .ci/list-modules.lua FILE... < ROCKSPEC
-- Prints the rockspec with the given Lua and C files as its `modules`.

local modules, sources = {}, {}
for _, path in ipairs(arg) do
  local module = path:match "^lua/(.*)%.lua$"
  if module then
    -- LuaRocks installs a file named init.lua as the init.lua of the module's folder.
    module = module:gsub("/init$", ""):gsub("/", ".")
    modules[#modules + 1] = ('    ["%s"] = "%s",\n'):format(module, path)
  else
    sources[#sources + 1] = ('        "%s",\n'):format(path)
  end
end
table.sort(modules)

local list = ([[
%s    ["logic.core"] = {
      incdirs = { "csrc" },
      sources = {
%s      },
    },
]]):format(table.concat(modules), table.concat(sources))

local before, after = io.read("*a"):match "^(.-\n  modules = {\n).*(  },\n}\n)$"
assert(before, "the rockspec must end with build.modules")
io.write(before, list, after)
