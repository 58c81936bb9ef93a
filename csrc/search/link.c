#include "search/link.h"

#include <string.h>

#include "machine/primitives.h"
#include "search/resolve.h"
#include "search/tables.h"
#include "store/history.h"
#include "store/lookup.h"
#include "text/printer.h"
#include "text/reader.h"

/* A relation whose simple facts have made it compile again this often is left to its indexes. */
enum { MOST_IDLE_LINKS = 4, MOST_LIBRARY_RULES = 4 };

static Status enter(Machine *machine, Definition *definition, const Code *entry,
                    Generation valid_from) {
  machine->pc = definition->procedure.entry = entry;
  definition->procedure.watcher.valid_from = valid_from;
  return STATUS_OK;
}

static const Code *make_stub(Definition *definition, Primitive primitive, void *data) {
  Code stub[] = {PRIMITIVE_CODE(primitive, data), {OP_PROCEED}};
  memcpy(definition->stub, stub, sizeof stub);
  return definition->stub;
}

Status link_primitive(Machine *machine, Definition *definition, Primitive primitive, void *data) {
  return enter(machine, definition, make_stub(definition, primitive, data), 0);
}

Status link_host(Machine *machine, Definition *definition) {
  const Relation *relation = definition->relation;
  Declaration host;
  if (!find_declaration(machine->store, &machine->snapshot, DECLARED_HOST, relation->name,
                        relation->arity, &host))
    return STATUS_NO;
  definition->host = (HostRelation){relation->name, host.value, relation->arity, host.mode};
  return link_primitive(machine, definition, host_call, &definition->host);
}

/* ---- Goals known only at run time ---- */

static Status reject_goal(Machine *machine, const char *kind, const char *reason) {
  return problem_set(machine->problem, kind, "the goal %s %s",
                     excerpt(machine->walk.atoms, machine->registers[0]).text, reason);
}

/* A built-in or a relation in Lua has no facts to give a goal its missing arguments. */
static Status require_facts(Machine *machine, const Program *program, Shape shape) {
  if (!is_constant(shape.name) || !is_ref(shape.tail)) return STATUS_OK;
  const Builtin *builtin = builtin_named(name_of(shape.name));
  Fact host;
  Cursor hosts = find_declarations(machine->store, DECLARED_HOST, shape.name);
  if ((builtin && program_builtin(program, shape.name, builtin->least)) ||
      next_declaration(&hosts, &machine->snapshot, DECLARED_HOST, shape.name, &host))
    return reject_goal(machine, "unbound",
                       "is computed, so its list of arguments must have an end");
  return STATUS_OK;
}

static bool is_known(const Machine *machine, Shape shape) {
  Store *store = machine->store;
  Declaration declared;
  return is_hidden_name(shape.name) || store_find(store, shape.name, shape.arity) ||
         find_declaration(store, &machine->snapshot, DECLARED_HOST, shape.name, shape.arity,
                          &declared) ||
         find_declaration(store, &machine->snapshot, DECLARED_TABLE, shape.name, shape.arity,
                          &declared);
}

/* A name that nothing knows gets no definition, so that calling new names takes no memory. */
Status call_ordinary_goal(Machine *machine, Program *program, bool *is_general) {
  Term goal = machine->registers[0] = deref(machine->registers[0]);
  Shape shape = shape_of(goal);
  machine->walk.fuel -= (int64_t)(1 + shape.arity / 4);
  if (is_ref(goal))
    return problem_set(machine->problem, "unbound", "a goal is a variable that has no value yet");
  if (!is_pair(goal) && goal != NIL)
    return reject_goal(machine, "type", "is not a relation: that must be a list");
  *is_general = !is_ordinary(shape);
  if (*is_general) return require_facts(machine, program, shape);

  Name builtin = program_builtin(program, shape.name, shape.arity);
  *is_general = !builtin && !is_known(machine, shape);
  if (*is_general) return STATUS_OK;
  Definition *definition = NULL;
  TRY(find_definition(program, shape.name, shape.arity, builtin, &definition));
  definition_arguments(definition, goal, machine->registers);
  return call_procedure(machine, &definition->procedure);
}

static Status call_goal(Machine *machine, void *data) {
  bool is_general = false;
  TRY(call_ordinary_goal(machine, data, &is_general));
  return is_general ? resolve_general(machine, data) : STATUS_OK;
}

/* ---- Built-ins ---- */

static Status compile_library(Definition *definition, const Clause *source) {
  Rule rules[MOST_LIBRARY_RULES];
  Term columns[MOST_LIBRARY_RULES][MAX_WIDTH];
  size_t count = 0;
  size_t width = definition->procedure.width;
  for (Term list = clause_term(source); list != NIL; list = cdr(list), count++) {
    spread_arguments(cdr(car(car(list))), width, columns[count]);
    rules[count] = (Rule){columns[count], cdr(car(list)), source};
  }
  return compile_rules(definition->program, rules, count, width, DIALECT_LIBRARY,
                       &definition->whole);
}

