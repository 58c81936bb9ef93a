#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Status problem_set(Problem *problem, const char *kind, const char *format, ...) {
  va_list values;
  va_start(values, format);
  (void)vsnprintf(problem->message, sizeof problem->message, format, values);
  va_end(values);
  problem->kind = kind;
  problem->source = problem->line = problem->column = 0;
  return STATUS_ERROR;
}

void problem_append(Problem *problem, const char *format, ...) {
  size_t length = strlen(problem->message);
  va_list values;
  va_start(values, format);
  (void)vsnprintf(problem->message + length, sizeof problem->message - length, format, values);
  va_end(values);
}
