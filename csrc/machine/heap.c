/* The collector marks cells in a bitmap and then slides them down. Sliding keeps their order, on
   which choice points and the trail rely, and counting bits gives each cell's new address. */
#include "machine/heap.h"

enum {
  FIRST_HEAP = 2 * HEAP_MARGIN,
  LEAST_GAP = 32 * 1024, /* cells made between collections: these still fit a second-level cache */
  ROOMY_GAP = 1024 * 1024,
  VISITED = 1 /* in a frame's link */
};

typedef struct Collector {
  Machine *machine;
  Term base, bytes; /* the address and extent of the cells in use, before any move */
  Term shift;       /* when growing */
  uint64_t *marks;
  size_t *marked_before; /* each word of marks */
  bool failed;
} Collector;

typedef void (*Visitor)(Collector *collector, Term *terms, size_t count);

static bool points_in(const Collector *collector, Term term) {
  return ((term & 2) == 0 || is_waiting(term)) &&
         (term & ~(Term)7) - collector->base < collector->bytes;
}

/* Frames are shared between choice points, and must be visited once each. */
static void visit_frames(Collector *collector, Term *frame, Visitor visit) {
  for (; !(frame[FRAME_LINK] & VISITED); frame = frame_before(frame)) {
    frame[FRAME_LINK] |= VISITED;
    visit(collector, frame_values(frame), frame_size(frame));
  }
}

static void forget_visits(Term *frame) {
  for (; frame[FRAME_LINK] & VISITED; frame = frame_before(frame))
    frame[FRAME_LINK] &= ~(Term)VISITED;
}

static void visit_roots(Collector *collector, size_t registers, Visitor visit) {
  Machine *machine = collector->machine;
  visit(collector, machine->registers, registers);
  visit(collector, machine->registers + REGISTER_DEPTH, METER_SIZE);
  visit_frames(collector, machine->frame, visit);
  for (Choice *choice = machine->choice; choice; choice = choice->previous) {
    visit(collector, choice_values(choice), choice->count);
    visit_frames(collector, choice->frame, visit);
  }
  forget_visits(machine->frame);
  for (Choice *choice = machine->choice; choice; choice = choice->previous)
    forget_visits(choice->frame);
}

static void set_limit(Machine *machine) {
  size_t usable = heap_size(machine) - HEAP_MARGIN - 1;
  machine->heap_limit =
      machine->heap + (machine->collect_at < usable ? machine->collect_at : usable);
}

Status heap_start(Machine *machine, size_t root_count) {
  if (heap_size(machine) <= root_count + HEAP_MARGIN) {
    size_t wanted = root_count + FIRST_HEAP;
    Term *heap = memory_resize_array(machine->memory, machine->heap, heap_size(machine), wanted,
                                     sizeof *heap);
    NEED(heap);
    machine->heap = heap;
    machine->heap_end = heap + wanted;
  }
  machine->heap_top = machine->heap;
  machine->root_count = root_count;
  heap_variables(machine, root_count)[ROOT_WAITING] = NIL;
  machine->collect_at = root_count + (STRESSED ? 0 : LEAST_GAP);
  set_limit(machine);
  return STATUS_OK;
}

/* A register that is not in use may hold anything, but shifting it does no harm. */
static void shift_terms(Collector *collector, Term *terms, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (points_in(collector, terms[i])) terms[i] += collector->shift;
}

static Term *shift_cell(const Collector *collector, const Term *cell) {
  return cells_of(ref_to(cell) + collector->shift);
}

static bool resize(Machine *machine, size_t wanted) {
  size_t used = (size_t)(machine->heap_top - machine->heap);
  Collector collector = {
      .machine = machine, .base = ref_to(machine->heap), .bytes = used * sizeof(Term)};
  Term *heap =
      memory_resize_array(machine->memory, machine->heap, heap_size(machine), wanted, sizeof *heap);
  if (!heap) return false;
  collector.shift = ref_to(heap) - collector.base;
  machine->heap = heap;
  machine->heap_top = heap + used;
  machine->heap_end = heap + wanted;
  set_limit(machine);
  if (collector.shift == 0) return true;

  shift_terms(&collector, heap, used);
  shift_terms(&collector, machine->woken.items, machine->woken.count);
  shift_terms(&collector, machine->agenda.items, machine->agenda.count);
  visit_roots(&collector, REGISTER_COUNT, shift_terms);
  for (Undo *undo = machine->trail; undo < machine->trail_top; undo++) {
    undo->cell = shift_cell(&collector, undo->cell);
    shift_terms(&collector, &undo->content, 1);
  }
  for (Choice *choice = machine->choice; choice; choice = choice->previous)
    choice->heap_top = shift_cell(&collector, choice->heap_top);
  machine->boundary = machine->choice->heap_top;
  return true;
}

