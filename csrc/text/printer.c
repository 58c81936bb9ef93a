#include "text/printer.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "term/packet.h"
#include "text/spelling.h"

static Status put(Printer *printer, const char *bytes, size_t length) {
  Text *text = printer->text;
  if (length == 0) return STATUS_OK;
  NEED(vector_reserve(printer->walk->atoms->memory, text, length));
  memcpy(text->items + text->count, bytes, length);
  text->count += length;
  return STATUS_OK;
}

Status print_text(Printer *printer, const char *text) { return put(printer, text, strlen(text)); }

static Status print_number(Printer *printer, Number number) {
  char text[NUMBER_TEXT_SIZE];
  if (!number.is_integer) TRY(walk_charge(printer->walk, FLOAT_STEPS));
  return put(printer, text, format_number(number, text));
}

static bool reads_back_bare(const Printer *printer, Bytes symbol) {
  if (symbol.length == 0 || symbol.start[0] == '\'') return false;
  const char *end = symbol.start + symbol.length;
  size_t length = 0;
  for (const char *at = symbol.start; at < end; at += length) {
    if (character_at(at, end, &length) != CHARACTER_WORD) return false;
    if (printer->classic && *at >= 'A' && *at <= 'Z') return false;
  }
  return spelling_of(symbol.start, symbol.length) == SPELLS_SYMBOL;
}

static Status print_escape(Printer *printer, char byte) {
  static const char named[] = "\n\r\t\"\\";
  const char *known = memchr(named, byte, sizeof named - 1);
  char text[8];
  if (known)
    (void)snprintf(text, sizeof text, "\\%c", "nrt\"\\"[known - named]);
  else
    (void)snprintf(text, sizeof text, "\\%03u", (unsigned char)byte);
  TRY(walk_charge(printer->walk, 2));
  return print_text(printer, text);
}

static Status print_symbol(Printer *printer, Bytes symbol) {
  bool cut = printer->width && symbol.length > printer->width;
  if (cut) symbol.length = printer->width;
  TRY(walk_charge(printer->walk, symbol.length / BYTES_PER_STEP));
  if (!cut && reads_back_bare(printer, symbol)) return put(printer, symbol.start, symbol.length);
  TRY(print_text(printer, "\""));
  const char *end = symbol.start + symbol.length;
  size_t length = 0;
  for (const char *at = symbol.start; at < end; at += length) {
    CharacterKind kind = character_at(at, end, &length);
    if (kind == CHARACTER_INVALID || kind == CHARACTER_CONTROL || *at == '"' || *at == '\\' ||
        (unsigned char)*at < ' ') {
      length = 1;
      TRY(print_escape(printer, *at));
    } else {
      TRY(put(printer, at, length));
    }
  }
  return print_text(printer, cut ? "...\"" : "\"");
}

Status print_name(Printer *printer, Term name) {
  if (name == ANONYMOUS) return print_text(printer, "_");
  if (is_small(name)) return print_number(printer, integer_number(small_value(name)));
  Bytes bytes = atom_bytes(printer->walk->atoms, name);
  TRY(walk_charge(printer->walk, bytes.length / BYTES_PER_STEP));
  return put(printer, bytes.start, bytes.length);
}

/* Numbering starts above every name of the form _n, so none can clash. */
size_t unnamed_number(const Atoms *atoms, const Term *names, size_t name_count, size_t nth) {
  int64_t highest = 0;
  for (size_t i = 0; i < name_count; i++) {
    if (!is_answer_name(names[i])) continue;
    Bytes name = atom_bytes(atoms, names[i]);
    int64_t number = 0;
    if (name.length > 1 && name.length <= 10 && name.start[0] == '_' &&
        spelling_of(name.start + 1, name.length - 1) == SPELLS_INTEGER &&
        parse_integer(name.start + 1, name.length - 1, &number) && number > highest)
      highest = number;
  }
  return (size_t)highest + nth + 1;
}

