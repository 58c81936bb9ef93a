/* A C program with logic linked in: it needs no Lua file and no shared module when it runs.

     make amalgam
     cc -O2 -I/usr/include/lua5.4 docs/examples/host/host.c build/logic.c -llua5.4 -lm -o build/host
     build/host cellar vault garden
*/
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int luaopen_logic(lua_State *L);

static const char script[] =
    "local carries = ...\n"
    "local kb = require('logic').new()\n"
    "kb:define('carries', '+', carries)\n"
    "kb:load [[\n"
    "  (fact (lock cellar iron-key))\n"
    "  (fact (lock vault gold-key))\n"
    "  (fact (can-enter ?room) (lock ?room ?key) (carries ?key))\n"
    "  (fact (can-enter ?room) (not (lock ?room ?_)))\n"
    "]]\n"
    "return function(room) return kb:ask('(can-enter $1)', { room }) end\n";

/* The rules call this as the relation (carries item). */
static int carries(lua_State *L) {
  lua_pushboolean(L, strcmp(luaL_checkstring(L, 1), "iron-key") == 0);
  return 1;
}

static void preload_logic(lua_State *L) {
  lua_getglobal(L, "package");
  lua_getfield(L, -1, "preload");
  lua_pushcfunction(L, luaopen_logic);
  lua_setfield(L, -2, "logic");
  lua_pop(L, 2);
}

/* Runs in a protected call, whose argument is the list of rooms. */
static int try_rooms(lua_State *L) {
  char **rooms = lua_touserdata(L, 1);
  luaL_openlibs(L);
  preload_logic(L);
  if (luaL_loadstring(L, script)) return lua_error(L);
  lua_pushcfunction(L, carries);
  lua_call(L, 1, 1);
  int can_enter = lua_gettop(L);
  for (; *rooms; rooms++) {
    lua_pushvalue(L, can_enter);
    lua_pushstring(L, *rooms);
    lua_call(L, 1, 1);
    printf("%s: %s\n", *rooms, lua_toboolean(L, -1) ? "open" : "locked");
    lua_pop(L, 1);
  }
  return 0;
}

/* The module's errors are tables, which __tostring turns into text. */
static int describe_error(lua_State *L) {
  if (!luaL_callmeta(L, 1, "__tostring")) lua_settop(L, 1);
  return 1;
}

int main(int argc, char **argv) {
  if (argc < 2) {
    fputs("usage: host ROOM...\n", stderr);
    return EXIT_FAILURE;
  }
  lua_State *L = luaL_newstate();
  if (!L) return EXIT_FAILURE;
  lua_pushcfunction(L, describe_error);
  lua_pushcfunction(L, try_rooms);
  lua_pushlightuserdata(L, argv + 1);
  int failed = lua_pcall(L, 1, 0, 1);
  if (failed) fprintf(stderr, "host: %s\n", lua_tostring(L, -1));
  lua_close(L);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
