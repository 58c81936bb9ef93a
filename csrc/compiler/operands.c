#include "compiler/operands.h"

/* An expression with more levels or operands than this is evaluated from its term. */
enum { MAX_INLINE = 8 };

int free_register(Registers busy, int preferred, size_t first) {
  if (preferred != NO_REGISTER && !(busy & register_bit(preferred))) return preferred;
  Registers above = ~busy >> first << first;
  return above ? (int)lowest_bit(above) : ~busy ? (int)lowest_bit(~busy) : NO_REGISTER;
}

int wanted_register(const Plan *plan, const Goal *call, int variable) {
  for (size_t i = 0; call && variable != NO_VARIABLE && i < call->term_count; i++)
    if (plan_variable(plan, call->terms[i]) == variable) return (int)i;
  return NO_REGISTER;
}

/* No instruction takes more than two cells. Counting them all also bounds the work in a step. */
void emit_opcode(Coder *coder, Opcode opcode) {
  coder->scope.weight += 2;
  if (coder->scope.weight > HEAP_MARGIN) {
    emit_number(coder->assembler, OP_RESERVE);
    coder->scope.weight = 2;
  }
  emit_number(coder->assembler, opcode);
}

void emit_move(Coder *coder, Opcode opcode, int target, int source) {
  emit_opcode(coder, opcode);
  emit_number(coder->assembler, target);
  emit_number(coder->assembler, source);
}

void begin_step(Coder *coder, Variables after, const Goal *from) {
  coder->after = after;
  coder->call = first_call(from);
  for (int i = 0; i < MAX_VARIABLES; i++) coder->pending[i] = 0;
}

void expect_term(Coder *coder, Term term) {
  for (; is_open_pair(term); term = cdr(term)) expect_term(coder, car(term));
  int variable = plan_variable(coder->plan, term);
  if (variable != NO_VARIABLE) coder->pending[variable]++;
}

void keep_only(Coder *coder, Variables variables) {
  Scope *scope = &coder->scope;
  for (Variables dead = scope->housed & ~variables; dead; dead &= dead - 1)
    scope->busy &= ~register_bit(scope->home[lowest_bit(dead)]);
  scope->housed &= variables;
}

Value temporary(Coder *coder, int preferred) {
  int place =
      free_register(coder->scope.busy, preferred, coder->call ? coder->call->term_count : 0);
  if (place == NO_REGISTER) {
    assembler_refuse(coder->assembler);
    place = 0;
  }
  coder->scope.busy |= register_bit(place);
  return (Value){place, NO_VARIABLE};
}

static Value settle_in(Coder *coder, int variable, int place) {
  coder->scope.home[variable] = (signed char)place;
  coder->scope.housed |= only(variable);
  coder->scope.busy |= register_bit(place);
  return (Value){place, variable};
}

int house(Coder *coder, int variable) {
  int wanted = wanted_register(coder->plan, coder->call, variable);
  return settle_in(coder, variable, temporary(coder, wanted).place).place;
}

static bool is_last_use(const Coder *coder, Value value) {
  return value.variable == NO_VARIABLE ||
         (coder->pending[value.variable] == 1 && !(coder->after & only(value.variable)));
}

void drop(Coder *coder, Value value) {
  if (is_last_use(coder, value)) {
    coder->scope.busy &= ~register_bit(value.place);
    coder->scope.housed &= ~only(value.variable);
  }
  if (value.variable != NO_VARIABLE) coder->pending[value.variable]--;
}

static bool is_new(const Coder *coder, Term term) {
  return is_slot(term) && !(coder->scope.housed & only(plan_variable(coder->plan, term)));
}

/* The register of a variable; for a new one, a register that the caller is about to fill. */
static Value variable_value(Coder *coder, Term slot, int preferred) {
  int variable = plan_variable(coder->plan, slot);
  if (variable == NO_VARIABLE) return temporary(coder, preferred);
  return (Value){is_new(coder, slot) ? house(coder, variable) : coder->scope.home[variable],
                 variable};
}