/* The cells that the heap may gain, leaving the stack and trail as much again. */
static size_t affordable_cells(const Machine *machine) {
  uint64_t cells = (uint64_t)machine->memory->allowance / 2 / sizeof(Term);
  return machine->memory->allowance <= 0 ? 0
         : cells < SIZE_MAX / 16         ? (size_t)cells
                                         : SIZE_MAX / 16;
}

Status heap_grow(Machine *machine, size_t cells) {
  size_t size = heap_size(machine);
  size_t needed = (size_t)(machine->heap_top - machine->heap) + cells + HEAP_MARGIN + 1;
  size_t spare = size < affordable_cells(machine) ? size : affordable_cells(machine);
  if (spare < size / 16) spare = size / 16;
  NEED(resize(machine, needed > size + spare ? needed : size + spare));
  return STATUS_OK;
}

static size_t cell_number(const Collector *collector, Term pointer) {
  return (size_t)((pointer - collector->base) / sizeof(Term));
}

static bool is_marked(const Collector *collector, size_t cell) {
  return collector->marks[cell / 64] >> (cell % 64) & 1;
}

/* Marks a cell, and gives the term in it if that leads to more marking; else NO_TERM. */
HOT_INLINE Term mark_cell(Collector *collector, size_t cell) {
  if (is_marked(collector, cell)) return NO_TERM;
  collector->marks[cell / 64] |= (uint64_t)1 << (cell % 64);
  Term content = collector->machine->heap[cell];
  return points_in(collector, content) ? content : NO_TERM;
}

static void mark_terms(Collector *collector, Term *terms, size_t count) {
  Machine *machine = collector->machine;
  Terms *stack = &machine->walk.stack;
  for (size_t i = 0; i < count; i++) {
    Term term = points_in(collector, terms[i]) ? terms[i] : NO_TERM;
    while (term != NO_TERM) {
      size_t cell = cell_number(collector, term);
      Term rest = is_ref(term) ? NO_TERM : mark_cell(collector, cell + 1);
      term = mark_cell(collector, cell);
      if (term == NO_TERM)
        term = rest != NO_TERM ? rest : stack->count ? vector_pop(stack) : NO_TERM;
      else if (rest != NO_TERM && !vector_push(machine->memory, stack, rest))
        collector->failed = true;
    }
  }
}

/* Strikes out the entries that backtracking would not miss: those for cells that it frees anyway,
   and all but the first between two choice points for the list of waiting goals. */
static void mark_trail(Collector *collector) {
  Machine *machine = collector->machine;
  Undo *end = machine->trail_top;
  for (Choice *choice = machine->choice; choice;
       end = choice->trail_top, choice = choice->previous) {
    bool list_is_saved = false;
    for (Undo *undo = choice->trail_top; undo < end; undo++) {
      bool is_list = undo->cell == &machine->heap[ROOT_WAITING];
      if (undo->cell >= choice->heap_top || (is_list && list_is_saved))
        undo->cell = NULL;
      else if (!is_ref(undo->content))
        mark_terms(collector, &undo->content, 1);
      list_is_saved = list_is_saved || is_list;
    }
  }
}

static Term forwarded(const Collector *collector, Term pointer) {
  size_t cell = cell_number(collector, pointer);
  uint64_t below = collector->marks[cell / 64] & (((uint64_t)1 << (cell % 64)) - 1);
  size_t place = collector->marked_before[cell / 64] + count_bits(below);
  return collector->base + place * sizeof(Term) + (pointer & 7);
}

static void forward_terms(Collector *collector, Term *terms, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (points_in(collector, terms[i])) terms[i] = forwarded(collector, terms[i]);
}

