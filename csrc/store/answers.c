#include "store/answers.h"

static uint32_t pair_hash(const Memory *memory, Term first, Term rest) {
  return (uint32_t)hash_word(hash_word(memory->seed, first), rest);
}

static Slot *pair_slot(const Pool *pool, uint32_t hash, Term first, Term rest) {
  Slot *slot = hash_first(&pool->table, hash);
  for (; slot->entry; slot = hash_next(&pool->table, slot)) {
    const Term *cells = pool->pairs.items[slot->entry - 1];
    if (slot->hash == hash && cells[0] == first && cells[1] == rest) break;
  }
  return slot;
}

static bool is_pooled(const Memory *memory, const Pool *pool, Term pair) {
  if (!pool->table.slots || !is_known_ground(car(pair)) || !is_known_ground(cdr(pair)))
    return false;
  const Slot *slot = pair_slot(pool, pair_hash(memory, car(pair), cdr(pair)), car(pair), cdr(pair));
  return slot->entry && pool->pairs.items[slot->entry - 1] == cells_of(pair);
}

static Status intern_pair(Atoms *atoms, Pool *pool, Term first, Term rest, Term *pair) {
  Memory *memory = atoms->memory;
  NEED(hash_reserve(memory, &pool->table));
  uint32_t hash = pair_hash(memory, first, rest);
  Slot *slot = pair_slot(pool, hash, first, rest);
  if (!slot->entry) {
    NEED(vector_reserve(memory, &pool->pairs, 1));
    Term *cells = arena_take(memory, &pool->arena, 2 * sizeof(Term));
    NEED(cells);
    pool->pairs.items[pool->pairs.count++] = cells;
    hash_fill(&pool->table, slot, hash, (uint32_t)pool->pairs.count);
    atoms_retain(atoms, first);
    atoms_retain(atoms, rest);
  }
  *pair = stored_pair(pool->pairs.items[slot->entry - 1], first, rest);
  return STATUS_OK;
}

static Status intern_leaf(Memory *memory, WordSet *variables, Term *term) {
  if (is_pair(*term)) *term |= HINT;
  if (!is_variable(*term)) return STATUS_OK;
  size_t number = 0;
  NEED(words_number(memory, variables, *term, &number));
  *term = slot_term(number);
  return STATUS_OK;
}

/* For each pair on the way down, the stack holds its rest and then its interned first element,
   which is NO_TERM until that is known. */
static Status intern_term(Walk *walk, Pool *pool, WordSet *variables, size_t base, Term *term) {
  Memory *memory = walk->atoms->memory;
  Terms *stack = &walk->stack;
  for (;;) {
    for (*term = deref(*term); is_pair(*term) && !is_pooled(memory, pool, *term);
         *term = deref(car(*term))) {
      TRY(walk_charge(walk, 2));
      NEED(vector_reserve(memory, stack, 2));
      stack->items[stack->count++] = cdr(*term);
      stack->items[stack->count++] = NO_TERM;
    }
    TRY(intern_leaf(memory, variables, term));
    for (; stack->count > base && vector_top(stack) != NO_TERM; stack->count -= 2)
      TRY(intern_pair(walk->atoms, pool, vector_top(stack), *term, term));
    if (stack->count == base) return STATUS_OK;
    vector_top(stack) = *term;
    *term = stack->items[stack->count - 2];
  }
}

Status pool_intern(Walk *walk, Pool *pool, const Term *terms, size_t count, WordSet *variables,
                   Term *interned) {
  if (variables->words.count) words_reset(walk->atoms->memory, variables);
  for (size_t i = 0; i < count; i++) {
    interned[i] = deref(terms[i]);
    if (LIKELY(is_constant(interned[i]))) continue;
    size_t base = walk->stack.count;
    Status status = intern_term(walk, pool, variables, base, &interned[i]);
    walk->stack.count = base;
    TRY(status);
  }
  return STATUS_OK;
}

void pool_free(Atoms *atoms, Pool *pool) {
  for (size_t i = 0; i < pool->pairs.count; i++) atoms_release(atoms, pool->pairs.items[i], 2);
  vector_free(atoms->memory, &pool->pairs);
  hash_free(atoms->memory, &pool->table);
  arena_free(atoms->memory, &pool->arena);
}

static Status betters(Walk *walk, const Answers *answers, const Term *terms, Row known) {
  size_t last = answers->rows.width - 1U;
  int order = ORDER_EQUAL;
  TRY(compare_terms(walk, terms[last], tuples_row(&answers->rows, known)[last], &order));
  return order == (answers->ranking == RANK_LEAST ? ORDER_LESS : ORDER_GREATER) ? STATUS_OK
                                                                                : STATUS_NO;
}

Status answers_add_hashed(Walk *walk, Answers *answers, const Term *terms, uint32_t hash,
                          Row *row) {
  Memory *memory = walk->atoms->memory;
  size_t width = key_width(answers);
  NEED(hash_reserve(memory, &answers->distinct));
  Slot *slot = hash_first(&answers->distinct, hash);
  for (; slot->entry; slot = hash_next(&answers->distinct, slot)) {
    if (slot->hash != hash) continue;
    *row = slot->entry - 1;
    const Term *known = tuples_row(&answers->rows, *row);
    size_t same = 0;
    while (same < width && known[same] == terms[same]) same++;
    if (same < width) continue;
    TRY(answers->ranking == RANK_NONE ? STATUS_NO : betters(walk, answers, terms, *row));
    break;
  }

  NEED(tuples_reserve(memory, &answers->rows));
  *row = tuples_add(memory, &answers->rows, terms);
  for (size_t i = 0; i < answers->rows.width; i++) atoms_retain(walk->atoms, terms[i]);
  if (answers->annotated) *answer_note(answers, *row) = 0;
  if (slot->entry) {
    *answer_note(answers, slot->entry - 1) = BETTERED;
    slot->entry = *row + 1;
  } else {
    hash_fill(&answers->distinct, slot, hash, *row + 1);
  }
  return STATUS_OK;
}

void answers_seal(Memory *memory, Answers *answers) { hash_free(memory, &answers->distinct); }

void answers_free(Atoms *atoms, Answers *answers) {
  for (Row row = 0; row < answers->rows.count; row++)
    atoms_release(atoms, tuples_row(&answers->rows, row), answers->rows.width);
  tuples_clear(atoms->memory, &answers->rows);
  answers_seal(atoms->memory, answers);
}
