#include "base/memory.h"

#include <string.h>

void *memory_resize(Memory *memory, void *block, size_t old_size, size_t new_size) {
  if (new_size > old_size && (int64_t)(new_size - old_size) > memory->allowance) return NULL;
  void *resized = memory->allocate(memory->context, block, old_size, new_size);
  if (!resized) return NULL;
  memory->used += new_size - old_size;
  memory->allowance -= (int64_t)new_size - (int64_t)old_size;
  return resized;
}

void *memory_resize_array(Memory *memory, void *block, size_t old_count, size_t new_count,
                          size_t item_size) {
  if (new_count > SIZE_MAX / 2 / item_size) return NULL;
  return memory_resize(memory, block, old_count * item_size, new_count * item_size);
}

void *memory_zeroed(Memory *memory, size_t count, size_t item_size) {
  void *block = memory_resize_array(memory, NULL, 0, count, item_size);
  return block ? memset(block, 0, count * item_size) : NULL;
}

void memory_free(Memory *memory, void *block, size_t size) {
  if (!block) return;
  memory->used -= size;
  memory->allowance += (int64_t)size;
  memory->allocate(memory->context, block, size, 0);
}

bool vector_grow(Memory *memory, void *items_field, size_t *capacity, size_t needed,
                 size_t item_size) {
  size_t wanted = *capacity < 4096 ? *capacity * 2 : *capacity + *capacity / 2;
  if (wanted < needed) wanted = needed < 4 ? 4 : needed;
  void *items = NULL;
  memcpy(&items, items_field, sizeof items);
  items = memory_resize_array(memory, items, *capacity, wanted, item_size);
  if (!items) return false;
  memcpy(items_field, &items, sizeof items);
  *capacity = wanted;
  return true;
}

typedef struct ArenaChunk {
  struct ArenaChunk *next;
  size_t size; /* with this header */
} ArenaChunk;

enum { FIRST_CHUNK = 1024, LARGEST_CHUNK = 256 * 1024 };

void *arena_take(Memory *memory, Arena *arena, size_t size) {
  size = (size + 7) & ~(size_t)7;
  if (!arena->chunks || arena->left < size) {
    size_t chunk_size = arena->chunks ? arena->chunks->size * 2 : FIRST_CHUNK;
    if (chunk_size > LARGEST_CHUNK) chunk_size = LARGEST_CHUNK;
    if (chunk_size < size + sizeof(ArenaChunk)) chunk_size = size + sizeof(ArenaChunk);
    ArenaChunk *chunk = memory_resize(memory, NULL, 0, chunk_size);
    if (!chunk) return NULL;
    *chunk = (ArenaChunk){arena->chunks, chunk_size};
    *arena = (Arena){chunk, chunk_size - sizeof *chunk};
  }
  char *block = (char *)arena->chunks + arena->chunks->size - arena->left;
  arena->left -= size;
  return memset(block, 0, size);
}

void arena_free(Memory *memory, Arena *arena) {
  while (arena->chunks) {
    ArenaChunk *chunk = arena->chunks;
    arena->chunks = chunk->next;
    memory_free(memory, chunk, chunk->size);
  }
}
