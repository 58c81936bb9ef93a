-- Keeps the text of the programs that have been run, so that an error can quote its line.

---@class logic.Listings
---@field private programs table<string, logic.Program[]> by source, not yet split into lines
---@field private lines table<string, string[]> by source
local Listings = {}
Listings.__index = Listings

---@return logic.Listings
function Listings.new()
  return setmetatable({ programs = {}, lines = {} }, Listings)
end

--- A later program's lines take the place of an earlier one's.
---@param program logic.Program
function Listings:add(program)
  self.programs[program.source] = self.programs[program.source] or {}
  table.insert(self.programs[program.source], program)
end

---@param place logic.Place
---@return string?
function Listings:line(place)
  if not self.programs[place.source] then
    return nil
  end
  local lines = self.lines[place.source] or {}
  for _, program in ipairs(self.programs[place.source]) do
    local number = program.first_line or 1
    local text = program.text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n")
    for line in (text .. "\n"):gmatch("(.-)\n") do
      lines[number], number = line, number + 1
    end
  end
  self.programs[place.source], self.lines[place.source] = {}, lines
  return lines[place.line]
end

return Listings
