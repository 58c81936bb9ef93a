local capped = require "spec.limits.capped"

describe("random misuse of the API", function()
  for seed = 1, 4 do
    it("gives only results and error values, with seed " .. seed, function()
      local report = capped(function(_, number)
        return require "spec.misuse.chaos"(tonumber(number), 1000)
      end, seed)
      local verdict, returned, raised = report:match "^(.*) (%d+) (%d+)$"
      assert.equal("sound", verdict)
      assert(tonumber(returned) > 200 and tonumber(raised) > 200, report)
    end)
  end
end)
