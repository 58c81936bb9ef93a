#include "machine/unify.h"

/* A term of up to this many pairs is searched on the spot, and not marked. */
enum { GLANCE = 24 };

/* A probe looks for one variable, or with NO_TERM for any. */
static bool is_sought(Term variable, Term sought) {
  return variable == sought || sought == NO_TERM;
}

/* STATUS_OK if the variable is absent, STATUS_NO if present, STATUS_PAUSED if the term is large. */
HOT_INLINE Status glance(Term sought, Term pair) {
  Term later[GLANCE];
  size_t count = 0;
  for (int budget = GLANCE; budget > 0; budget--) {
    Term first = deref(car(pair));
    Term rest = deref(cdr(pair));
    if ((is_ref(first) && is_sought(first, sought)) || (is_ref(rest) && is_sought(rest, sought)))
      return STATUS_NO;
    if (is_open_pair(first)) later[count++] = first;
    if (is_open_pair(rest))
      pair = rest;
    else if (count > 0)
      pair = later[--count];
    else
      return STATUS_OK;
  }
  return STATUS_PAUSED;
}

/* A probe's path has an entry for each pair that it is inside: the address of the cell that holds
   the pair, plus how many of the pair's own two cells it has entered. */
static Status probe_enter(Machine *machine, Term sought, Term *cell) {
  Probe *probe = &machine->probe;
  while (is_ref(*cell) && cells_of(*cell) != cell) cell = cells_of(*cell);
  if (is_open_pair(*cell)) {
    NEED(vector_push(machine->memory, &probe->path, ref_to(cell)));
  } else if (!is_known_ground(*cell)) {
    if (is_sought(ref_to(cell), sought)) return STATUS_NO;
    probe->open_below = probe->path.count;
  }
  return STATUS_OK;
}

static Status probe_step(Machine *machine, Term sought) {
  Probe *probe = &machine->probe;
  Term entry = vector_top(&probe->path)++;
  Term *cell = cells_of(entry);
  if ((entry & 3) < 2) return probe_enter(machine, sought, cells_of(*cell) + (entry & 3));
  machine->walk.fuel--;
  if (--probe->path.count < probe->open_below)
    probe->open_below = probe->path.count;
  else if (USES(GROUND_MARKS) && on_heap(machine, ref_to(cell)))
    TRY(assign(machine, cell, *cell | HINT));
  return STATUS_OK;
}

static NO_INLINE Status probe_run(Machine *machine, Term sought, Term pair, int64_t pause_at) {
  Probe *probe = &machine->probe;
  Status status = STATUS_OK;
  if (probe->path.count == 0) {
    probe->root = pair;
    probe->open_below = 0;
    status = probe_enter(machine, sought, &probe->root);
  }
  while (status == STATUS_OK && probe->path.count > 0) {
    if (machine->walk.fuel <= pause_at) return STATUS_PAUSED;
    machine->walk.fuel -= (vector_top(&probe->path) & 3) == 0;
    status = probe_step(machine, sought);
  }
  probe->path.count = 0;
  return status;
}

HOT_INLINE Status test_absent(Machine *machine, Term sought, Term pair, int64_t pause_at) {
  Status status = machine->probe.path.count ? STATUS_PAUSED : glance(sought, pair);
  return status == STATUS_PAUSED ? probe_run(machine, sought, pair, pause_at) : status;
}

Status test_ground(Machine *machine, Term term) {
  term = deref(term);
  if (!is_open_pair(term)) return is_ref(term) ? STATUS_NO : STATUS_OK;
  return test_absent(machine, NO_TERM, term, 0);
}

/* A plain variable is always bound to one with goals waiting, which need not wake for that. */
HOT_INLINE Status bind(Machine *machine, Term variable, Term value, int64_t pause_at) {
  if (is_open_pair(value)) {
    TRY(test_absent(machine, variable, value, pause_at));
  } else if (is_ref(value)) {
    bool waits = is_waiting(*cells_of(variable));
    if (waits == is_waiting(*cells_of(value)) ? yields_to(machine, value, variable) : waits) {
      Term other = value;
      value = variable;
      variable = other;
    }
  }
  Term content = *cells_of(variable);
  if (UNLIKELY(is_waiting(content)))
    NEED(vector_push(machine->memory, &machine->woken, pair_at(cells_of(content))));
  return assign(machine, cells_of(variable), value);
}

/* For dereferenced terms that differ and are not both pairs. */
HOT_INLINE Status unify_leaves(Machine *machine, Term left, Term right, int64_t pause_at) {
  if (!is_ref(left) && !is_ref(right)) return STATUS_NO;
  return bind(machine, is_ref(left) ? left : right, is_ref(left) ? right : left, pause_at);
}

/* Runs along two lists, taking on the spot each element that needs no search of its own. */
static Status unify_until(Machine *machine, Term left, Term right, int64_t pause_at) {
  Terms *agenda = &machine->agenda;
  Status status = STATUS_OK;
  while (status == STATUS_OK) {
    left = deref(left);
    right = deref(right);
    if (is_pair(left) && is_pair(right) && left != right) {
      if (UNLIKELY(machine->walk.fuel <= pause_at)) {
        status = STATUS_PAUSED;
        break;
      }
      machine->walk.fuel--;
      Term a = deref(car(left));
      Term b = deref(car(right));
      left = cdr(left);
      right = cdr(right);
      if (a == b) continue;
      if (!is_pair(a) && !is_pair(b)) {
        status = unify_leaves(machine, a, b, pause_at);
        continue;
      }
      if (left != right) status = unify_later(machine, left, right);
      left = a;
      right = b;
      continue;
    }
    if (left != right) status = unify_leaves(machine, left, right, pause_at);
    if (status != STATUS_OK || agenda->count == 0) break;
    right = vector_pop(agenda);
    left = vector_pop(agenda);
  }
  if (status == STATUS_PAUSED) {
    TRY(unify_later(machine, left, right));
  } else if (status != STATUS_OK) {
    agenda->count = machine->woken.count = 0;
  }
  return status;
}

Status unify(Machine *machine, Term left, Term right) {
  return unify_until(machine, left, right, 0);
}

Status unify_at_once(Machine *machine, Term left, Term right) {
  Status status = unify_until(machine, left, right, machine->walk.floor);
  return status == STATUS_PAUSED ? STATUS_NO_STEPS : status;
}
