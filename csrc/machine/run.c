/* The dispatch loop.

   While it runs, `pc`, `top` (of the heap), `frame` and `fuel` live in locals. SPILL puts them in
   the machine before C that needs them, and RELOAD fetches them after.

   An instruction leaves by one of these:
     NEXT or GO   to another instruction
     fail         to the newest choice point
     unify        with `left` and `right` to unify, and `pc` at the next instruction
     outcome      after a SPILL, with the `status` of C code
   A call, a return and a backtrack each take a step of fuel, and the machine pauses there when it
   has none. Calls and returns are also where the heap is collected. */
#include "machine/evaluate.h"
#include "machine/fast_paths.h"
#include "machine/guard.h"
#include "machine/heap.h"
#include "machine/unify.h"
#include "machine/waiting.h"

/* Finishes the unifications on the agenda, and wakes the goals that they concern. */
static Status settle(Machine *machine) {
  if (machine->agenda.count) TRY(unify(machine, NIL, NIL));
  return machine->woken.count ? waiting_wake(machine) : STATUS_OK;
}

/* The part of a call that is not plain sailing. */
static NO_INLINE Status prepare_call(Machine *machine, Procedure *callee) {
  call_procedure(machine, callee);
  if (machine->walk.fuel <= 0) return STATUS_PAUSED;
  if (machine->heap_top > machine->heap_limit) TRY(heap_upkeep(machine, callee->width));
  machine->walk.fuel--;
  machine->pc = callee->entry;
  return callee->watcher.valid_from > machine->snapshot.generation ? callee->link(machine, callee)
                                                                   : STATUS_OK;
}

/* Unifies a record's field with the value or constant that two operands give, or leaves that on the
   agenda. */
static NO_INLINE Status match_field(Machine *machine, const Code *operands, Term field) {
  Term value = operands[0].number == CELL_VALUE ? take_value(machine->registers, operands[1])
                                                : operands[1].term;
  Term content = peek(field);
  if (is_fresh(value) && !is_ref(content) && !is_waiting(content))
    return assign(machine, cells_of(value), content);
  Status status = unify_plainly(machine, field, value);
  return status == STATUS_PAUSED ? unify_later(machine, field, value) : status;
}

/* The slow paths of the arithmetic instruction at `pc`. */
static Status apply(Machine *machine, Name name, const Code *pc, Term right) {
  Term *x = machine->registers;
  return evaluate_operator(machine, name, x[pc[2].number], right, &x[pc[1].number]);
}

static Status test_order(Machine *machine, Term left, Term right, const Code *pc) {
  int order = 0;
  TRY(evaluate_order(machine, left, right, &order));
  if (!(order & pc[3].number)) machine->pc = pc[4].label;
  return STATUS_OK;
}

#define X(operand) x[pc[operand].number]
#define SPILL() \
  (machine->pc = pc, machine->heap_top = top, machine->frame = frame, machine->walk.fuel = fuel)
#define RELOAD() \
  (pc = machine->pc, top = machine->heap_top, frame = machine->frame, fuel = machine->walk.fuel)

#if defined(__GNUC__) && !defined(LOGIC_SWITCH_DISPATCH)
#pragma GCC diagnostic ignored "-Wpedantic"
#define OPCODE_ADDRESS(name) &&op_##name,
#define DISPATCH_TABLE static const void *const handlers[] = {OPCODES(OPCODE_ADDRESS)};
#define DISPATCH() goto *handlers[pc->number] /* NOLINT(bugprone-macro-parentheses) */
#define INSTRUCTIONS DISPATCH();
#define INSTRUCTION(name) op_##name:
#else
#define DISPATCH_TABLE
#define DISPATCH() goto dispatch
#define INSTRUCTIONS \
  dispatch:          \
  switch ((Opcode)pc->number)
#define INSTRUCTION(name) case OP_##name:
#endif

