/* Bottom-up search: semi-naive forward chaining, on the same machine and sets as tables.

   It goes in rounds. In each, every rule is run on each conclusion that the last round added,
   joined with all that was known by then. A round is finite, so every conclusion arrives in the
   end. A group of mutually recursive relations starts once those that it negates are complete.
   The query is one more rule, whose conclusions are its answers. */
#ifndef LOGIC_SEARCH_BOTTOM_UP_H
#define LOGIC_SEARCH_BOTTOM_UP_H

#include "compiler/program.h"

/* The Linker of programs for bottom-up search. Each serves one query. */
INTERNAL Status link_bottom_up(Machine *machine, Procedure *procedure);

/* Readies a started machine to answer a query, a list of goals. With no query, each conclusion of
   the whole model is an answer, as the value of the machine's first variable. */
INTERNAL Status bottom_up_start(Machine *machine, Program *program, const Clause *query);
INTERNAL void bottom_up_close(Machine *machine);

#endif
