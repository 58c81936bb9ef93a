/* The built-in relations that are written in C and are not instructions. */
#ifndef LOGIC_MACHINE_PRIMITIVES_H
#define LOGIC_MACHINE_PRIMITIVES_H

#include "machine/machine.h"

/* NULL if the built-in is not one of these. A primitive's data points at its name, as a term. */
INTERNAL Primitive primitive_named(Name name);

#endif
