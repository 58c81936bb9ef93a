rockspec_format = "3.0"
package = "logic"
version = "dev-1"

-- The archive that `make rock` writes and packs. `luarocks make` builds the checkout instead.
source = { url = "file://logic.tar.gz" }

description = {
  summary = "A logic-programming engine with a C core",
  detailed = [[
    Facts, rules and queries for Lua programs, with tabling, bottom-up evaluation, explanations
    and limits on time and memory. Installs the `logic` module and the `logic` command.
  ]],
  license = "MIT",
}

dependencies = { "lua >= 5.1, < 5.5" }

test = { type = "command", command = "make test" }

build = {
  type = "builtin",
  copy_directories = { "docs" },
  install = { bin = { logic = "lua/bin/logic" } },
  platforms = { unix = { modules = { ["logic.core"] = { libraries = { "m" } } } } },
  -- `make update-rockspec` writes this list.
  modules = {
    ["logic"] = "lua/logic/init.lua",
    ["logic.cli"] = "lua/logic/cli/init.lua",
    ["logic.cli.arguments"] = "lua/logic/cli/arguments.lua",
    ["logic.cli.console"] = "lua/logic/cli/console.lua",
    ["logic.cli.prompt"] = "lua/logic/cli/prompt.lua",
    ["logic.compat"] = "lua/logic/compat.lua",
    ["logic.encoding"] = "lua/logic/encoding.lua",
    ["logic.errors"] = "lua/logic/errors.lua",
    ["logic.files"] = "lua/logic/files.lua",
    ["logic.runner"] = "lua/logic/runner.lua",
    ["logic.sources"] = "lua/logic/sources.lua",
    ["logic.terms"] = "lua/logic/terms.lua",
    ["logic.transactions"] = "lua/logic/transactions.lua",
    ["logic.transcript"] = "lua/logic/transcript.lua",
    ["logic.core"] = {
      incdirs = { "csrc" },
      sources = {
        "csrc/base/hash.c",
        "csrc/base/memory.c",
        "csrc/base/status.c",
        "csrc/binding/base.c",
        "csrc/binding/export.c",
        "csrc/binding/facts.c",
        "csrc/binding/goals.c",
        "csrc/binding/handle.c",
        "csrc/binding/import.c",
        "csrc/binding/inspect.c",
        "csrc/binding/module.c",
        "csrc/binding/predicates.c",
        "csrc/binding/queries.c",
        "csrc/binding/system.c",
        "csrc/binding/texts.c",
        "csrc/compiler/assembler.c",
        "csrc/compiler/body.c",
        "csrc/compiler/builtins.c",
        "csrc/compiler/operands.c",
        "csrc/compiler/plan.c",
        "csrc/compiler/program.c",
        "csrc/compiler/select.c",
        "csrc/engine/answer.c",
        "csrc/engine/diagnosis.c",
        "csrc/engine/dump.c",
        "csrc/engine/engine.c",
        "csrc/engine/forms.c",
        "csrc/engine/query.c",
        "csrc/machine/copy.c",
        "csrc/machine/evaluate.c",
        "csrc/machine/guard.c",
        "csrc/machine/heap.c",
        "csrc/machine/host.c",
        "csrc/machine/machine.c",
        "csrc/machine/primitives.c",
        "csrc/machine/run.c",
        "csrc/machine/unify.c",
        "csrc/machine/waiting.c",
        "csrc/search/bottom_up.c",
        "csrc/search/fair.c",
        "csrc/search/graph.c",
        "csrc/search/link.c",
        "csrc/search/ordering.c",
        "csrc/search/resolve.c",
        "csrc/search/tables.c",
        "csrc/store/answers.c",
        "csrc/store/clause.c",
        "csrc/store/history.c",
        "csrc/store/lookup.c",
        "csrc/store/store.c",
        "csrc/store/tuples.c",
        "csrc/term/atoms.c",
        "csrc/term/compare.c",
        "csrc/term/number.c",
        "csrc/term/packet.c",
        "csrc/text/printer.c",
        "csrc/text/reader.c",
        "csrc/text/spelling.c",
      },
    },
  },
}
