/* Usage: two_states SCRIPT
   Runs the script in two Lua states at once, each in its own thread and given its own number.
   Under ThreadSanitizer this shows that states share nothing. */
#define _XOPEN_SOURCE 700

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int luaopen_logic(lua_State *L);

enum { WORKERS = 2 };

typedef struct {
  pthread_t thread;
  pthread_barrier_t *start;
  const char *script;
  int number;
  bool passed;
} Worker;

static int describe_error(lua_State *L) {
  if (!luaL_callmeta(L, 1, "__tostring")) lua_settop(L, 1);
  return 1;
}

static void *work(void *argument) {
  Worker *worker = argument;
  lua_State *L = luaL_newstate();
  if (!L) abort();
  luaL_openlibs(L);
  lua_pushcfunction(L, describe_error);
  if (luaL_loadfile(L, worker->script)) {
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
    exit(EXIT_FAILURE);
  }
  lua_pushcfunction(L, luaopen_logic);
  lua_pushinteger(L, worker->number);
  /* The script opens the module, so that the openings overlap too. */
  pthread_barrier_wait(worker->start);
  worker->passed = lua_pcall(L, 2, 0, 1) == 0;
  if (!worker->passed) fprintf(stderr, "state %d: %s\n", worker->number, lua_tostring(L, -1));
  lua_close(L);
  return NULL;
}

int main(int argc, char **argv) {
  pthread_barrier_t start;
  Worker workers[WORKERS];
  if (argc != 2 || pthread_barrier_init(&start, NULL, WORKERS)) return EXIT_FAILURE;
  for (int i = 0; i < WORKERS; i++) {
    workers[i] = (Worker){.start = &start, .script = argv[1], .number = i + 1};
    if (pthread_create(&workers[i].thread, NULL, work, &workers[i])) return EXIT_FAILURE;
  }
  int passed = 0;
  for (int i = 0; i < WORKERS; i++) {
    pthread_join(workers[i].thread, NULL);
    passed += workers[i].passed;
  }
  pthread_barrier_destroy(&start);
  printf("%d of %d states got the right answers\n", passed, WORKERS);
  return passed == WORKERS ? EXIT_SUCCESS : EXIT_FAILURE;
}