#define GO(target) \
  do {             \
    pc = (target); \
    DISPATCH();    \
  } while (0)
#define NEXT(length) GO(pc + (length))

/* Runs C code, for an instruction of this length. If the code pauses, the instruction runs again.
 */
#define SLOWLY(length, code)                          \
  do {                                                \
    again = pc;                                       \
    pc += (length);                                   \
    SPILL();                                          \
    status = (code);                                  \
    if (status == STATUS_PAUSED) machine->pc = again; \
    if (status > STATUS_HOST) machine->fault = again; \
    goto outcome;                                     \
  } while (0)

/* Binds a plain variable, known by a reference without the hint. */
#define BIND(variable, value)                                                           \
  do {                                                                                  \
    Term *cell = (Term *)(uintptr_t)(variable);                                         \
    if (cell < machine->boundary) {                                                     \
      if (UNLIKELY(machine->trail_top == machine->trail_limit) && !trail_grow(machine)) \
        goto no_memory;                                                                 \
      *machine->trail_top++ = (Undo){cell, ref_to(cell)};                               \
    }                                                                                   \
    *cell = (value);                                                                    \
  } while (0)

#define CALL_PROCEDURE()                                                    \
  do {                                                                      \
    callee = pc[1].procedure;                                               \
    if (LIKELY(--fuel >= 0 && top <= machine->heap_limit &&                 \
               callee->watcher.valid_from <= machine->snapshot.generation)) \
      GO(callee->entry);                                                    \
    fuel++;                                                                 \
    goto call_slowly;                                                       \
  } while (0)

#define NEED_STACK(end)                                          \
  do {                                                           \
    if (UNLIKELY((end) > machine->stack_limit)) goto grow_stack; \
  } while (0)

#define MATCH_CONSTANT(term, constant, otherwise) \
  do {                                            \
    Term found = (term);                          \
    if (found == (constant)) break;               \
    found = peek(found);                          \
    if (is_ref(found))                            \
      BIND(found, constant);                      \
    else if (UNLIKELY(is_waiting(found)))         \
      goto otherwise;                             \
    else if (found != (constant))                 \
      goto fail;                                  \
  } while (0)

#define PUT_PAIR(name, first, rest)       \
  INSTRUCTION(name) {                     \
    put_cell(x, top, first, pc[2], 0);    \
    put_cell(x, top + 1, rest, pc[3], 0); \
    X(1) = pair_at(top);                  \
    top += 2;                             \
    NEXT(4);                              \
  }

/* Reads a pair that is there, or builds one for a variable. The parts of a pair built for a fresh
   variable are fresh in turn. Every harder case builds the pair and unifies the two. */
