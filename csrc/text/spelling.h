/* What a bare word means. The reader and the printer share this, so that they cannot disagree. */
#ifndef LOGIC_TEXT_SPELLING_H
#define LOGIC_TEXT_SPELLING_H

#include "term/number.h"

typedef enum Spelling {
  SPELLS_SYMBOL,
  SPELLS_VARIABLE,
  SPELLS_PARAMETER, /* a symbol, outside a goal */
  SPELLS_INTEGER,
  SPELLS_FLOAT,
  SPELLS_TRUE,
  SPELLS_FALSE,
  SPELLS_NIL,
  SPELLS_DOT,
  SPELLS_OBJECT /* as the printer shows one; it cannot be read */
} Spelling;

typedef enum CharacterKind {
  CHARACTER_WORD,
  CHARACTER_SPACE,
  CHARACTER_DELIMITER,
  CHARACTER_CURLY_QUOTE,
  CHARACTER_CONTROL,
  CHARACTER_INVALID /* a byte that is not part of UTF-8 */
} CharacterKind;

/* True for most of the ASCII characters of words, and for nothing else. */
static inline bool is_plain_character(char byte) {
  return byte > ')' && byte <= 'z' && byte != ';' && byte != '[' && byte != ']';
}

/* The kind of the character at `at`, and its length in bytes. */
INTERNAL CharacterKind character_at(const char *at, const char *end, size_t *length);

/* Writes a code point below 2^31 as UTF-8, and returns how many of the 6 bytes it took. */
INTERNAL size_t encode_utf8(uint32_t code, char bytes[6]);

/* For a word that is not empty. */
INTERNAL Spelling spelling_of(const char *word, size_t length);

/* Each for a word of that spelling, in any locale. An integer may be out of range. */
INTERNAL bool parse_integer(const char *word, size_t length, int64_t *value);
INTERNAL double parse_float(const char *word, size_t length);

/* What finding a float's shortest spelling costs, in steps. */
enum { FLOAT_STEPS = 256 };

/* Writes the shortest text that reads back as the number, and returns its length. */
enum { NUMBER_TEXT_SIZE = 40 };
INTERNAL size_t format_number(Number number, char text[NUMBER_TEXT_SIZE]);

#endif
