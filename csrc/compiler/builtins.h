/* The built-in relations: which arities each has, and the Logic source of those not written in C.
   A built-in that the compiler inlines has source too, for when it is reached through a variable.
 */
#ifndef LOGIC_COMPILER_BUILTINS_H
#define LOGIC_COMPILER_BUILTINS_H

#include "term/names.h"

/* The arity under which a built-in of several arities is known. It gets them as one list. */
#define VARIADIC SIZE_MAX

typedef struct Builtin {
  size_t least, most; /* arguments */
  const char *source; /* a list of (conclusion hypothesis ...), or NULL */
} Builtin;

/* NULL if no built-in has the name. */
INTERNAL const Builtin *builtin_named(Name name);

static inline bool is_control(Name name) { return name >= NAME_NOT && name <= NAME_FORALL; }
static inline bool is_aggregate(Name name) { return name >= NAME_FINDALL && name <= NAME_MAXIMUM; }

#endif