static void compact_trail(Collector *collector) {
  Machine *machine = collector->machine;
  Undo *kept = machine->trail;
  for (Undo *undo = machine->trail; undo < machine->trail_top; undo++) {
    if (undo->cell && !is_marked(collector, cell_number(collector, ref_to(undo->cell))))
      undo->cell = NULL;
    kept += undo->cell != NULL;
  }
  const Undo *undo = machine->trail_top;
  for (Choice *choice = machine->choice; choice; choice = choice->previous) {
    while (undo > choice->trail_top) kept -= (--undo)->cell != NULL;
    choice->trail_top = kept;
    choice->heap_top = cells_of(forwarded(collector, ref_to(choice->heap_top)));
  }
  for (; undo < machine->trail_top; undo++) {
    if (!undo->cell) continue;
    *kept = (Undo){cells_of(forwarded(collector, ref_to(undo->cell))), undo->content};
    forward_terms(collector, &kept++->content, 1);
  }
  machine->trail_top = kept;
  machine->boundary = machine->choice->heap_top;
}

static void slide(Collector *collector, size_t words, size_t registers) {
  Machine *machine = collector->machine;
  for (size_t word = 1; word < words; word++)
    collector->marked_before[word] =
        collector->marked_before[word - 1] + count_bits(collector->marks[word - 1]);
  visit_roots(collector, registers, forward_terms);
  compact_trail(collector);
  Term *top = machine->heap;
  for (size_t word = 0; word < words; word++) {
    for (uint64_t bits = collector->marks[word]; bits; bits &= bits - 1) {
      Term content = machine->heap[word * 64 + lowest_bit(bits)];
      *top++ = points_in(collector, content) ? forwarded(collector, content) : content;
    }
  }
  machine->heap_top = top;
}

/* The collector's own memory is a few hundredths of the heap, and is not held against the query. */
static Status collect(Machine *machine, size_t registers) {
  Memory *memory = machine->memory;
  vector_free(memory, &machine->walk.stack);
  int64_t allowance = memory_allow(memory, UNLIMITED);
  size_t used = (size_t)(machine->heap_top - machine->heap);
  size_t words = used / 64 + 1;
  Collector collector = {
      .machine = machine, .base = ref_to(machine->heap), .bytes = used * sizeof(Term)};
  collector.marks = memory_zeroed(memory, words, sizeof(uint64_t));
  collector.marked_before = memory_zeroed(memory, words, sizeof(size_t));
  collector.failed = !collector.marks || !collector.marked_before;
  if (!collector.failed) {
    for (size_t i = 0; i < machine->root_count; i++) {
      Term root = ref_to(&machine->heap[i]);
      mark_terms(&collector, &root, 1);
    }
    visit_roots(&collector, registers, mark_terms);
    mark_trail(&collector);
  }
  if (!collector.failed) slide(&collector, words, registers);
  memory_free(memory, collector.marks, words * sizeof(uint64_t));
  memory_free(memory, collector.marked_before, words * sizeof(size_t));
  vector_free(memory, &machine->walk.stack);
  memory_allow(memory, allowance);
  return collector.failed ? STATUS_NO_MEMORY : STATUS_OK;
}

/* The gap to the next collection is a multiple of what this one had to walk, so that collecting
   takes a bounded share of the time. If memory cannot give an eighth of that, it has run out. */
static Status plan_collection(Machine *machine) {
  size_t live = (size_t)(machine->heap_top - machine->heap);
  size_t walked = live + (size_t)(stack_top(machine) - machine->stack) +
                  (size_t)(machine->trail_top - machine->trail);
  size_t gap = LEAST_GAP + (walked < ROOMY_GAP / 8 ? 8 * walked : ROOMY_GAP + 2 * walked);
  if (STRESSED && walked < 256) gap = 1;
  size_t room = heap_size(machine) - live + affordable_cells(machine);
  NEED(room > walked / 8 + (size_t)2 * HEAP_MARGIN);
  machine->collect_at = live + (gap < room - HEAP_MARGIN - 1 ? gap : room - HEAP_MARGIN - 1);
  return STATUS_OK;
}

Status heap_upkeep(Machine *machine, size_t live_registers) {
  size_t used = (size_t)(machine->heap_top - machine->heap);
  bool sweeps = machine->walk.atoms->suspect_bytes > *machine->sweep_at;
  bool cramped =
      heap_size(machine) - used <= HEAP_MARGIN && affordable_cells(machine) < heap_size(machine);
  if (sweeps || cramped || used >= machine->collect_at) {
    TRY(collect(machine, live_registers));
    if (sweeps) machine->sweep(machine);
    TRY(plan_collection(machine));
  }
  set_limit(machine);
  return heap_reserve(machine, 0);
}
