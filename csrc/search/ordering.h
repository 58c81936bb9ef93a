/* Prepares a rule for bottom-up search, where the order of its hypotheses must not matter: each
   test, negation and computation is placed after the goals that bind what it needs. */
#ifndef LOGIC_SEARCH_ORDERING_H
#define LOGIC_SEARCH_ORDERING_H

#include "search/graph.h"

typedef struct Ordering {
  Store *store;
  View view;
  Walk *walk;   /* pays for the work */
  Arena *arena; /* for the new terms, which share parts with the rule's */
  /* Some conclusion may have variables. Then matching one may not bind, so tests go last. Ordering
     a rule sets `makes_open` if that rule may be the cause. */
  bool has_open, makes_open;

  /* Takes one way to run the rule, whose `hypotheses` end with (%conclude ...):
       NO_TERM       on all that is known, once
       a goal        on each new conclusion that matches that goal, which is left out
     `is_naive` says that the rule cannot be split so, and must be run whole on any news. */
  Status (*take)(struct Ordering *ordering, Term trigger, Term hypotheses, bool is_naive);
} Ordering;

/* `conclude` is the last goal. An `unbound` error if some variable can never be bound in time. */
INTERNAL Status order_rule(Ordering *ordering, const Clause *rule, Term conclude, Term hypotheses);

/* A pair in the arena; NO_TERM if memory ran out, or if either part is NO_TERM. */
INTERNAL Term ordering_pair(const Ordering *ordering, Term first, Term rest);

#endif
