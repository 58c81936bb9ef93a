/* The assembler collects instructions and labels into a block.
   It remembers the first thing that goes wrong, so that its callers need check only at the end. */
#ifndef LOGIC_COMPILER_ASSEMBLER_H
#define LOGIC_COMPILER_ASSEMBLER_H

#include "compiler/program.h"

typedef size_t Label;

/* A label that is always there, and backtracks. */
#define FAIL_LABEL ((Label)0)

typedef struct Assembler {
  Memory *memory;
  Status status; /* STATUS_NO once the code turns out too large */
  Arena arena;   /* for the whole compilation */
  VECTOR(Code) code;
  VECTOR(size_t) labels; /* the offset of each, from label 1 */
  VECTOR(size_t) jumps;  /* the offsets of operands that hold a label */
  VECTOR(Landmark) landmarks;
} Assembler;

/* Zeroed scratch memory; NULL if it ran out. */
INTERNAL void *assembler_take(Assembler *assembler, size_t size);

static inline void assembler_refuse(Assembler *assembler) {
  if (assembler->status == STATUS_OK) assembler->status = STATUS_NO;
}

INTERNAL void emit_code(Assembler *assembler, Code code);
static inline void emit_number(Assembler *assembler, intptr_t number) {
  emit_code(assembler, (Code){number});
}
static inline void emit_term(Assembler *assembler, Term term) {
  emit_code(assembler, (Code){.term = term});
}

/* The form of an instruction that is made for this many registers. */
static inline Opcode counted(Opcode opcode, size_t count) {
  return USES(COUNTED_FORMS) && count <= MOST_COUNTED ? (Opcode)(opcode + count) : opcode;
}

INTERNAL void emit_label(Assembler *assembler, Label label);
INTERNAL void emit_landmark(Assembler *assembler, const Clause *clause, Term goal);

INTERNAL Label new_label(Assembler *assembler);
INTERNAL void place_label(Assembler *assembler, Label label);

/* Makes the block, if all went well, and frees the assembler. */
INTERNAL Status assembler_finish(Assembler *assembler, Program *program, Block **block);

#endif