static Status print_variable(Printer *printer, Term variable, size_t *first_unnamed) {
  if (!is_slot(variable)) return print_text(printer, "?_");
  size_t number = slot_number(variable);
  if (number < printer->name_count) {
    TRY(print_text(printer, is_parameter_name(printer->names[number]) ? "$" : "?"));
    return print_name(printer, unhinted(printer->names[number]));
  }
  if (!*first_unnamed)
    *first_unnamed = unnamed_number(printer->walk->atoms, printer->names, printer->name_count, 0);
  TRY(print_text(printer, "?_"));
  return print_number(printer,
                      integer_number((int64_t)(*first_unnamed + number - printer->name_count)));
}

static Status print_constant(Printer *printer, Term term) {
  Number number;
  if (number_of(printer->walk->atoms, term, &number)) return print_number(printer, number);
  Bytes bytes = atom_bytes(printer->walk->atoms, term);
  AtomKind kind = atom_kind(printer->walk->atoms, term);
  if (kind == ATOM_SYMBOL) return print_symbol(printer, bytes);
  if (kind == ATOM_SPECIAL) return put(printer, bytes.start, bytes.length);
  Identity identity;
  char text[40];
  memcpy(&identity, bytes.start, sizeof identity);
  (void)snprintf(text, sizeof text, "#{object 0x%" PRIx64 "}", identity.address);
  printer->saw_object = true;
  return print_text(printer, text);
}

/* Closes the lists that have ended, and gives the next term to print, or NO_TERM. The stack holds
   the rest of each open list. */
static Status next_element(Printer *printer, size_t base, Term *next) {
  Terms *rests = &printer->walk->stack;
  for (; rests->count > base; rests->count--) {
    Term rest = deref(vector_top(rests));
    if (rest != NIL) {
      *next = is_pair(rest) ? car(rest) : rest;
      vector_top(rests) = is_pair(rest) ? cdr(rest) : NIL;
      return print_text(printer, is_pair(rest) ? " " : " . ");
    }
    TRY(print_text(printer, ")"));
  }
  *next = NO_TERM;
  return STATUS_OK;
}

static Status print_above(Printer *printer, Term term, size_t base) {
  Walk *walk = printer->walk;
  size_t start = printer->text->count;
  size_t first_unnamed = 0;
  while (term != NO_TERM) {
    TRY(walk_charge(walk, 2));
    term = deref(term);
    if (printer->width && printer->text->count - start >= printer->width) {
      for (size_t i = base; i < walk->stack.count; i++) walk->stack.items[i] = NIL;
      TRY(print_text(printer, "..."));
    } else if (is_pair(term)) {
      NEED(vector_push(walk->atoms->memory, &walk->stack, cdr(term)));
      TRY(print_text(printer, "("));
      term = car(term);
      continue;
    } else {
      TRY(is_variable(term) ? print_variable(printer, term, &first_unnamed)
                            : print_constant(printer, term));
    }
    TRY(next_element(printer, base, &term));
  }
  return STATUS_OK;
}

Status print_term(Printer *printer, Term term) {
  size_t base = printer->walk->stack.count;
  Status status = print_above(printer, term, base);
  printer->walk->stack.count = base;
  return status;
}

Excerpt excerpt_of(Atoms *atoms, Term term, const Term *names, size_t name_count) {
  int64_t allowance = memory_allow(atoms->memory, UNLIMITED);
  Excerpt result = {"..."};
  Text text = {0};
  Walk walk = {atoms, .fuel = UNLIMITED};
  Printer printer = {&walk, &text, names, name_count, 60, false, false};
  if (print_term(&printer, term) == STATUS_OK && text.items) {
    size_t length = text.count < sizeof result.text ? text.count : sizeof result.text - 1;
    memcpy(result.text, text.items, length);
    result.text[length] = '\0';
  }
  vector_free(atoms->memory, &text);
  vector_free(atoms->memory, &walk.stack);
  memory_allow(atoms->memory, allowance);
  return result;
}
