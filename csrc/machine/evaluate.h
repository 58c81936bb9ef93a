/* Arithmetic on terms. Compiled code does small integers itself, and comes here for the rest. */
#ifndef LOGIC_MACHINE_EVALUATE_H
#define LOGIC_MACHINE_EVALUATE_H

#include "machine/machine.h"

INTERNAL Status evaluate(Machine *machine, Term expression, Number *value);

/* Applies an operator to two expressions, or to one if `right` is NO_TERM. */
INTERNAL Status evaluate_operator(Machine *machine, Name name, Term left, Term right, Term *result);

/* Gives one of the ORDER_ outcomes. */
INTERNAL Status evaluate_order(Machine *machine, Term left, Term right, int *order);

/* The order of two terms that are numbers as they stand; 0 if either is not. */
INTERNAL int order_of_numbers(const Machine *machine, Term left, Term right);

/* For the names number, integer, symbol and var. */
INTERNAL bool has_type(const Machine *machine, Term term, Name type);

#endif
