/* The Lua side of relations that the host computes: see machine/host.h. */
#ifndef LOGIC_BINDING_PREDICATES_H
#define LOGIC_BINDING_PREDICATES_H

#include "binding/handle.h"

/* Pushes the function that the machine's request calls for and its arguments, and returns how many
   those are; or meets the request at once, and returns -1. */
INTERNAL int push_request(lua_State *L, int shared);

/* Makes a reply of the values from stack index `first` up. */
INTERNAL void take_results(lua_State *L, int shared, int first);

/* kb:define and kb:generator. */
INTERNAL int define_predicate(lua_State *L);
INTERNAL int define_generator(lua_State *L);

#endif
