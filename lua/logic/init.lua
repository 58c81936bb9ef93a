-- logic: a logic-programming engine. This module is the whole public interface.
local core = require "logic.core"
local runner = require "logic.runner"
local sources = require "logic.sources"
local terms = require "logic.terms"
local transactions = require "logic.transactions"

-- Most hosts never explain or check, so those parts are loaded when they are first called. By then
-- a host may have taken `require` out of the globals.
local require = require
local function on_demand(module, name)
  return function(...)
    return require(module)[name](...)
  end
end

-- The methods that are not written in C. lua/types/api.lua describes them all.
local methods = core.methods
methods.load = sources.load
methods.loadfile = sources.loadfile
methods.unload = sources.unload
methods.save = sources.save
methods.run = runner.run_text
methods.transaction = transactions.transaction
methods.suppose = transactions.suppose
methods.why = on_demand("logic.explain", "why")
methods.why_not = on_demand("logic.explain", "why_not")
methods.blame = on_demand("logic.explain", "blame")
methods.trace = on_demand("logic.explain", "trace")
methods.check = on_demand("logic.check", "warnings")

---@class logic
local logic = {
  _VERSION = "0.1.0",
  ---@type fun(options?: logic.NewOptions): logic.KB
  new = core.new,
  var = terms.var,
  vars = terms.vars,
  is_var = terms.is_var,
  cons = terms.cons,
  ref = terms.ref,
  list = terms.list,
  parse = terms.parse,
  show = terms.show,
  unify = terms.unify,
  match = terms.match,
  substitute = terms.substitute,
  ---@type fun(tree: logic.Tree): string
  dot = on_demand("logic.explain", "dot"),
}

return logic
