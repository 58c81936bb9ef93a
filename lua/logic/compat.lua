-- Every difference between Lua 5.1, LuaJIT, 5.2, 5.3 and 5.4 that the Lua parts meet.
local compat = {}

---@type fun(list: table, first?: integer, last?: integer): ...
compat.unpack = rawget(table, "unpack") or rawget(_G, "unpack")

return compat
