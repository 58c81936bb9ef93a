/* Searching a term for a variable: the occurs check, and the test of groundness.

   A small term is searched at a glance. In a large one, each part that turns out to be ground is
   marked as such, so that building a tree or a list does not search it again and again.
   Backtracking clears those marks. If that makes the searches add up, one of them first finds out
   which cells backtracking could change, and marks for good the parts that have none.

   Each function gives STATUS_OK if the variable is absent and STATUS_NO if it is there. After
   STATUS_PAUSED it must be asked the same again. */
#ifndef LOGIC_MACHINE_PROBE_H
#define LOGIC_MACHINE_PROBE_H

#include "machine/machine.h"

/* `sought` is a variable, or NO_TERM for any. `pair` is not known to be ground. */
INTERNAL Status probe_for(Machine *machine, Term sought, Term pair, int64_t pause_at);

static inline Status test_ground(Machine *machine, Term term) {
  term = deref(term);
  if (!is_open_pair(term)) return is_ref(term) ? STATUS_NO : STATUS_OK;
  return probe_for(machine, NO_TERM, term, 0);
}

#endif
