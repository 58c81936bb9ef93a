/* Relations that the host computes. The machine returns STATUS_HOST with a request, whose inputs
   are in the registers, and is run again once the host has done as asked:

   REQUEST_CALL    call the function; reply with its outputs, or not at all
   REQUEST_START   call the function, and keep what it returns as the newest generator's state
   REQUEST_NEXT    advance the newest generator; reply, or else close and pop it
   REQUEST_CLOSE   close and pop the generators that are marked GENERATOR_LEFT

   To reply, the host puts the list of outputs in the machine's packet and sets `granted`. */
#ifndef LOGIC_MACHINE_HOST_H
#define LOGIC_MACHINE_HOST_H

#include "machine/machine.h"

/* For the built-in get, `function` is (), and the one input is the list of object and keys. */
typedef struct HostRelation {
  Term name, function;
  size_t arity;
  int64_t mode; /* as in its Declaration */
} HostRelation;

static inline bool host_takes(const HostRelation *relation, size_t argument) {
  return relation->mode >> argument & 1;
}

/* Primitives. The data of the first is a HostRelation. */
INTERNAL Status host_call(Machine *machine, void *data);
INTERNAL Status host_get(Machine *machine, void *data);

#endif
