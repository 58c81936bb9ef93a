/* The machine's instructions. Each is an opcode and its operands, a Code apiece.

   Below, r, a, b and d are registers (d is written), k is a constant, n a count, and L a label.
   An instruction that cannot go on backtracks, unless it has a label for that. */
#ifndef LOGIC_MACHINE_CODE_H
#define LOGIC_MACHINE_CODE_H

#include "store/store.h"

/* In the names of pair instructions, each of the two cells is New (its operand is a register that
   gets the cell), a Value (a register to unify or fill it with) or a Constant. */
/* clang-format off */
#define PAIR_FORMS(X, op) \
  X(op##_NN) X(op##_NV) X(op##_NC) X(op##_VN) X(op##_VV) X(op##_VC) X(op##_CN) X(op##_CV) X(op##_CC)

/* An instruction on n registers or fields, followed by its forms for each n up to MOST_COUNTED. */
#define WITH_COUNTS(X, op) X(op) X(op##_1) X(op##_2) X(op##_3) X(op##_4) X(op##_5) X(op##_6)
enum { MOST_COUNTED = 6 };

#define OPCODES(X) \
  X(CALL)             /* procedure: jump to it, with its arguments in the first registers */ \
  X(HIDDEN_CALL)      /* procedure: the same from the library, which errors do not point at */ \
  X(RECALL)           /* make the call that was interrupted */ \
  X(PROCEED)          /* go to the top frame's RESTORE */ \
  WITH_COUNTS(X, SAVE) /* n L (r mask)...: push a frame of n registers, to return to L */ \
  WITH_COUNTS(X, RESTORE) /* n guarded d...: pop the frame into registers */ \
  WITH_COUNTS(X, CHOICE) /* n L r...: push a choice point with n registers, to resume at L */ \
  WITH_COUNTS(X, RETRY) /* n L d...: reload them, and resume at L next time */ \
  WITH_COUNTS(X, TRUST) /* n d...: reload them, and pop the choice point */ \
  X(GUARD)            /* n L r... d: CHOICE with an accumulator; d marks it for the next two */ \
  X(COMMIT)           /* mark decides: drop the guard and all choice points since */ \
  X(COLLECT)          /* mark name r: add r to the guard's aggregate; a FAIL follows */ \
  X(CONCLUDE)         /* name d: the guard's search is over; give its aggregate if it was whole */ \
  X(FAIL)             /* backtrack */ \
  X(PRIMITIVE)        /* function data: call C, which may say where to go on */ \
  X(RESERVE)          /* renew the heap's margin, in a long run of instructions */ \
  X(MOVE)             /* d a */ \
  X(SHARE)            /* d a: copy, after which neither is fresh */ \
  X(CONSTANT)         /* d k */ \
  X(VARIABLE)         /* d: a fresh variable */ \
  PAIR_FORMS(X, PUT)  /* d first rest: build a pair */ \
  PAIR_FORMS(X, GET)  /* r first rest: unify r with a pair */ \
  WITH_COUNTS(X, PUT_RECORD) /* d k n (form operand)...: build the list of k and n more elements */ \
  WITH_COUNTS(X, GET_RECORD) /* r k n (form operand)...: unify r with such a list */ \
  X(GET_CONSTANT)     /* r k: unify */ \
  X(UNIFY)            /* a b */ \
  X(SWITCH_PAIR)      /* r L d d: load a pair's cells, or jump if r is no pair */ \
  X(SWITCH_CONSTANT)  /* r n Lvariable Lpair Lother (k L)...: the constants are sorted */ \
  X(SWITCH_NAME)      /* r n Lother (k L)...: the same, on a list's first element */ \
  WITH_COUNTS(X, UNPACK) /* r k n L d...: load the n elements after k, or jump if r is not so */ \
  X(SWITCH_ORDER)     /* a b Lless Lequal Lgreater: jump if both are numbers */ \
  X(SWITCH_SAME)      /* a b Lsame Lapart: jump if a glance tells whether they unify */ \
  X(TEST)             /* a b outcomes L: compare two expressions; jump unless it holds */ \
  X(TEST_CONSTANT)    /* a k outcomes L: the same, with a small integer */ \
  X(TEST_TYPE)        /* r name L: jump unless r is a number, integer, symbol or var */ \
  X(ADD)              /* d a b */ \
  X(ADD_CONSTANT)     /* d a k, a small integer */ \
  X(SUBTRACT)         /* d a b */ \
  X(BINARY)           /* d a b name: any operator */ \
  X(UNARY)            /* d a name: any operator; + just evaluates */ \
  X(ENTER)            /* r n counts: a goal begins at depth r + n, or at n if r is -1 */ \
  X(LOG)              /* r: add to the proof's log */ \
  X(HALT)             /* status: return it to the machine's caller */

#define OPCODE_CONSTANT(name) OP_##name,
typedef enum Opcode { OPCODES(OPCODE_CONSTANT) } Opcode;
#undef OPCODE_CONSTANT
/* clang-format on */

/* In the order of PAIR_FORMS. */
typedef enum CellForm { CELL_NEW, CELL_VALUE, CELL_CONSTANT, CELL_FORMS } CellForm;

typedef struct Machine Machine;
typedef struct Procedure Procedure;

/* C code that the machine calls, with `pc` at the next instruction; it may point that elsewhere.
   On STATUS_OK the machine first unifies the pairs on its agenda. On STATUS_NO it backtracks. On
   STATUS_PAUSED it calls the primitive again when it next runs. Any other status stops it. */
typedef Status (*Primitive)(Machine *machine, void *data);

typedef union Code {
  intptr_t number;
  Term term;
  const union Code *label;
  Procedure *procedure;
  Primitive primitive;
  void *data;
} Code;

#define PRIMITIVE_CODE(function, argument) \
  {OP_PRIMITIVE}, {.primitive = (function)}, { .data = (argument) }

/* What a call needs to know of its target. */
struct Procedure {
  Watcher watcher; /* first, so that it leads back here; `entry` is good from its `valid_from` on */
  const Code *entry;
  size_t width;
  /* For a machine that cannot use `entry`: points its `pc` at code that it can. */
  Status (*link)(Machine *machine, Procedure *procedure);
};

/* The arguments and temporaries; then three that only metered code uses. A rule that needs more is
   not compiled, but run from its term. */
enum { REGISTER_COUNT = 64, REGISTER_DEPTH = 64, REGISTER_SPENT, REGISTER_LOG, METER_SIZE = 3 };

/* A record is a proper list of a constant and at most this many more elements. */
enum { MAX_FIELDS = 8 };

/* The free heap cells that code may count on after a call, a return or a RESERVE. */
enum { HEAP_MARGIN = 64 };

#endif
