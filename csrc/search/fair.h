/* Fair search, by iterative deepening on the size of proofs. Each round is a depth-first search
   with a bound, and gives only the proofs that the round before could not reach.

   While rounds stay cheap, the bound grows by ever longer strides. A long stride may land deep in
   an explosion, so such a round is first rehearsed, giving no answers, and is dropped for a shorter
   stride if it takes too long. */
#ifndef LOGIC_SEARCH_FAIR_H
#define LOGIC_SEARCH_FAIR_H

#include "machine/machine.h"

typedef struct Deepening {
  const Code *entry;
  int64_t stride;
  int64_t last_goals; /* tried in the last whole round */
  bool rehearsing, has_news;
} Deepening;

/* Takes over a machine that is ready to run a query with this many registers. */
INTERNAL Status fair_start(Deepening *deepening, Machine *machine, size_t width);

/* Whether what the machine stopped for is to be passed over in this round. If so, run it again. */
INTERNAL bool fair_passes_over(Deepening *deepening, Machine *machine, Status status);

#endif
