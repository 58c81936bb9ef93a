/* A knowledge base as Logic text. */
#ifndef LOGIC_ENGINE_DUMP_H
#define LOGIC_ENGINE_DUMP_H

#include "engine/engine.h"
#include "text/printer.h"

/* Appends the table declarations and then the facts, one form a line. */
INTERNAL Status dump_engine(Engine *engine, Text *text);

#endif
