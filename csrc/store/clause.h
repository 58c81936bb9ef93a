/* A clause is a stored term in one block, with the names of its variables: a rule, a fact with
   lists or variables in it, or a prepared goal. Its ground parts are shared with running queries,
   never copied. Here too is how a relation, which is any list, is seen as a name and arguments. */
#ifndef LOGIC_STORE_CLAUSE_H
#define LOGIC_STORE_CLAUSE_H

#include "store/tuples.h"
#include "term/packet.h"

/* Where a fact was written. */
typedef struct Origin {
  uint32_t source; /* the number of a symbol, or 0 */
  uint32_t line;   /* or 0 */
} Origin;

typedef struct Clause {
  struct Clause *next_rule, *previous_rule; /* in its relation */
  uint32_t size, variable_count;
  Origin origin;
  Row row;

  Term cells[]; /* `size` of them, and then the names */
} Clause;

/* NULL if memory ran out. It counts the atoms of the term and of the names, but not the source. */
INTERNAL Clause *clause_new(Atoms *atoms, const Packet *packet, Origin origin);
INTERNAL void clause_free(Atoms *atoms, Clause *clause);

/* Replaces a packet's contents by the clause's. */
INTERNAL bool clause_unpack(Memory *memory, const Clause *clause, Packet *packet);

/* Of a fact, the term is (conclusion . hypotheses); of a goal, the list of its relations. */
static inline Term clause_term(const Clause *clause) { return clause->cells[0]; }
static inline const Term *clause_names(const Clause *clause) {
  return clause->cells + clause->size;
}

/* An ordinary relation is a proper list that begins with a constant. The rest are general. */
typedef struct Shape {
  Term name;    /* the first element; NO_TERM if there is none */
  size_t arity; /* how many follow it */
  Term tail;
} Shape;

static inline Shape shape_of(Term relation) {
  Shape shape = {NO_TERM, 0, deref(relation)};
  if (!is_pair(shape.tail)) return shape;
  shape.name = deref(car(shape.tail));
  shape.arity = list_length(cdr(shape.tail), &shape.tail);
  return shape;
}

static inline bool is_ordinary(Shape shape) { return is_constant(shape.name) && shape.tail == NIL; }

/* Whether a relation of some shape could unify with ordinary ones of this name and arity. */
static inline bool shape_admits(Shape shape, Term name, size_t arity) {
  if (shape.name == NO_TERM) return is_variable(shape.tail);
  if (shape.name != name && !is_variable(shape.name)) return false;
  return shape.tail == NIL ? shape.arity == arity : is_variable(shape.tail) && shape.arity <= arity;
}

/* Arguments are held in at most MAX_WIDTH columns. From that arity up, the last column is the list
   of all that remain. */
static inline size_t width_of(size_t arity) { return arity < MAX_WIDTH ? arity : MAX_WIDTH; }

/* Spreads a list of arguments over `width` columns. Where it ends early, they get a slot. */
static inline void spread_arguments(Term list, size_t width, Term *columns) {
  for (size_t i = 0; i < width; i++) {
    list = deref(list);
    columns[i] = i == MAX_WIDTH - 1 ? list : is_pair(list) ? car(list) : slot_term(0);
    if (is_pair(list)) list = cdr(list);
  }
}

/* The inverse, with a name in front. It takes up to RELATION_CELLS of `cells`. */
enum { RELATION_CELLS = 2 * (MAX_WIDTH + 1) };
INTERNAL Term gather_relation(Term name, const Term *columns, size_t width, Term *cells);

#endif
