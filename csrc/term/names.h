/* The atoms that every knowledge base starts with. Their numbers are fixed, so C can switch on
   them. A hidden name is one that no user's text or string can produce. */
#ifndef LOGIC_TERM_NAMES_H
#define LOGIC_TERM_NAMES_H

#include "term/term.h"

/* clang-format off */
#define PUBLIC_NAMES(X) \
  X(QUOTE, "quote") X(NOT, "not") X(TILDE, "~") X(AND, "and") X(OR, "or") X(IF, "if") \
  X(ONCE, "once") X(FORALL, "forall") X(UNIFY, "=") X(NUMBER, "number") X(INTEGER, "integer") \
  X(SYMBOL, "symbol") X(LIST, "list") X(VAR, "var") X(GROUND, "ground") X(IS, "is") \
  X(LESS, "<") X(AT_MOST, "<=") X(GREATER, ">") X(AT_LEAST, ">=") X(EQUAL, "==") \
  X(UNEQUAL, "!=") X(BETWEEN, "between") X(DIF, "dif") X(WAIT_LESS, "#<") \
  X(WAIT_AT_MOST, "#<=") X(WAIT_GREATER, "#>") X(WAIT_AT_LEAST, "#>=") X(WAIT_EQUAL, "#=") \
  X(WAIT_UNEQUAL, "#!=") X(FINDALL, "findall") X(COUNT, "count") X(SUM, "sum") X(MINIMUM, "min") \
  X(MAXIMUM, "max") X(APPEND, "append") X(MEMBER, "member") X(SELECT, "select") \
  X(REVERSE, "reverse") X(LENGTH, "length") X(NTH, "nth") X(SORT, "sort") X(CONCAT, "concat") \
  X(STARTS_WITH, "starts-with") X(ENDS_WITH, "ends-with") X(GET, "get") X(ADD, "+") \
  X(SUBTRACT, "-") X(MULTIPLY, "*") X(DIVIDE, "/") X(FLOOR_DIVIDE, "//") X(MODULO, "%") \
  X(POWER, "^") X(ABS, "abs") X(FLOOR, "floor") X(CEIL, "ceil") X(SQRT, "sqrt")

#define HIDDEN_NAMES(X) \
  X(ALL, "%all") X(ANY, "%any") X(EXPECT, "%expect") X(UPWARDS, "%upwards") X(AMONG, "%among") \
  X(ONTO, "%onto") X(PROPER, "%proper") X(FILL, "%fill") \
  X(LENGTHEN, "%lengthen") X(SKIP, "%skip") X(POSITIONS, "%positions") X(BOUND, "%bound") \
  X(END, "%end") X(REASON, "%reason") X(CONCLUDE, "%conclude") X(GENERAL, "%general") X(DECLARED, "%declared")

#define NAME_CONSTANT(id, text) NAME_##id,
typedef enum Name {
  NAME_NONE, NAME_NIL, NAME_TRUE, NAME_FALSE,
  PUBLIC_NAMES(NAME_CONSTANT)
  HIDDEN_NAMES(NAME_CONSTANT)
  NAME_LIMIT
} Name;
#undef NAME_CONSTANT
/* clang-format on */

#define FIRST_PUBLIC_NAME NAME_QUOTE
#define FIRST_HIDDEN_NAME NAME_ALL

#define NIL ATOM(NAME_NIL)

/* Which of the fixed atoms a term is, or NAME_NONE. */
static inline Name name_of(Term term) {
  return is_atom(term) && term < ATOM(NAME_LIMIT) ? (Name)atom_number(term) : NAME_NONE;
}

/* Whether a built-in relation has this name. */
static inline bool is_builtin_name(Name name) { return name >= NAME_NOT && name <= NAME_GET; }

static inline bool is_negation_name(Name name) { return name == NAME_NOT || name == NAME_TILDE; }

static inline bool is_hidden_name(Term term) { return name_of(term) >= FIRST_HIDDEN_NAME; }

#endif