typedef struct Cell {
  Term term;
  CellForm form;
  Value value;
} Cell;

/* For a cell whose term is not a pair to be built or matched separately. */
static void choose_form(Coder *coder, Cell *cell) {
  if (is_slot(cell->term)) {
    cell->form = is_new(coder, cell->term) ? CELL_NEW : CELL_VALUE;
    cell->value = variable_value(coder, cell->term, NO_REGISTER);
  }
}

static void emit_pair(Coder *coder, Opcode first_opcode, int place, const Cell *cells) {
  emit_opcode(coder, (Opcode)(first_opcode + cells[0].form * CELL_FORMS + cells[1].form));
  emit_number(coder->assembler, place);
  for (int i = 0; i < 2; i++)
    emit_code(coder->assembler, cells[i].form == CELL_CONSTANT ? (Code){.term = cells[i].term}
                                                               : (Code){cells[i].value.place});
}

static Value build_pair(Coder *coder, Term pair, int preferred) {
  Cell cells[] = {{car(pair), CELL_CONSTANT, {0}}, {cdr(pair), CELL_CONSTANT, {0}}};
  for (int i = 1; i >= 0; i--)
    if (is_open_pair(cells[i].term))
      cells[i] = (Cell){cells[i].term, CELL_VALUE, build_pair(coder, cells[i].term, NO_REGISTER)};
  for (int i = 0; i < 2; i++) choose_form(coder, &cells[i]);
  for (int i = 0; i < 2; i++)
    if (cells[i].form != CELL_CONSTANT) drop(coder, cells[i].value);
  Value value = temporary(coder, preferred);
  emit_pair(coder, OP_PUT_NN, value.place, cells);
  return value;
}

Value load_term(Coder *coder, Term term, int preferred) {
  if (is_open_pair(term)) return build_pair(coder, term, preferred);
  if (is_slot(term) && !is_new(coder, term)) return variable_value(coder, term, preferred);
  Value value =
      is_slot(term) ? variable_value(coder, term, preferred) : temporary(coder, preferred);
  emit_opcode(coder, is_slot(term) ? OP_VARIABLE : OP_CONSTANT);
  emit_number(coder->assembler, value.place);
  if (!is_slot(term)) emit_term(coder->assembler, term);
  return value;
}

/* Binding a fresh variable ends its freshness, which a register that lives on must reflect. */
static void drop_to_bind(Coder *coder, Value value) {
  if (!is_last_use(coder, value)) emit_move(coder, OP_SHARE, value.place, value.place);
  drop(coder, value);
}

/* The instruction reads its source, then the first cell, then the rest. So each may take over a
   register that an earlier one gave up. */
static void match_pair(Coder *coder, Value source, Term pair) {
  Cell cells[] = {{car(pair), CELL_CONSTANT, {0}}, {cdr(pair), CELL_CONSTANT, {0}}};
  for (int i = 0; i < 2; i++)
    if (is_ground_pair(cells[i].term))
      cells[i] = (Cell){cells[i].term, CELL_VALUE, load_term(coder, cells[i].term, NO_REGISTER)};
  drop_to_bind(coder, source);
  for (int i = 0; i < 2; i++) {
    if (is_open_pair(cells[i].term)) {
      cells[i] = (Cell){cells[i].term, CELL_NEW, temporary(coder, NO_REGISTER)};
      continue;
    }
    choose_form(coder, &cells[i]);
    if (cells[i].form != CELL_CONSTANT) drop(coder, cells[i].value);
  }
  emit_pair(coder, OP_GET_NN, source.place, cells);
  for (int i = 0; i < 2; i++)
    if (is_open_pair(cells[i].term)) match_pair(coder, cells[i].value, cells[i].term);
}

