/* The tape: a flat buffer of events that Go reads many at a time.
 * internal/tape describes the records and reads them. */
#ifndef XOXA_TAPE_H
#define XOXA_TAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define XOXA_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define XOXA_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* The same letters as tape.Kind in Go. */
enum xoxa_record {
  XOXA_TEXT = '-',
  XOXA_END = ')',
  XOXA_PLAIN_START = '(',
  XOXA_QUALIFIED_START = '[',
  XOXA_EXPANDED_START = '{',
  XOXA_BINDING = 'M',
  XOXA_INSTRUCTION = '?',
  XOXA_COMMENT = '!',
  XOXA_POSITION = '@',
  XOXA_MARKUP = '<',
  XOXA_SOURCE_FOLLOWS = '^',
  XOXA_TAG_SOURCE = '&',
  XOXA_DOCTYPE = 'D',
  XOXA_ELEMENT_CONTENT = '=',
  XOXA_ATTRIBUTE_DECLARED = 'A',
  XOXA_INTERNAL_ENTITY = 'I',
  XOXA_EXTERNAL_ENTITY = 'E',
  XOXA_SKIPPED = 'X',
  XOXA_NOT_EXPANDED = 'x',
  XOXA_ENTITY_OPENED = 'O',
  XOXA_ENTITY_READ = 'R',
  XOXA_ENTITY_DECLINED = 'U',
  XOXA_SUSPENDED = 'S'
};

enum {
  XOXA_LENGTH_SIZE = sizeof(uint32_t),
  XOXA_HEADER_SIZE = 1 + XOXA_LENGTH_SIZE,
  /* Spare bytes after every tape, so that short strings can move as one
   * fixed-size block. The same number as tape.Slack in Go. */
  XOXA_TAPE_SLACK = 64
};

/* What the reader did with a full tape. */
enum xoxa_drained {
  XOXA_TAPE_READ,     /* the memory is free again */
  XOXA_TAPE_KEPT,     /* it is in use until the next drain returns */
  XOXA_TAPE_UNWANTED, /* no more records, please */
  XOXA_TAPE_LEFT      /* it is to stay and grow, which only xoxa_tape_can_wait allows */
};

typedef struct xoxa_tape xoxa_tape;

typedef struct {
  enum xoxa_drained (*drain)(xoxa_tape *tape);
  size_t tape_size; /* until it first keeps one */
} xoxa_reader;

typedef struct {
  char *bytes;
  size_t capacity;
} xoxa_reel;

struct xoxa_tape {
  char *next, *end; /* the free part of reel */
  char *text;       /* the last record, while that is text and may grow */
  xoxa_reel reel, spare;
  size_t full_size; /* a reel grows to this size before it is drained */
  xoxa_reader reader;
  bool closed, out_of_memory;
};

typedef struct {
  const char *bytes;
  size_t size;
} xoxa_field;

/* Line counts from 1 and column from 0, as in Expat. */
typedef struct {
  int64_t line, column, offset, length;
} xoxa_position;

void xoxa_tape_init(xoxa_tape *tape, xoxa_reader reader);
/* Empties the tape for a new document. The reader must be done with it. */
void xoxa_tape_rewind(xoxa_tape *tape);
void xoxa_tape_free(xoxa_tape *tape);
/* Hands what has been recorded to the reader. */
void xoxa_tape_flush(xoxa_tape *tape);
/* Whether a full tape is still small enough for its reader to leave it for later. */
bool xoxa_tape_can_wait(const xoxa_tape *tape);
/* Drops this and every later record. */
void xoxa_tape_close(xoxa_tape *tape);
/* Makes room for size bytes in one piece. Fails once the tape is closed. */
bool xoxa_tape_make_room(xoxa_tape *tape, size_t size);

void xoxa_tape_record(xoxa_tape *tape, enum xoxa_record kind, size_t count, const xoxa_field *fields);
void xoxa_tape_long_text(xoxa_tape *tape, const char *text, size_t size);

static inline xoxa_field xoxa_string(const char *string) {
  return string ? (xoxa_field){string, strlen(string)} : (xoxa_field){"", 0};
}

static inline size_t xoxa_tape_size(const xoxa_tape *tape) {
  return tape->next ? (size_t)(tape->next - tape->reel.bytes) : 0;
}

static inline bool xoxa_tape_has_room(const xoxa_tape *tape, size_t size) {
  return (uintptr_t)tape->end - (uintptr_t)tape->next >= size;
}

/* Another core has just read this memory. Claiming it early keeps our stores
 * from waiting, and Expat's behind them. */
static inline void xoxa_claim_ahead(const char *at) {
  uintptr_t ahead = (uintptr_t)at + 2048;
#ifdef __x86_64__
  __asm__("prefetchw (%0); prefetchw 64(%0)" : : "r"(ahead));
#else
  __builtin_prefetch((const void *)ahead, 1);
  __builtin_prefetch((const void *)(ahead + 64), 1);
#endif
}

static inline char *xoxa_put_length(char *at, size_t length) {
  uint32_t narrow = (uint32_t)length;
  memcpy(at, &narrow, sizeof narrow);
  return at + sizeof narrow;
}

static inline char *xoxa_put_field(char *at, xoxa_field field) {
  at = xoxa_put_length(at, field.size);
  memcpy(at, field.bytes, field.size);
  return at + field.size;
}

/* Appends text that fits, as part of the last record if that is text too. */
static inline void xoxa_tape_put_text(xoxa_tape *tape, const char *text, size_t size) {
  char *at = tape->next;
  if (!tape->text) {
    tape->text = at;
    *at = XOXA_TEXT;
    at += XOXA_HEADER_SIZE;
  }
  xoxa_claim_ahead(at);
  if (size > 128)
    for (size_t i = 128; i < size; i += 128)
      xoxa_claim_ahead(at + i);
  tape->next = at + size;
  xoxa_put_length(tape->text + 1, (size_t)(at + size - tape->text) - XOXA_HEADER_SIZE);
  if (size == 1)
    *at = *text;
  else
    memcpy(at, text, size);
}

static inline void xoxa_tape_text(xoxa_tape *tape, const char *text, size_t size) {
  if (XOXA_LIKELY(xoxa_tape_has_room(tape, XOXA_HEADER_SIZE + size)))
    xoxa_tape_put_text(tape, text, size);
  else
    xoxa_tape_long_text(tape, text, size);
}

static inline char *xoxa_put_number(char *at, int64_t number) {
  memcpy(at, &number, sizeof number);
  return at + sizeof number;
}

static inline void xoxa_tape_position(xoxa_tape *tape, xoxa_position position) {
  const size_t size = XOXA_HEADER_SIZE + XOXA_LENGTH_SIZE + sizeof position;
  if (XOXA_UNLIKELY(!xoxa_tape_has_room(tape, size)) && !xoxa_tape_make_room(tape, size))
    return;
  char *at = tape->next;
  *at = XOXA_POSITION;
  at = xoxa_put_length(xoxa_put_length(at + 1, 1), sizeof position);
  at = xoxa_put_number(xoxa_put_number(at, position.line), position.column);
  tape->next = xoxa_put_number(xoxa_put_number(at, position.offset), position.length);
  tape->text = NULL;
}

static inline void xoxa_tape_end(xoxa_tape *tape) {
  if (XOXA_UNLIKELY(!xoxa_tape_has_room(tape, 1)) && !xoxa_tape_make_room(tape, 1))
    return;
  tape->text = NULL;
  *tape->next++ = XOXA_END;
}

#endif
