/* How the core reports an outcome. It never jumps: only the binding raises. */
#ifndef LOGIC_BASE_STATUS_H
#define LOGIC_BASE_STATUS_H

#include "base/config.h"

typedef enum Status {
  STATUS_OK,
  STATUS_NO,     /* a goal failed, or there is nothing more */
  STATUS_PAUSED, /* the fuel ran out; running again carries on */
  STATUS_ANSWER,
  STATUS_DONE,
  STATUS_HOST,  /* the machine has a request for its host */
  STATUS_ERROR, /* a Problem says which */
  STATUS_NO_MEMORY,
  STATUS_NO_STEPS
} Status;

/* Returns from the calling function unless the outcome is STATUS_OK. */
#define TRY(outcome)                                \
  do {                                              \
    Status tried = (outcome);                       \
    if (UNLIKELY(tried != STATUS_OK)) return tried; \
  } while (0)

/* The same, for an allocation that reports a boolean or a pointer. */
#define NEED(allocated)                                  \
  do {                                                   \
    if (UNLIKELY(!(allocated))) return STATUS_NO_MEMORY; \
  } while (0)

typedef struct Problem {
  const char *kind;      /* as users see it: "syntax", "type" ... */
  uint64_t source;       /* a symbol, or 0 if unknown */
  uint32_t line, column; /* from 1, or 0 if unknown */
  char message[480];
} Problem;

/* Describes a problem of no known place. Returns STATUS_ERROR. */
INTERNAL Status problem_set(Problem *problem, const char *kind, const char *format, ...)
    PRINTF_LIKE(3, 4);
INTERNAL void problem_append(Problem *problem, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
