/* The heap's collector. It marks cells in a bitmap and then slides them down. Sliding keeps their
   order, on which choice points and the trail rely, and counting bits gives each one's new address.

   Each pass over the heap or the bitmap uses up the machine's `effort`, and pauses when that is
   gone. That is not counted in steps, which would then depend on the layout of memory. */
#ifndef LOGIC_MACHINE_COLLECTOR_H
#define LOGIC_MACHINE_COLLECTOR_H

#include "machine/machine.h"

/* Collects, or goes on doing so after STATUS_PAUSED. Only the first `registers` hold terms. When it
   is done, the heap has room up to a new `collect_at`. */
INTERNAL Status collector_run(Machine *machine, size_t registers);

/* Drops a collection that is under way, which leaves the heap unfit for use. */
INTERNAL void collector_free(Machine *machine);

#endif
