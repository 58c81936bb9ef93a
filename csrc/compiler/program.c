#include "compiler/program.h"

#include "store/lookup.h"

static uint64_t claims_of(Store *store, const Snapshot *snapshot, DeclarationKind kind) {
  uint64_t claimed = 0;
  Fact fact;
  for (Cursor cursor = find_facts(store->memory, store->declared, NULL);
       next_declaration(&cursor, snapshot, kind, NO_TERM, &fact);) {
    Name name = name_of(declaration_of(fact).name);
    if (is_builtin_name(name)) claimed |= (uint64_t)1 << name;
  }
  return claimed;
}

Program *program_new(Store *store, const Snapshot *snapshot, Mode mode, bool classic, Linker link) {
  Program *program = memory_zeroed(store->memory, 1, sizeof *program);
  if (!program) return NULL;
  *program = (Program){.store = store, .link = link, .mode = mode, .classic = classic};
  program->references = 1;
  program->made = snapshot->generation;
  program->claimed =
      claims_of(store, snapshot, DECLARED_CLAIM) | claims_of(store, snapshot, DECLARED_HOST);
  program->call.program = program;
  program->call.procedure = (Procedure){{NEVER, NULL, NULL}, NULL, 1, link};
  return program;
}

void program_release(Program *program) {
  if (!program || --program->references > 0) return;
  Memory *memory = program->store->memory;
  while (program->blocks) block_free(program, program->blocks);
  while (program->definitions) {
    Definition *definition = program->definitions;
    program->definitions = definition->next;
    relation_unwatch(definition->relation, &definition->procedure.watcher);
    vector_free(memory, &definition->by_row);
    memory_free(memory, definition, sizeof *definition);
  }
  memory_free(memory, program, sizeof *program);
}

Name library_builtin(Term name, size_t arity) {
  const Builtin *builtin = builtin_named(name_of(name));
  return builtin && arity >= builtin->least && arity <= builtin->most ? name_of(name) : NAME_NONE;
}

Name program_builtin(const Program *program, Term name, size_t arity) {
  Name builtin = library_builtin(name, arity);
  if (!is_builtin_name(builtin) || is_negation_name(builtin)) return builtin;
  return program->classic || (program->claimed >> builtin & 1) ? NAME_NONE : builtin;
}

static Definition *new_definition(Program *program, Relation *relation, Name builtin,
                                  const void *owner) {
  Definition *definition = memory_zeroed(program->store->memory, 1, sizeof *definition);
  if (!definition) return NULL;
  relation_watch(relation, &definition->procedure.watcher, owner);
  definition->procedure.width = relation->arity == VARIADIC ? 1 : relation->rows.width;
  definition->procedure.link = program->link;
  definition->program = program;
  definition->relation = relation;
  definition->builtin = builtin;
  definition->next = program->definitions;
  program->definitions = definition;
  program->definition_count++;
  return definition;
}

Definition *program_define(Program *program, Term name, size_t arity, Name builtin) {
  Relation *relation = store_relation(program->store, name, definition_arity(builtin, arity));
  if (!relation) return NULL;
  Watcher *known = relation_watcher(relation, program);
  return known ? (Definition *)known : new_definition(program, relation, builtin, program);
}

Definition *program_twin(const Definition *definition) {
  return new_definition(definition->program, definition->relation, NAME_NONE, definition);
}

static size_t block_bytes(size_t size, size_t landmark_count) {
  return sizeof(Block) + size * sizeof(Code) + landmark_count * sizeof(Landmark);
}

Block *block_new(Program *program, size_t size, size_t landmark_count) {
  Block *block = memory_resize(program->store->memory, NULL, 0, block_bytes(size, landmark_count));
  if (!block) return NULL;
  *block = (Block){.next = program->blocks, .size = size, .landmark_count = landmark_count};
  if (block->next) block->next->previous = block;
  return program->blocks = block;
}

void block_free(Program *program, Block *block) {
  if (!block) return;
  if (block->holder) *block->holder = NULL;
  if (block->next) block->next->previous = block->previous;
  if (block == program->blocks)
    program->blocks = block->next;
  else
    block->previous->next = block->next;
  memory_free(program->store->memory, block, block_bytes(block->size, block->landmark_count));
}

const Landmark *program_landmark(const Program *program, const Code *pc) {
  for (Block *block = program->blocks; block; block = block->next) {
    size_t offset = ((uintptr_t)pc - (uintptr_t)block->code) / sizeof(Code);
    if (offset >= block->size) continue;
    const Landmark *landmarks = block_landmarks(block);
    size_t passed = 0;
    while (passed < block->landmark_count && landmarks[passed].offset <= offset) passed++;
    return passed ? &landmarks[passed - 1] : NULL;
  }
  return NULL;
}