/* A variable's first occurrence needs no unifying: it just takes the value. */
static void name_value(Coder *coder, Value value, Term slot) {
  int variable = plan_variable(coder->plan, slot);
  bool takes_over = is_last_use(coder, value);
  drop(coder, value);
  if (variable == NO_VARIABLE) return;
  Value named = takes_over ? settle_in(coder, variable, value.place)
                           : variable_value(coder, slot, NO_REGISTER);
  if (!takes_over) emit_move(coder, OP_SHARE, named.place, value.place);
  drop(coder, named);
}

void match_value(Coder *coder, Value value, Term pattern) {
  if (is_new(coder, pattern)) {
    name_value(coder, value, pattern);
  } else if (is_open_pair(pattern)) {
    match_pair(coder, value, pattern);
  } else if (is_constant(pattern)) {
    drop_to_bind(coder, value);
    emit_opcode(coder, OP_GET_CONSTANT);
    emit_number(coder->assembler, value.place);
    emit_term(coder->assembler, pattern);
  } else {
    Value other = load_term(coder, pattern, NO_REGISTER);
    emit_move(coder, OP_UNIFY, value.place, other.place);
    drop(coder, value);
    drop(coder, other);
  }
}

static Value compute(Coder *coder, Term expression, int preferred, int level);

static Value emit_unary(Coder *coder, Name name, Value operand, int preferred) {
  drop(coder, operand);
  Value result = temporary(coder, preferred);
  emit_move(coder, OP_UNARY, result.place, operand.place);
  emit_number(coder->assembler, name);
  return result;
}

static Value emit_binary(Coder *coder, Name name, Value left, Term right_term, int preferred,
                         int level) {
  bool adds = name == NAME_ADD || name == NAME_SUBTRACT;
  bool by_constant = adds && is_small(right_term) && small_value(right_term) != SMALL_MIN;
  Value right = by_constant ? left : compute(coder, right_term, NO_REGISTER, level + 1);
  drop(coder, left);
  if (!by_constant) drop(coder, right);
  Value result = temporary(coder, preferred);
  Opcode opcode = by_constant        ? OP_ADD_CONSTANT
                  : name == NAME_ADD ? OP_ADD
                  : adds             ? OP_SUBTRACT
                                     : OP_BINARY;
  emit_move(coder, opcode, result.place, left.place);
  if (by_constant)
    emit_term(coder->assembler,
              name == NAME_ADD ? right_term : small_term(-small_value(right_term)));
  else
    emit_number(coder->assembler, right.place);
  if (!adds) emit_number(coder->assembler, name);
  return result;
}

static bool is_inline(Term expression, int level) {
  Shape shape = shape_of(expression);
  return is_ordinary(shape) && shape.arity > 0 && shape.arity <= MAX_INLINE && level < MAX_INLINE &&
         is_operator(name_of(shape.name), shape.arity);
}

static Value compute(Coder *coder, Term expression, int preferred, int level) {
  if (!is_inline(expression, level)) return load_term(coder, expression, NO_REGISTER);
  Name name = name_of(car(expression));
  Term rest = cdr(cdr(expression));
  Value value = compute(coder, list_at(expression, 1), NO_REGISTER, level + 1);
  if (rest == NIL) return emit_unary(coder, name, value, preferred);
  for (; rest != NIL; rest = cdr(rest))
    value = emit_binary(coder, name, value, car(rest), cdr(rest) == NIL ? preferred : NO_REGISTER,
                        level);
  return value;
}

Value load_expression(Coder *coder, Term expression, int preferred) {
  return compute(coder, expression, preferred, 0);
}

Value load_number(Coder *coder, Term expression, int preferred) {
  if (is_small(expression)) return load_term(coder, expression, preferred);
  Value value = load_expression(coder, expression, preferred);
  return is_inline(expression, 0) ? value : emit_unary(coder, NAME_ADD, value, preferred);
}
