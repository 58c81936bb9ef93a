#include "machine/primitives.h"

#include <string.h>

#include "machine/copy.h"
#include "machine/evaluate.h"
#include "machine/heap.h"
#include "machine/host.h"
#include "machine/probe.h"
#include "machine/unify.h"
#include "machine/waiting.h"
#include "text/printer.h"
#include "text/spelling.h"

/* What interning a symbol costs, besides its bytes. */
enum { SYMBOL_STEPS = 16 };

static Status reject_argument(Machine *machine, Term name, const char *wanted, Term found) {
  Atoms *atoms = machine->walk.atoms;
  if (is_ref(found))
    return problem_set(machine->problem, "unbound",
                       "%s needs %s, but got a variable that has no value yet",
                       excerpt(atoms, name).text, wanted);
  return problem_set(machine->problem, "type", "%s needs %s, not %s", excerpt(atoms, name).text,
                     wanted, excerpt(atoms, found).text);
}

static Status ground(Machine *machine, void *data) {
  (void)data;
  return test_ground(machine, machine->registers[0]);
}

/* (%expect name term), for the library: the term is an integer. */
static Status expect_integer(Machine *machine, void *data) {
  (void)data;
  if (has_type(machine, machine->registers[1], NAME_INTEGER)) return STATUS_OK;
  return reject_argument(machine, deref(machine->registers[0]), "an integer",
                         deref(machine->registers[1]));
}

/* (%bound name term), for bottom-up search: the variable of that name is ground. */
static Status expect_ground(Machine *machine, void *data) {
  (void)data;
  Status status = test_ground(machine, machine->registers[1]);
  if (status != STATUS_NO) return status;
  Term name = deref(machine->registers[0]);
  return problem_set(machine->problem, "unbound",
                     "a test needs %s, but a fact with variables left it unbound",
                     excerpt_of(machine->walk.atoms, slot_term(0), &name, 1).text);
}

static Status wait_for(Machine *machine, void *data) {
  Term goal = NO_TERM;
  TRY(gather_goal(machine, *(const Term *)data, 2, &goal));
  return waiting_post(machine, goal);
}

/* A sort keeps its whole state in the machine's packet, so that it can pause: these words, then
   the elements, then as many again to merge them into. */
enum { SORT_RUN, SORT_LEFT, SORT_RIGHT, SORT_OUT, SORT_FLIPPED, SORT_HEADER };
enum { SORT_BEGIN, SORT_GATHER, SORT_MERGE };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Register 2 holds the rest of the list. */
static Status sort_gather(Machine *machine) {
  Terms *cells = &machine->packet.cells;
  Term *rest = &machine->registers[2];
  for (*rest = deref(*rest); is_pair(*rest); *rest = deref(cdr(*rest))) {
    if (machine->walk.fuel <= 0) return STATUS_PAUSED;
    machine->walk.fuel--;
    NEED(vector_push(machine->memory, cells, deref(car(*rest))));
  }
  if (*rest != NIL)
    return reject_argument(machine, ATOM(NAME_SORT), "a list",
                           is_ref(*rest) ? *rest : deref(machine->registers[0]));
  size_t count = cells->count - SORT_HEADER;
  NEED(vector_reserve(machine->memory, cells, count));
  memset(cells->items + cells->count, 0, count * sizeof(Term));
  cells->count += count;
  return STATUS_OK;
}

static Status merge_pass(Machine *machine, Term *state, const Term *from, Term *to, size_t count) {
  size_t run = (size_t)state[SORT_RUN];
  for (; state[SORT_OUT] < count; state[SORT_OUT]++) {
    if (machine->walk.fuel <= 0) return STATUS_PAUSED;
    machine->walk.fuel--;
    size_t start = (size_t)state[SORT_OUT] & ~(2 * run - 1);
    size_t middle = least(start + run, count);
    if (state[SORT_OUT] == start) {
      state[SORT_LEFT] = start;
      state[SORT_RIGHT] = middle;
    }
    int order = state[SORT_LEFT] == middle ? ORDER_GREATER : ORDER_LESS;
    if (order == ORDER_LESS && state[SORT_RIGHT] < least(middle + run, count))
      TRY(compare_terms(&machine->walk, from[state[SORT_LEFT]], from[state[SORT_RIGHT]], &order));
    to[state[SORT_OUT]] = from[state[order == ORDER_GREATER ? SORT_RIGHT : SORT_LEFT]++];
  }
  return STATUS_OK;
}

static Term *sorted_half(Term *state, size_t count, bool other) {
  return state + SORT_HEADER + ((state[SORT_FLIPPED] != 0) != other ? count : 0);
}

/* Builds the list from its end, in register 2, leaving out duplicates. */
static Status sort_build(Machine *machine, Term *state, size_t count) {
  const Term *sorted = sorted_half(state, count, false);
  Term *list = &machine->registers[2];
  for (; state[SORT_OUT] < count; state[SORT_OUT]++) {
    if (machine->walk.fuel <= 0) return STATUS_PAUSED;
    machine->walk.fuel--;
    Term element = sorted[count - 1 - state[SORT_OUT]];
    int order = ORDER_LESS;
    if (*list != NIL) TRY(compare_terms(&machine->walk, element, car(*list), &order));
    if (order != ORDER_EQUAL) *list = heap_pair(machine, element, *list);
  }
  return STATUS_OK;
}

