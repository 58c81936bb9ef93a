/* A libFuzzer target that hands each input to the Lua function in the module TARGET. The function
   raises if the engine misbehaves. It is run from the root of the repository. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <lauxlib.h>
#include <lualib.h>

int luaopen_logic_core(lua_State *L);

static lua_State *state;

static void fail(void) {
  (void)fprintf(stderr, "%s\n", luaL_tolstring(state, -1, NULL));
  abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc, (void)argv;
  state = luaL_newstate();
  luaL_openlibs(state);
  luaL_requiref(state, "logic.core", luaopen_logic_core, 0);
  if (luaL_dostring(state, "package.path = 'lua/?.lua;lua/?/init.lua;?.lua' "
                           "return (require '" TARGET "')"))
    fail();
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  lua_pushvalue(state, -1);
  lua_pushlstring(state, (const char *)bytes, length);
  if (lua_pcall(state, 1, 0, 0) != LUA_OK) fail();
  /* Finalizers run now, so that a fault in one is laid to the input that caused it. */
  lua_gc(state, LUA_GCCOLLECT, 0);
  return 0;
}
