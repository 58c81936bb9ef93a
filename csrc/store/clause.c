#include "store/clause.h"

static size_t clause_bytes(size_t size, size_t variable_count) {
  return sizeof(Clause) + (size + variable_count) * sizeof(Term);
}

Clause *clause_new(Atoms *atoms, const Packet *packet, Origin origin) {
  size_t size = packet->cells.count;
  size_t variable_count = packet->names.words.count;
  if (size > INT32_MAX) return NULL;
  Clause *clause = memory_resize(atoms->memory, NULL, 0, clause_bytes(size, variable_count));
  if (!clause) return NULL;
  *clause = (Clause){NULL, NULL, (uint32_t)size, (uint32_t)variable_count, origin, NO_ROW};
  packet_place(packet->cells.items, 0, size, clause->cells, NULL);
  for (size_t i = 0; i < size; i++) atoms_retain(atoms, clause->cells[i]);
  for (size_t i = 0; i < variable_count; i++) {
    clause->cells[size + i] = packet->names.words.items[i];
    atoms_retain(atoms, unhinted(clause->cells[size + i]));
  }
  return clause;
}

void clause_free(Atoms *atoms, Clause *clause) {
  if (!clause) return;
  for (size_t i = 0; i < clause->variable_count; i++) clause->cells[clause->size + i] &= ~HINT;
  atoms_release(atoms, clause->cells, (size_t)clause->size + clause->variable_count);
  memory_free(atoms->memory, clause, clause_bytes(clause->size, clause->variable_count));
}

bool clause_unpack(Memory *memory, const Clause *clause, Packet *packet) {
  packet_reset(memory, packet);
  if (!vector_reserve(memory, &packet->cells, clause->size)) return false;
  for (size_t i = 0; i < clause->size; i++) {
    Term word = clause->cells[i];
    packet->cells.items[i] =
        is_pair(word) ? packet_pair((size_t)(cells_of(word) - clause->cells)) : word;
  }
  packet->cells.count = clause->size;
  for (size_t i = 0; i < clause->variable_count; i++)
    if (!words_add(memory, &packet->names, clause_names(clause)[i])) return false;
  return true;
}

Term gather_relation(Term name, const Term *columns, size_t width, Term *cells) {
  Term list = width == MAX_WIDTH ? deref(columns[--width]) : NIL;
  for (; width > 0; width--) list = stored_pair(cells + 2 * width, deref(columns[width - 1]), list);
  return stored_pair(cells, name, list);
}