#define GET_PAIR(name, first, rest)                                                           \
  INSTRUCTION(name) {                                                                         \
    Term term = X(1);                                                                         \
    if (is_fresh(term)) {                                                                     \
      put_cell(x, top, first, pc[2], HINT);                                                   \
      put_cell(x, top + 1, rest, pc[3], HINT);                                                \
      BIND(term - HINT, pair_at(top));                                                        \
      top += 2;                                                                               \
      NEXT(4);                                                                                \
    }                                                                                         \
    term = peek(term);                                                                        \
    if (is_pair(term)) {                                                                      \
      const Term *cells = cells_of(term);                                                     \
      if ((first) == CELL_CONSTANT) MATCH_CONSTANT(cells[0], pc[2].term, name##_slowly);      \
      if ((rest) == CELL_CONSTANT) MATCH_CONSTANT(cells[1], pc[3].term, name##_slowly);       \
      if ((first) == CELL_NEW) X(2) = cells[0];                                               \
      if ((first) == CELL_VALUE) right = take_value(x, pc[2]);                                \
      if ((rest) == CELL_NEW) X(3) = cells[1];                                                \
      if ((first) != CELL_VALUE && (rest) != CELL_VALUE) NEXT(4);                             \
      if ((first) != CELL_VALUE) right = take_value(x, pc[3]);                                \
      left = cells[(first) != CELL_VALUE];                                                    \
      pc += 4;                                                                                \
      if ((first) != CELL_VALUE || (rest) != CELL_VALUE) goto unify;                          \
      if (unify_later(machine, cells[1], take_value(x, pc[-1])) != STATUS_OK) goto no_memory; \
      goto unify_slowly;                                                                      \
    }                                                                                         \
    if (is_constant(term)) goto fail;                                                         \
    if (is_ref(term) && is_acyclic_cell(x, first, pc[2], term) &&                             \
        (((first) == CELL_NEW && pc[2].number == pc[3].number) ||                             \
         is_acyclic_cell(x, rest, pc[3], term))) {                                            \
      put_cell(x, top, first, pc[2], 0);                                                      \
      put_cell(x, top + 1, rest, pc[3], 0);                                                   \
      BIND(term, pair_at(top));                                                               \
      top += 2;                                                                               \
      NEXT(4);                                                                                \
    }                                                                                         \
    name##_slowly : left = X(1);                                                              \
    put_cell(x, top, first, pc[2], 0);                                                        \
    put_cell(x, top + 1, rest, pc[3], 0);                                                     \
    right = pair_at(top);                                                                     \
    top += 2;                                                                                 \
    pc += 4;                                                                                  \
    goto unify_slowly;                                                                        \
  }

#define SAVE_REGISTERS(name, count)                                                                \
  INSTRUCTION(name) {                                                                              \
    Term *values = above(frame, machine->choice);                                                  \
    Term *end = values + (count) + FRAME_HEADER;                                                   \
    NEED_STACK(end);                                                                               \
    UNROLLED for (intptr_t i = 0; i < (count); i++) values[i] = X(3 + 2 * i) & pc[4 + 2 * i].term; \
    end[FRAME_RETURN] = (Term)(uintptr_t)pc[2].label;                                              \
    end[FRAME_LINK] = (Term)((char *)end - (char *)frame);                                         \
    frame = end;                                                                                   \
    NEXT(3 + 2 * (count));                                                                         \
  }

#define RESTORE_REGISTERS(name, count)                                         \
  INSTRUCTION(name) {                                                          \
    if (UNLIKELY(--fuel < 0 || top > machine->heap_limit)) goto return_slowly; \
    load_registers(x, pc + 3, frame - FRAME_HEADER - (count), count);          \
    frame = (Term *)((char *)frame - frame[FRAME_LINK]);                       \
    NEXT(3 + (count));                                                         \
  }

#define PUSH_CHOICE(name, count)                                                                 \
  INSTRUCTION(name) {                                                                            \
    Term *values = above(frame, machine->choice);                                                \
    Choice *choice = (Choice *)(values + (count));                                               \
    NEED_STACK((Term *)(choice + 1));                                                            \
    UNROLLED for (intptr_t i = 0; i < (count); i++) values[i] = X(3 + i);                        \
    *choice =                                                                                    \
        (Choice){pc[2].label, machine->choice, top, frame, machine->trail_top, (size_t)(count)}; \
    machine->choice = choice;                                                                    \
    machine->boundary = top;                                                                     \
    NEXT(3 + (count));                                                                           \
  }

#define RETRY_CHOICE(name, count)                                        \
  INSTRUCTION(name) {                                                    \
    machine->choice->alternative = pc[2].label;                          \
    load_registers(x, pc + 3, (Term *)machine->choice - (count), count); \
    NEXT(3 + (count));                                                   \
  }

#define TRUST_CHOICE(name, count)                            \
  INSTRUCTION(name) {                                        \
    Choice *choice = machine->choice;                        \
    load_registers(x, pc + 2, choice_values(choice), count); \
    cut_to(machine, choice->previous);                       \
    NEXT(2 + (count));                                       \
  }

#define BUILD_RECORD(name, count)           \
  INSTRUCTION(name) {                       \
    Term record = pair_at(top);             \
    top = put_record(x, top, pc, count, 0); \
    X(1) = record;                          \
    NEXT(4 + 2 * (count));                  \
  }

/* As GET_PAIR does. Fields that are not new go on the agenda, unless they are settled at a glance.
 */
#define MATCH_RECORD(name, field_count)                                                 \
  INSTRUCTION(name) {                                                                   \
    Term fields[MAX_FIELDS];                                                            \
    const intptr_t size = (field_count);                                                \
    left = X(1);                                                                        \
    if (is_fresh(left)) {                                                               \
      BIND(left - HINT, pair_at(top));                                                  \
      top = put_record(x, top, pc, size, HINT);                                         \
      NEXT(4 + 2 * size);                                                               \
    }                                                                                   \
    if (!read_record(left, pc[2].term, size, fields)) goto record_slowly;               \
    UNROLLED for (intptr_t i = 0; i < size; i++) {                                      \
      if (LIKELY(pc[4 + 2 * i].number == CELL_NEW))                                     \
        X(5 + 2 * i) = fields[i];                                                       \
      else if ((status = match_field(machine, pc + 4 + 2 * i, fields[i])) != STATUS_OK) \
        goto field_failed;                                                              \
    }                                                                                   \
    pc += 4 + 2 * size;                                                                 \
    if (LIKELY(machine->agenda.count == 0)) DISPATCH();                                 \
    left = right = NIL;                                                                 \
    goto unify_slowly;                                                                  \
  }

#define UNPACK_RECORD(name, count)                                     \
  INSTRUCTION(name) {                                                  \
    Term fields[MAX_FIELDS];                                           \
    const intptr_t size = (count);                                     \
    if (!read_record(X(1), pc[2].term, size, fields)) GO(pc[4].label); \
    load_registers(x, pc + 5, fields, size);                           \
    NEXT(5 + size);                                                    \
  }

/* clang-format off */
#define COUNTED_INSTRUCTIONS(define, op, operand) \
  define(op, pc[operand].number) \
  define(op##_1, 1) define(op##_2, 2) define(op##_3, 3) \
  define(op##_4, 4) define(op##_5, 5) define(op##_6, 6)

#define PAIR_INSTRUCTIONS(define, op) \
  define(op##_NN, CELL_NEW, CELL_NEW) \
  define(op##_NV, CELL_NEW, CELL_VALUE) \
  define(op##_NC, CELL_NEW, CELL_CONSTANT) \
  define(op##_VN, CELL_VALUE, CELL_NEW) \
  define(op##_VV, CELL_VALUE, CELL_VALUE) \
  define(op##_VC, CELL_VALUE, CELL_CONSTANT) \
  define(op##_CN, CELL_CONSTANT, CELL_NEW) \
  define(op##_CV, CELL_CONSTANT, CELL_VALUE) \
  define(op##_CC, CELL_CONSTANT, CELL_CONSTANT)
/* clang-format on */

/* NOLINTNEXTLINE(readability-function-size, readability-function-cognitive-complexity) */
Status machine_run(Machine *machine) {
  DISPATCH_TABLE
  Term *const x = machine->registers;
  const Code *pc = NULL;
  const Code *again = NULL;
  Term *top = NULL;
  Term *frame = NULL;
  int64_t fuel = 0;
  Term left = NO_TERM;
  Term right = NO_TERM;
  Procedure *callee = NULL;
  Status status = STATUS_OK;

outcome:
  if (status == STATUS_OK && (machine->agenda.count || machine->woken.count))
    status = settle(machine);
  if (status > STATUS_NO) return status;
  RELOAD();
  if (status == STATUS_NO) {
    machine->agenda.count = machine->woken.count = 0;
    goto fail;
  }

  INSTRUCTIONS {
    INSTRUCTION(HIDDEN_CALL) { CALL_PROCEDURE(); }

    INSTRUCTION(CALL) {
      machine->site = pc;
      CALL_PROCEDURE();
    }

    INSTRUCTION(RECALL) {
      callee = machine->callee;
    call_slowly:
      SPILL();
      status = prepare_call(machine, callee);
      goto outcome;
    }

    INSTRUCTION(PROCEED) { GO(frame_return(frame)); }

    COUNTED_INSTRUCTIONS(SAVE_REGISTERS, SAVE, 1)
    COUNTED_INSTRUCTIONS(RESTORE_REGISTERS, RESTORE, 1)
    COUNTED_INSTRUCTIONS(PUSH_CHOICE, CHOICE, 1)
    COUNTED_INSTRUCTIONS(RETRY_CHOICE, RETRY, 1)
    COUNTED_INSTRUCTIONS(TRUST_CHOICE, TRUST, 1)

    INSTRUCTION(GUARD) {
      intptr_t count = pc[1].number;
      Term *values = above(frame, machine->choice);
      Choice *guard = (Choice *)(values + count + GUARD_WORDS);
      NEED_STACK((Term *)(guard + 1));
      for (intptr_t i = 0; i < count; i++) values[i] = X(3 + i);
      guard_words(guard)[GUARD_TOTAL] = NIL;
      guard_words(guard)[GUARD_BEGAN] = small_term(++machine->clock);
      *guard = (Choice){pc[2].label, machine->choice,    top,
                        frame,       machine->trail_top, (size_t)count + GUARD_WORDS};
      cut_to(machine, guard);
      X(3 + count) = small_term((int64_t)choice_height(machine, guard));
      NEXT(4 + count);
    }

    INSTRUCTION(COMMIT) {
      Choice *guard = guard_at(machine, X(1));
      if (UNLIKELY(machine->watchful)) SLOWLY(3, guard_commit(machine, guard, again[2].number));
      cut_to(machine, guard->previous);
      NEXT(3);
    }

    INSTRUCTION(COLLECT) {
      Choice *guard = guard_at(machine, X(1));
      Term *total = &guard_words(guard)[GUARD_TOTAL];
      Term value = X(3);
      if (pc[2].number == NAME_COUNT && !machine->watchful && is_small(*total)) {
        *total += small_term(1) - TAG_SMALL;
        goto fail;
      }
      SLOWLY(4, guard_collect(machine, guard, (Name)again[2].number, value));
    }

    INSTRUCTION(CONCLUDE) {
      SLOWLY(3, guard_conclude(machine, (Name)again[1].number, &x[again[2].number]));
    }

    INSTRUCTION(FAIL)
  fail : {
    const Choice *choice = machine->choice;
    undo_to(machine, choice->trail_top);
    top = choice->heap_top;
    frame = choice->frame;
    pc = choice->alternative;
    if (LIKELY(--fuel >= 0)) DISPATCH();
    SPILL();
    return STATUS_PAUSED;
  }

    INSTRUCTION(PRIMITIVE) { SLOWLY(3, again[1].primitive(machine, again[2].data)); }

    INSTRUCTION(RESERVE) {
      fuel -= HEAP_MARGIN / 8;
      if (UNLIKELY(machine->heap_end - top <= HEAP_MARGIN)) SLOWLY(1, heap_grow(machine, 0));
      NEXT(1);
    }

    INSTRUCTION(MOVE) {
      X(1) = X(2);
      NEXT(3);
    }

    INSTRUCTION(SHARE) {
      X(1) = X(2) = unhinted(X(2));
      NEXT(3);
    }

    INSTRUCTION(CONSTANT) {
      X(1) = pc[2].term;
      NEXT(3);
    }

    INSTRUCTION(VARIABLE) {
      put_cell(x, top++, CELL_NEW, pc[1], FRESH);
      NEXT(2);
    }

    PAIR_INSTRUCTIONS(PUT_PAIR, PUT)
    PAIR_INSTRUCTIONS(GET_PAIR, GET)

    COUNTED_INSTRUCTIONS(BUILD_RECORD, PUT_RECORD, 3)
    COUNTED_INSTRUCTIONS(MATCH_RECORD, GET_RECORD, 3)

    INSTRUCTION(GET_CONSTANT) {
      MATCH_CONSTANT(X(1), pc[2].term, constant_slowly);
      NEXT(3);
    constant_slowly:
      left = X(1);
      right = pc[2].term;
      pc += 3;
      goto unify_slowly;
    }

    INSTRUCTION(UNIFY) {
      left = take_value(x, pc[1]);
      right = take_value(x, pc[2]);
      pc += 3;
      if (is_fresh(left)) {
        Term fresh = left;
        left = right;
        right = fresh;
      }
    unify : {
      Term a = peek(left);
      if (is_fresh(right) && (a & 3) && !is_waiting(a)) {
        BIND(right - HINT, a);
        DISPATCH();
      }
      Term b = peek(right);
      if (a == b) DISPATCH();
      if (is_ref(a) && (is_known_ground(b) || (is_ref(b) && yields_to(machine, a, b)))) {
        BIND(a, b);
        DISPATCH();
      }
      if (is_ref(b) && (is_known_ground(a) || is_ref(a))) {
        BIND(b, a);
        DISPATCH();
      }
      if (is_constant(a) && is_constant(b)) goto fail;
    }
    unify_slowly:
      SPILL();
      status = unify(machine, left, right);
      fuel = machine->walk.fuel;
      if (status == STATUS_NO) goto fail;
      if (status == STATUS_OK && machine->woken.count == 0) DISPATCH();
      goto outcome;
    }

    INSTRUCTION(SWITCH_PAIR) {
      Term term = X(1);
      if (!is_pair(term) && !is_pair(term = peek(term))) GO(pc[2].label);
      X(3) = car(term);
      X(4) = cdr(term);
      NEXT(5);
    }

    INSTRUCTION(SWITCH_CONSTANT) {
      Term term = peek(X(1));
      if (is_constant(term)) GO(find_case(pc + 6, pc[2].number, term, pc[5].label));
      GO(pc[3 + is_pair(term)].label);
    }

    INSTRUCTION(SWITCH_NAME) {
      Term term = peek(X(1));
      GO(is_pair(term) ? find_case(pc + 4, pc[2].number, peek(car(term)), pc[3].label)
                       : pc[3].label);
    }

    COUNTED_INSTRUCTIONS(UNPACK_RECORD, UNPACK, 3)

    INSTRUCTION(SWITCH_ORDER) {
      Term a = X(1);
      Term b = X(2);
      if (LIKELY(both_small(a, b)) || both_small(a = peek(a), b = peek(b))) {
        if ((int64_t)a < (int64_t)b) GO(pc[3].label);
        if (a == b) GO(pc[4].label);
        GO(pc[5].label);
      }
      int order = order_of_numbers(machine, X(1), X(2));
      GO(order ? pc[3 + order / 2].label : pc + 6);
    }

    INSTRUCTION(SWITCH_SAME) {
      Term a = peek(X(1));
      Term b = peek(X(2));
      if (is_constant(a) && a == b) GO(pc[3].label);
      if (is_constant(a) ? is_constant(b) || is_pair(b) : is_pair(a) && is_constant(b))
        GO(pc[4].label);
      NEXT(5);
    }

    INSTRUCTION(TEST) {
      left = X(1);
      right = X(2);
      if (UNLIKELY(!both_small(left, right))) goto test_slowly;
      if (order_of((int64_t)left, (int64_t)right) & pc[3].number) NEXT(5);
      GO(pc[4].label);
    }

    INSTRUCTION(TEST_CONSTANT) {
      left = X(1);
      right = pc[2].term;
      if (UNLIKELY(!is_small(left))) goto test_slowly;
      if (order_of((int64_t)left, (int64_t)right) & pc[3].number) NEXT(5);
      GO(pc[4].label);
    test_slowly : {
      Term a = peek(left);
      Term b = peek(right);
      if (both_small(a, b))
        GO(order_of((int64_t)a, (int64_t)b) & pc[3].number ? pc + 5 : pc[4].label);
      SLOWLY(5, test_order(machine, left, right, again));
    }
    }

    INSTRUCTION(TEST_TYPE) {
      GO(has_type(machine, X(1), (Name)pc[2].number) ? pc + 4 : pc[3].label);
    }

    INSTRUCTION(ADD) {
      Term a = X(2);
      Term b = X(3);
      if ((LIKELY(both_small(a, b)) || both_small(a = peek(a), b = peek(b))) &&
          add_small(a, b - TAG_SMALL, &X(1)))
        NEXT(4);
      SLOWLY(4, apply(machine, NAME_ADD, again, x[again[3].number]));
    }

    INSTRUCTION(ADD_CONSTANT) {
      Term a = X(2);
      if ((LIKELY(is_small(a)) || is_small(a = peek(a))) &&
          add_small(a, pc[3].term - TAG_SMALL, &X(1)))
        NEXT(4);
      SLOWLY(4, apply(machine, NAME_ADD, again, again[3].term));
    }

    INSTRUCTION(SUBTRACT) {
      Term a = X(2);
      Term b = X(3);
      if ((LIKELY(both_small(a, b)) || both_small(a = peek(a), b = peek(b))) &&
          b != small_term(SMALL_MIN) && add_small(a, TAG_SMALL - b, &X(1)))
        NEXT(4);
      SLOWLY(4, apply(machine, NAME_SUBTRACT, again, x[again[3].number]));
    }

    INSTRUCTION(BINARY) {
      Term a = peek(X(2));
      Term b = peek(X(3));
      if (both_small(a, b) && small_binary((Name)pc[4].number, a, b, &X(1))) NEXT(5);
      SLOWLY(5, apply(machine, (Name)again[4].number, again, x[again[3].number]));
    }

    INSTRUCTION(UNARY) {
      Term a = peek(X(2));
      Name name = (Name)pc[3].number;
      if (is_small(a) && a != small_term(SMALL_MIN) && name != NAME_SQRT) {
        bool negates = name == NAME_SUBTRACT || (name == NAME_ABS && (int64_t)a < 0);
        X(1) = negates ? small_term(-small_value(a)) : a;
        NEXT(4);
      }
      SLOWLY(4, apply(machine, name, again, NO_TERM));
    }

    INSTRUCTION(ENTER) {
      int64_t depth = pc[2].number + (pc[1].number < 0 ? 0 : small_value(X(1)));
      if (meter_enter(machine, depth, pc[3].number) != STATUS_OK) goto fail;
      NEXT(4);
    }

    INSTRUCTION(LOG) {
      put_cell(x, top, CELL_VALUE, pc[1], 0);
      top[1] = x[REGISTER_LOG];
      x[REGISTER_LOG] = pair_at(top);
      top += 2;
      NEXT(2);
    }

    INSTRUCTION(HALT) {
      status = (Status)pc[1].number;
      pc = fail_code();
      SPILL();
      return status;
    }
  }

record_slowly:
  if (clashes_with_record(left, pc[2].term)) goto fail;
  right = pair_at(top);
  top = put_record(x, top, pc, pc[3].number, 0);
  pc += 4 + 2 * pc[3].number;
  goto unify_slowly;

field_failed:
  SPILL();
  goto outcome;

return_slowly:
  fuel++;
  SLOWLY(0, fuel <= 0 ? STATUS_PAUSED : heap_upkeep(machine, 0));

grow_stack:
  SLOWLY(0, stack_grow(machine, COUNT_OF(machine->registers) + GUARD_WORDS + CHOICE_WORDS));

no_memory:
  SPILL();
  return STATUS_NO_MEMORY;
}
