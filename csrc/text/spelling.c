#include "text/spelling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The length of the UTF-8 sequence at `at`, or 0 if it is not a valid one. */
static size_t decode_utf8(const unsigned char *at, size_t available, uint32_t *code) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  size_t length = at[0] >= 0xf0 ? 4 : at[0] >= 0xe0 ? 3 : 2;
  if (at[0] < 0xc0 || at[0] > 0xf4 || length > available) return 0;
  *code = at[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((at[i] & 0xc0) != 0x80) return 0;
    *code = *code << 6 | (at[i] & 0x3fU);
  }
  bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
  return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

size_t encode_utf8(uint32_t code, char bytes[6]) {
  if (code < 0x80) {
    bytes[0] = (char)code;
    return 1;
  }
  size_t length = 2;
  while (length < 6 && code >> (5 * length + 1)) length++;
  for (size_t i = length - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3f));
  bytes[0] = (char)((0xff00U >> length & 0xff) | code);
  return length;
}

static CharacterKind wide_kind(uint32_t code) {
  if (code == 0x85 || code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x2028 ||
      code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000 || code == 0xfeff)
    return CHARACTER_SPACE;
  if (code >= 0x2018 && code <= 0x201f) return CHARACTER_CURLY_QUOTE;
  return code < 0xa0 ? CHARACTER_CONTROL : CHARACTER_WORD;
}

CharacterKind character_at(const char *at, const char *end, size_t *length) {
  unsigned char byte = (unsigned char)*at;
  *length = 1;
  if (byte >= 0x80) {
    uint32_t code = 0;
    size_t decoded = decode_utf8((const unsigned char *)at, (size_t)(end - at), &code);
    if (!decoded) return CHARACTER_INVALID;
    *length = decoded;
    return wide_kind(code);
  }
  if (byte == ' ' || (byte >= '\t' && byte <= '\r')) return CHARACTER_SPACE;
  if (byte < ' ' || byte == 0x7f) return CHARACTER_CONTROL;
  bool delimits =
      byte == '(' || byte == ')' || byte == '[' || byte == ']' || byte == '"' || byte == ';';
  return delimits ? CHARACTER_DELIMITER : CHARACTER_WORD;
}

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
static bool is_sign(char byte) { return byte == '+' || byte == '-'; }

static size_t skip_digits(const char **at, const char *end) {
  const char *start = *at;
  while (*at < end && is_digit(**at)) ++*at;
  return (size_t)(*at - start);
}

static Spelling numeric_spelling(const char *at, const char *end) {
  at += is_sign(*at);
  size_t digits = skip_digits(&at, end);
  if (digits && at == end) return SPELLS_INTEGER;
  if (at < end && *at == '.') {
    at++;
    digits += skip_digits(&at, end);
  }
  if (!digits) return SPELLS_SYMBOL;
  if (at < end && (*at == 'e' || *at == 'E')) {
    at++;
    at += at < end && is_sign(*at);
    if (!skip_digits(&at, end)) return SPELLS_SYMBOL;
  }
  return at == end ? SPELLS_FLOAT : SPELLS_SYMBOL;
}

static bool is_word(const char *word, size_t length, const char *expected) {
  return length == strlen(expected) && memcmp(word, expected, length) == 0;
}

Spelling spelling_of(const char *word, size_t length) {
  if (word[0] == '?') return SPELLS_VARIABLE;
  if (word[0] == '$' && length > 1) return SPELLS_PARAMETER;
  if (word[0] == '#' && length > 1 && word[1] == '{') return SPELLS_OBJECT;
  if (is_word(word, length, ".")) return SPELLS_DOT;
  if (is_word(word, length, "nil")) return SPELLS_NIL;
  if (is_word(word, length, "true") || is_word(word, length, "#t")) return SPELLS_TRUE;
  if (is_word(word, length, "false") || is_word(word, length, "#f")) return SPELLS_FALSE;
  return numeric_spelling(word, word + length);
}

bool parse_integer(const char *word, size_t length, int64_t *value) {
  bool negative = word[0] == '-';
  uint64_t limit = (uint64_t)INT64_MAX + negative;
  uint64_t magnitude = 0;
  for (size_t i = is_sign(word[0]); i < length; i++) {
    uint64_t digit = (uint64_t)(word[i] - '0');
    if (i > 17 && magnitude > (limit - digit) / 10) return false;
    magnitude = magnitude * 10 + digit;
  }
  *value = (int64_t)(negative ? 0 - magnitude : magnitude);
  return true;
}

/* Digits beyond these cannot change which double is nearest, except by not all being zero. */
enum { SIGNIFICANT_DIGITS = 780 };

/* strtod is given digits and an exponent but no decimal point, which is the locale's to spell. */
double parse_float(const char *word, size_t length) {
  char text[SIGNIFICANT_DIGITS + 32] = "0";
  size_t count = 1;
  long long exponent = 0;
  bool in_fraction = false;
  size_t i = is_sign(word[0]);
  for (; i < length && (is_digit(word[i]) || word[i] == '.'); i++) {
    if (word[i] == '.') {
      in_fraction = true;
      continue;
    }
    exponent -= in_fraction;
    if (count == SIGNIFICANT_DIGITS) {
      exponent++;
      if (word[i] != '0') text[count - 1] = '1';
    } else if (count > 1 || word[i] != '0') {
      text[count++] = word[i];
    }
  }
  int64_t written = 0;
  if (i < length && (!parse_integer(word + i + 1, length - i - 1, &written) ||
                     written > INT32_MAX || written < INT32_MIN))
    written = word[i + 1] == '-' ? INT32_MIN : INT32_MAX;
  (void)snprintf(text + count, sizeof text - count, "e%.0f", (double)(exponent + written));
  double magnitude = strtod(text, NULL);
  return word[0] == '-' ? -magnitude : magnitude;
}

static size_t format_integer(int64_t value, char *text) {
  char reversed[20];
  size_t digits = 0;
  size_t length = 0;
  uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
  do reversed[digits++] = (char)('0' + magnitude % 10);
  while (magnitude /= 10);
  if (value < 0) text[length++] = '-';
  while (digits) text[length++] = reversed[--digits];
  return length;
}

/* Whatever the locale wrote for the decimal point becomes a full stop. */
static size_t format_float(double value, int precision, char *text) {
  char local[NUMBER_TEXT_SIZE];
  (void)snprintf(local, sizeof local, "%.*g", precision, value);
  size_t length = 0;
  for (const char *at = local; *at; at++) {
    if (is_digit(*at) || is_sign(*at) || *at == 'e')
      text[length++] = *at;
    else if (length == 0 || text[length - 1] != '.')
      text[length++] = '.';
  }
  text[length] = '\0';
  return length;
}

size_t format_number(Number number, char text[NUMBER_TEXT_SIZE]) {
  if (number.is_integer) return format_integer(number.integer, text);
  if (isinf(number.real))
    return (size_t)snprintf(text, NUMBER_TEXT_SIZE, "%s1e999", number.real < 0 ? "-" : "");
  for (int precision = 15;; precision++) {
    size_t length = format_float(number.real, precision, text);
    if (precision == 17 || parse_float(text, length) == number.real) return length;
  }
}
