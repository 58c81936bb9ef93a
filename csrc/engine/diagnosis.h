/* Puts a query's failure into words, with the rule that it happened in. */
#ifndef LOGIC_ENGINE_DIAGNOSIS_H
#define LOGIC_ENGINE_DIAGNOSIS_H

#include "engine/query.h"

/* For STATUS_ERROR, STATUS_NO_STEPS or STATUS_NO_MEMORY. Returns STATUS_ERROR. */
INTERNAL Status diagnose(const Query *query, Status status);

#endif