/* The library's constants are all fixed atoms, so its code outlives its clauses. */
static Status load_library(Machine *machine, Definition *definition, const char *text) {
  Reader reader;
  Packet packet = {0};
  Clause *source = NULL;
  reader_init(&reader, machine->walk.atoms, machine->problem, (Bytes){text, strlen(text)},
              READ_LIBRARY);
  Status status =
      packet_start(machine->memory, &packet) ? reader_rest(&reader, &packet, 0) : STATUS_NO_MEMORY;
  if (status == STATUS_OK) source = clause_new(machine->walk.atoms, &packet, (Origin){0, 0});
  status = source ? compile_library(definition, source) : STATUS_NO_MEMORY;
  clause_free(machine->walk.atoms, source);
  packet_free(machine->memory, &packet);
  reader_free(&reader);
  return status;
}

static Status link_builtin(Machine *machine, Definition *definition) {
  const char *source = builtin_named(definition->builtin)->source;
  if (!source)
    return link_primitive(machine, definition, primitive_named(definition->builtin),
                          &definition->relation->name);
  if (!definition->whole) TRY(load_library(machine, definition, source));
  return enter(machine, definition, definition->whole->code, 0);
}

/* ---- Facts ---- */

/* Frees the definition's old code, but for what open queries may be running. */
static void retire_code(Definition *definition) {
  const Relation *relation = definition->relation;
  if (definition->whole && definition->whole->until == NEVER)
    definition->whole->until = relation->changed;
  for (Block **link = &definition->whole; *link;) {
    Block *block = *link;
    if (store_is_viewed(definition->program->store, block->from, block->until)) {
      link = &block->retired;
    } else {
      *link = block->retired;
      block_free(definition->program, block);
    }
  }
}

static bool is_worth_compiling(const Definition *definition) {
  const Relation *relation = definition->relation;
  return USES(COMPILED_RULES) && definition->program->mode != MODE_PROOF &&
         relation->open_count > 0 && relation->fact_count <= MAX_RULES_TOGETHER &&
         definition->idle_links < MOST_IDLE_LINKS;
}

static Status compile_relation(Machine *machine, Definition *definition) {
  Relation *relation = definition->relation;
  Rule rules[MAX_RULES_TOGETHER];
  size_t count = 0;
  Fact fact;
  for (Cursor cursor = find_facts(machine->memory, relation, NULL);
       next_fact(&cursor, &machine->snapshot, &fact);) {
    const Clause *clause = fact_clause(fact);
    rules[count++] = (Rule){fact_columns(fact), clause ? cdr(clause_term(clause)) : NIL, clause};
  }
  Block *block = NULL;
  TRY(compile_rules(definition->program, rules, count, relation->rows.width, DIALECT_USER, &block));
  block->from = relation->changed;
  block->until = NEVER;
  block->retired = definition->whole;
  definition->whole = block;
  return STATUS_OK;
}

/* A query that opened before the last change goes through the store, which knows every snapshot. */
static Status link_facts(Machine *machine, Definition *definition) {
  const Relation *relation = definition->relation;
  machine->pc = make_stub(definition, resolve_facts, definition);
  if (relation->changed > machine->snapshot.generation) return STATUS_OK;
  retire_code(definition);
  if (!is_worth_compiling(definition)) return enter(machine, definition, definition->stub, 0);
  Status status = compile_relation(machine, definition);
  if (status > STATUS_NO) return status;
  Generation rules = relation->last_rule ? row_age(&relation->rows, relation->last_rule->row) : 0;
  definition->idle_links = definition->rules_at_link == rules ? definition->idle_links + 1 : 0;
  definition->rules_at_link = rules;
  return enter(machine, definition,
               status == STATUS_OK ? definition->whole->code : definition->stub, relation->changed);
}

/* All that is read from the snapshot here is the same for every query of the program. */
static Status link_definition(Machine *machine, Definition *definition) {
  Program *program = definition->program;
  if (definition == &program->call) return link_primitive(machine, definition, call_goal, program);
  if (definition->builtin) return link_builtin(machine, definition);
  if (definition->stub[1].primitive == resolve_facts) return link_facts(machine, definition);

  const Relation *relation = definition->relation;
  Declaration declared;
  bool is_twin = definition->procedure.watcher.owner != program;
  if (!is_twin && find_declaration(machine->store, &machine->snapshot, DECLARED_TABLE,
                                   relation->name, relation->arity, &declared)) {
    if (!definition->untabled) NEED(definition->untabled = program_twin(definition));
    definition->ranking = (int)declared.mode;
    return link_primitive(machine, definition, tabling_call, definition);
  }
  if (link_host(machine, definition) == STATUS_OK) return STATUS_OK;
  if (has_general_facts(machine->store, relation))
    return link_primitive(machine, definition, resolve_merged, definition);
  return link_facts(machine, definition);
}

Status link_top_down(Machine *machine, Procedure *procedure) {
  int64_t allowance = memory_allow(machine->memory, UNLIMITED);
  Status status = link_definition(machine, (Definition *)procedure);
  memory_allow(machine->memory, allowance);
  return status;
}
