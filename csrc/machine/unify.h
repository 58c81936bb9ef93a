/* Unification, always with the occurs check. It walks an agenda, and so can pause.

   The check (probe.h) is skipped for a fresh variable, and for a term known to be ground. */
#ifndef LOGIC_MACHINE_UNIFY_H
#define LOGIC_MACHINE_UNIFY_H

#include "machine/machine.h"

/* Whether, of two variables, the first is to be bound to the second. Cells are ranked in an order
   that no program can know, so chains of variables stay short: following one is not counted. */
static inline bool yields_to(const Machine *machine, Term variable, Term other) {
  return variable * machine->rank_key > other * machine->rank_key;
}

/* Unifies two terms if that takes no search and wakes nothing; else STATUS_PAUSED. */
HOT_INLINE Status unify_plainly(Machine *machine, Term a, Term b) {
  a = peek(a);
  b = peek(b);
  if (is_ref(a)) {
    if (is_ref(b) && !yields_to(machine, a, b))
      return a == b ? STATUS_OK : assign(machine, cells_of(b), a);
    return is_ref(b) || is_known_ground(b) ? assign(machine, cells_of(a), b) : STATUS_PAUSED;
  }
  if (is_ref(b)) return is_known_ground(a) ? assign(machine, cells_of(b), a) : STATUS_PAUSED;
  if (a == b) return STATUS_OK;
  return is_constant(a) && is_constant(b) ? STATUS_NO : STATUS_PAUSED;
}

/* Leaves two terms for the machine to unify before its next instruction. */
static inline Status unify_later(Machine *machine, Term left, Term right) {
  NEED(vector_reserve(machine->memory, &machine->agenda, 2));
  machine->agenda.items[machine->agenda.count++] = left;
  machine->agenda.items[machine->agenda.count++] = right;
  return STATUS_OK;
}

/* Unifies two terms, and then all on the agenda. STATUS_PAUSED leaves the rest on the agenda.
   Goals that wait on a variable that gets bound are added to `woken`. */
INTERNAL Status unify(Machine *machine, Term left, Term right);

/* The same without pausing, up to the limit on steps. */
INTERNAL Status unify_at_once(Machine *machine, Term left, Term right);

#endif
