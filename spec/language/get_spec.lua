local helpers = require "spec.support.helpers"
local logic = require "logic"

describe("get", function()
  local kb = helpers.kb [[
    (fact (field ?object ?key ?value) (get ?object ?key ?value))
    (fact (call ?goal) ?goal)
  ]]
  local request = { user = { name = "ada", admin = false, roles = { "editor", "owner" } } }

  local function answers(goal, object)
    return helpers.answers(kb, goal, { object or request })
  end

  it("follows keys through nested tables", function()
    assert.same({ "v=ada" }, answers "(get $1 user name ?v)")
    assert.same({ "v=owner" }, answers "(get $1 user roles 2 ?v)")
    assert.same({ "v=ada" }, answers "(call (get $1 user name ?v))")
    assert.same({ "v=ada" }, answers("(field $1 name ?v)", request.user))
  end)

  it("converts the value: an array is a list, and another table an object", function()
    assert.same({ "v=(editor owner)" }, answers "(get $1 user roles ?v)")
    assert.equal(request.user, kb:first("(get $1 user ?v)", { request }).v)
  end)

  it("gives false as a value", function()
    assert.same({ "v=false" }, answers "(get $1 user admin ?v)")
  end)

  it("tests a value that is bound", function()
    assert.same({ "yes" }, answers "(get $1 user name ada)")
    assert.same({}, answers "(get $1 user name bob)")
  end)

  it("fails on a missing key, at any level", function()
    assert.same({}, answers "(get $1 user age ?v)")
    assert.same({}, answers "(get $1 guest name ?v)")
    assert.same({}, answers "(get $1 user admin since ?v)")
  end)

  it("does not reach the string library through a string", function()
    assert.same({}, answers "(get $1 user name rep ?v)")
    assert.same({}, answers("(get $1 rep ?v)", "text"))
  end)

  it("honours __index, on tables and on userdata", function()
    local instance = setmetatable({}, { __index = { speed = 3 } })
    assert.same({ "v=3" }, answers("(get $1 speed ?v)", instance))
    assert.equal(io.stdout.write, kb:first("(get $1 write ?v)", { io.stdout }).v)
  end)

  it("passes on an error from __index unchanged", function()
    local raised = {}
    local object = setmetatable({}, { __index = function() error(raised) end })
    assert.equal(raised, helpers.failure(answers, "(get $1 k ?v)", object))
  end)

  it("takes an object as a key, and an array through logic.ref", function()
    assert.is_true(kb:ask("(get $1 $2 seen)", { { [request] = "seen" }, request }))
    assert.same({ "v=b" }, answers("(get $1 2 ?v)", logic.ref { "a", "b" }))
  end)

  it("reads the table as it is now", function()
    local door = { open = false }
    assert.same({ "v=false" }, answers("(get $1 open ?v)", door))
    door.open = true
    assert.same({ "v=true" }, answers("(get $1 open ?v)", door))
  end)

  it("needs the object and every key", function()
    helpers.assert_raises("unbound", "argument 1 of get", kb.ask, kb, "(get ?object k ?v)")
    helpers.assert_raises("unbound", "argument 2 of get", answers, "(get $1 ?key ?v)")
  end)
end)
