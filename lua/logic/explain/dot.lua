-- logic.dot: a proof or a why-not tree in the language of Graphviz.
local errors = require "logic.errors"
local outline = require "logic.explain.outline"

-- A picture has room for more than a screen has.
local MOST_NODES = 400

local STYLES = {
  good = 'fillcolor="#e3f4e1", color="#3c8039"',
  bad = 'fillcolor="#fde4e1", color="#c0392b"',
  plain = 'fillcolor="#f3f3f3", color="#777777"',
  faint = 'style="rounded,dashed", color="#777777"',
}

-- Graphviz reads entities such as &lt; even inside quotes.
local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["&"] = "&amp;" }

-- Terms are printed as valid UTF-8, but the name of a source may hold any bytes.
local function keep_if_whole(character)
  local lead = character:byte()
  local length = lead >= 0xf5 and 0 or lead >= 0xf0 and 4 or lead >= 0xe0 and 3 or 2
  return lead >= 0xc2 and #character == length and character or "?"
end

local function escape(text)
  text = text:gsub("[\128-\255][\128-\191]*", keep_if_whole):gsub("%c", " ")
  return (text:gsub('["\\&]', ESCAPES))
end

---@param tree logic.Tree
---@return string
return function(tree)
  if not outline.is_tree(tree) then
    errors.raise("usage", "logic.dot takes a tree from kb:why or kb:why_not, not " .. type(tree))
  end
  local lines = {
    "digraph logic {",
    "  ordering=out;",
    '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11];',
    '  edge [color="#777777"];',
  }
  local names = {}
  for number, row in ipairs(outline.rows(tree, MOST_NODES)) do
    local key = row.node or number
    if not names[key] then
      local label = (row.text and escape(row.text) .. "\\n" or "") .. escape(row.note)
      names[key] = "n" .. number
      lines[#lines + 1] = ('  %s [label="%s", %s];'):format(names[key], label, STYLES[row.tone])
    end
    if row.parent then
      lines[#lines + 1] = ("  n%d -> %s;"):format(row.parent, names[key])
    end
  end
  return table.concat(lines, "\n") .. "\n}\n"
end
