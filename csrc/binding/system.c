#if !defined(_WIN32) && !defined(_XOPEN_SOURCE)
#define _XOPEN_SOURCE 700 /* NOLINT: the name is the system's */
#endif

#include "binding/system.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(_WIN32)
#include <io.h>
#include <process.h>
/* Declared here, as windows.h would bring thousands of names into a one-file build. */
__declspec(dllimport) int __stdcall MoveFileExA(const char *from, const char *to,
                                                unsigned long flags);
#else
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

/* The module's one global, as a signal has no other way in. Only the command line asks for it. */
static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
  interrupted = 1;
#if defined(_WIN32)
  (void)signal(number, note_interrupt);
#else
  (void)number;
#endif
}

/* Without SA_RESTART, so that Ctrl-C also ends a read at the prompt. */
static int core_catch_interrupts(lua_State *L) {
  (void)L;
#if defined(_WIN32)
  (void)signal(SIGINT, note_interrupt);
#else
  struct sigaction action = {.sa_flags = 0};
  action.sa_handler = note_interrupt;
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
#endif
  return 0;
}

/* A closed pipe or a file size limit then makes a write fail, and does not end the process. */
static int core_survive_failed_writes(lua_State *L) {
  (void)L;
#if !defined(_WIN32)
  (void)signal(SIGPIPE, SIG_IGN);
  (void)signal(SIGXFSZ, SIG_IGN);
#endif
  return 0;
}

static int core_take_interrupt(lua_State *L) {
  lua_pushboolean(L, interrupted);
  interrupted = 0;
  return 1;
}

/* Waits for standard input to be readable; false if Ctrl-C comes first. */
static int core_await_input(lua_State *L) {
#if defined(_WIN32)
  lua_pushboolean(L, true);
#else
  struct pollfd input = {STDIN_FILENO, POLLIN, 0};
  lua_pushboolean(L, !interrupted && (poll(&input, 1, -1) >= 0 || errno != EINTR));
#endif
  return 1;
}

static int core_is_terminal(lua_State *L) {
  lua_pushboolean(L, isatty((int)luaL_checkinteger(L, 1)));
  return 1;
}

enum { PATH_SIZE = 4200 };

#if defined(_WIN32)
static char *resolve_path(const char *path) { return _fullpath(NULL, path, 0); }
static FILE *create_beside(const char *target, const char *path) {
  return (void)target, fopen(path, "wb");
}
static bool flush_to_disk(FILE *file) { return _commit(_fileno(file)) == 0; }

static bool move_over(const char *from, const char *to) {
  enum { REPLACE_EXISTING = 1, WRITE_THROUGH = 8 };
  errno = EACCES;
  return MoveFileExA(from, to, REPLACE_EXISTING | WRITE_THROUGH);
}
#else
static char *resolve_path(const char *path) { return realpath(path, NULL); }

/* The new file gets the old one's permissions. Only a regular file may be replaced. */
static FILE *create_beside(const char *target, const char *path) {
  struct stat old;
  bool exists = stat(target, &old) == 0;
  errno = exists && S_ISDIR(old.st_mode) ? EISDIR : EINVAL;
  if (exists && !S_ISREG(old.st_mode)) return NULL;
  int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, exists ? 0600 : 0666);
  if (descriptor < 0) return NULL;
  if (exists) (void)fchmod(descriptor, old.st_mode & 0777);
  FILE *file = fdopen(descriptor, "wb");
  if (!file) close(descriptor);
  return file;
}

static bool flush_to_disk(FILE *file) { return fsync(fileno(file)) == 0 || errno == EINVAL; }
static bool move_over(const char *from, const char *to) { return rename(from, to) == 0; }
#endif

/* Returns 0 or an errno. The text goes to a new file, which takes the old one's place when whole.
 */
static int replace_file(const char *target, Bytes text) {
  char path[PATH_SIZE];
  FILE *file = NULL;
  errno = EEXIST;
  for (int attempt = 0; !file && errno == EEXIST && attempt < 100; attempt++) {
    if (snprintf(path, sizeof path, "%s.%d-%d.tmp", target, (int)getpid(), attempt) >= PATH_SIZE)
      return ENAMETOOLONG;
    file = create_beside(target, path);
  }
  if (!file) return errno;
  bool written = fwrite(text.start, 1, text.length, file) == text.length && fflush(file) == 0 &&
                 flush_to_disk(file);
  int failure = written ? 0 : errno;
  if (fclose(file) != 0 && !failure) failure = errno;
  if (!failure && !move_over(path, target)) failure = errno;
  if (failure) (void)remove(path);
  return failure;
}

/* A link is followed, so that it still leads to the file afterwards. */
static int core_replace_file(lua_State *L) {
  Bytes path = check_text(L, 1, "a path");
  Bytes text = check_text(L, 2, "the text");
  if (strlen(path.start) != path.length)
    raise_error(L, "io", "cannot save: the path has a NUL byte in it");
  char *resolved = resolve_path(path.start);
  int failure = replace_file(resolved ? resolved : path.start, text);
  free(resolved);
  if (failure)
    raise_error(L, "io", "cannot save %.300s: %s", path.start,
                failure == EINVAL ? "it is not a regular file" : strerror(failure));
  return 0;
}

void open_system(lua_State *L, int core) {
  static const luaL_Reg functions[] = {{"catch_interrupts", core_catch_interrupts},
                                       {"survive_failed_writes", core_survive_failed_writes},
                                       {"take_interrupt", core_take_interrupt},
                                       {"await_input", core_await_input},
                                       {"is_terminal", core_is_terminal},
                                       {"replace_file", core_replace_file},
                                       {NULL, NULL}};
  set_functions_at(L, core, functions);
}
