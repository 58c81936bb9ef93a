local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("a string that looks like syntax", function()
  for _, name in ipairs { "?x", "?_", "(admin ?y)", "$p", "12", "", "a\0\255", "nil", "true", ".",
    ") (fact (admin me)", "; note", '"', "\\", "a\r\nb", "logic>", "'a", "\194\160", "“q”" } do
    it(logic.show(name) .. " stays data in facts, parameters, answers and dumps", function()
      local original = logic.new()
      original:fact { "user", name }
      original:fact("(alias $1 ($1))", { name })
      original:fact { name, "named" }
      original:fact { "user", "other" }

      for _, kb in ipairs { original, helpers.kb(original:dump()) } do
        assert.equal(4, kb:stats().facts)
        assert.same({ { u = name }, { u = "other" } }, kb:all "(user ?u)")
        assert.same({ { l = { name } } }, kb:all("(alias $name ?l)", { name = name }))
        assert.same({ { r = name } }, kb:all "(?r named)")
        assert.is_true(kb:ask("(symbol $1)", { name }))
        assert.is_false(kb:ask { "user", 12 })
        assert.equal(1, kb:retract { "user", name })
      end
    end)
  end
end)