static Status sort_begin(Machine *machine) {
  Term tail = NIL;
  TRY(heap_reserve(machine, 2 * list_length(machine->registers[0], &tail)));
  packet_reset(machine->memory, &machine->packet);
  for (int i = 0; i < SORT_HEADER; i++)
    NEED(vector_push(machine->memory, &machine->packet.cells, i == SORT_RUN));
  words_reset(machine->memory, &machine->seen);
  machine->registers[2] = machine->registers[0];
  return STATUS_OK;
}

static Status sort(Machine *machine, void *data) {
  (void)data;
  if (machine->progress == SORT_BEGIN) {
    TRY(sort_begin(machine));
    machine->progress = SORT_GATHER;
  }
  if (machine->progress == SORT_GATHER) {
    TRY(sort_gather(machine));
    machine->progress = SORT_MERGE;
  }
  Term *state = machine->packet.cells.items;
  size_t count = (machine->packet.cells.count - SORT_HEADER) / 2;
  for (; state[SORT_RUN] < count; state[SORT_RUN] *= 2) {
    TRY(merge_pass(machine, state, sorted_half(state, count, false),
                   sorted_half(state, count, true), count));
    state[SORT_FLIPPED] = !state[SORT_FLIPPED];
    state[SORT_OUT] = 0;
  }
  TRY(sort_build(machine, state, count));
  machine->progress = 0;
  packet_reset(machine->memory, &machine->packet);
  return unify_later(machine, machine->registers[1], machine->registers[2]);
}

/* The spelling of a symbol, a number or a boolean. `digits` is where a number's is put. */
static Status text_of(Machine *machine, Term name, Term term, char *digits, Bytes *text) {
  const Atoms *atoms = machine->walk.atoms;
  Number number;
  AtomKind kind = atom_kind(atoms, term);
  if (number_of(atoms, term, &number)) {
    *text = (Bytes){digits, format_number(number, digits)};
    return walk_charge(&machine->walk, number.is_integer ? 4 : FLOAT_STEPS);
  }
  if (kind != ATOM_SYMBOL && (kind != ATOM_SPECIAL || term == NIL))
    return reject_argument(machine, name, "a symbol or a number", term);
  *text = atom_bytes(atoms, term);
  return walk_charge(&machine->walk, 1 + text->length / BYTES_PER_STEP);
}

/* Joins all but the last of the arguments, which it leaves in `rest`. */
static Status join(Machine *machine, Term *rest, Text *joined) {
  for (; deref(cdr(*rest)) != NIL; *rest = deref(cdr(*rest))) {
    char digits[NUMBER_TEXT_SIZE];
    Bytes part = {0};
    TRY(text_of(machine, ATOM(NAME_CONCAT), deref(car(*rest)), digits, &part));
    if (part.length == 0) continue;
    NEED(vector_reserve(machine->memory, joined, part.length));
    memcpy(joined->items + joined->count, part.start, part.length);
    joined->count += part.length;
  }
  return walk_charge(&machine->walk, SYMBOL_STEPS);
}

static Status concat(Machine *machine, void *data) {
  (void)data;
  Text joined = {0};
  Term rest = deref(machine->registers[0]);
  Status status = join(machine, &rest, &joined);
  Term symbol =
      status == STATUS_OK ? atoms_symbol(machine->walk.atoms, joined.items, joined.count) : NO_TERM;
  vector_free(machine->memory, &joined);
  TRY(status);
  NEED(symbol);
  heap_note_atoms(machine);
  return unify_later(machine, car(rest), symbol);
}

static Status has_affix(Machine *machine, void *data) {
  Term name = *(const Term *)data;
  char digits[2][NUMBER_TEXT_SIZE];
  Bytes whole = {0};
  Bytes part = {0};
  TRY(text_of(machine, name, deref(machine->registers[0]), digits[0], &whole));
  TRY(text_of(machine, name, deref(machine->registers[1]), digits[1], &part));
  if (part.length > whole.length) return STATUS_NO;
  size_t offset = name == ATOM(NAME_ENDS_WITH) ? whole.length - part.length : 0;
  return part.length == 0 || memcmp(whole.start + offset, part.start, part.length) == 0 ? STATUS_OK
                                                                                        : STATUS_NO;
}

Primitive primitive_named(Name name) {
  switch (name) {
    case NAME_GROUND: return ground;
    case NAME_EXPECT: return expect_integer;
    case NAME_BOUND: return expect_ground;
    case NAME_SORT: return sort;
    case NAME_CONCAT: return concat;
    case NAME_STARTS_WITH:
    case NAME_ENDS_WITH: return has_affix;
    case NAME_GET: return host_get;
    default: return name >= NAME_DIF && name <= NAME_WAIT_UNEQUAL ? wait_for : NULL;
  }
}
