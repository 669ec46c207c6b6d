#include "tape.h"

#include <stdlib.h>

enum {
  FIRST_SIZE = 4 << 10,
  /* A tape that goes to another thread must be worth waking it for. */
  HAND_OVER_SIZE = 512 << 10,
  /* A tape that its reader has left for later grows to this size. */
  WAITING_SIZE = 1 << 20,
  TEXT_PIECE = 4 << 10
};

void xoxa_tape_init(xoxa_tape *tape, xoxa_reader reader) {
  *tape = (xoxa_tape){.reader = reader, .full_size = reader.tape_size};
}

static void release(xoxa_reel *reel) {
  free(reel->bytes);
  *reel = (xoxa_reel){NULL, 0};
}

static void restart_reel(xoxa_tape *tape) {
  if (tape->reel.capacity > HAND_OVER_SIZE) /* stretched by one huge tag, or by waiting */
    release(&tape->reel);
  tape->text = NULL;
  tape->next = tape->reel.bytes;
  tape->end = tape->next ? tape->next + tape->reel.capacity : NULL;
}

void xoxa_tape_rewind(xoxa_tape *tape) {
  tape->closed = tape->out_of_memory = false;
  tape->full_size = tape->reader.tape_size;
  restart_reel(tape);
}

void xoxa_tape_free(xoxa_tape *tape) {
  release(&tape->reel);
  release(&tape->spare);
}

void xoxa_tape_close(xoxa_tape *tape) {
  tape->closed = true;
  tape->next = tape->end = tape->text = NULL;
}

bool xoxa_tape_can_wait(const xoxa_tape *tape) {
  return tape->full_size < WAITING_SIZE && xoxa_tape_size(tape) < WAITING_SIZE;
}

void xoxa_tape_flush(xoxa_tape *tape) {
  if (xoxa_tape_size(tape) == 0)
    return;
  enum xoxa_drained drained = tape->reader.drain(tape);
  if (drained == XOXA_TAPE_UNWANTED || tape->closed) {
    xoxa_tape_close(tape);
    return;
  }
  if (drained == XOXA_TAPE_LEFT) {
    tape->full_size = WAITING_SIZE;
    return;
  }
  if (tape->full_size == WAITING_SIZE)
    tape->full_size = tape->reader.tape_size;
  if (drained == XOXA_TAPE_KEPT) {
    xoxa_reel kept = tape->reel;
    tape->reel = tape->spare;
    tape->spare = kept;
    tape->full_size = HAND_OVER_SIZE;
  }
  restart_reel(tape);
}

static bool grow(xoxa_tape *tape, size_t needed) {
  size_t used = xoxa_tape_size(tape);
  size_t capacity = tape->reel.bytes || needed > FIRST_SIZE ? tape->full_size : FIRST_SIZE;
  if (capacity < needed)
    capacity = needed;
  char *bytes = realloc(tape->reel.bytes, capacity + XOXA_TAPE_SLACK);
  if (!bytes) {
    tape->out_of_memory = true;
    xoxa_tape_close(tape);
    return false;
  }
  tape->reel = (xoxa_reel){bytes, capacity};
  tape->next = bytes + used;
  tape->end = bytes + capacity;
  tape->text = NULL;
  return true;
}

bool xoxa_tape_make_room(xoxa_tape *tape, size_t size) {
  if (xoxa_tape_has_room(tape, size))
    return true;
  if (xoxa_tape_size(tape) + size > tape->full_size)
    xoxa_tape_flush(tape);
  if (tape->closed)
    return false;
  return xoxa_tape_has_room(tape, size) || grow(tape, xoxa_tape_size(tape) + size);
}

void xoxa_tape_record(xoxa_tape *tape, enum xoxa_record kind, size_t count, const xoxa_field *fields) {
  size_t size = XOXA_HEADER_SIZE;
  for (size_t i = 0; i < count; i++)
    size += XOXA_LENGTH_SIZE + fields[i].size;
  if (!xoxa_tape_make_room(tape, size))
    return;
  char *at = tape->next;
  *at++ = (char)kind;
  at = xoxa_put_length(at, count);
  for (size_t i = 0; i < count; i++)
    at = xoxa_put_field(at, fields[i]);
  tape->next = at;
  tape->text = NULL;
}

static bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

/* Text of any length goes on in pieces, so that no tape grows for it. */
void xoxa_tape_long_text(xoxa_tape *tape, const char *text, size_t size) {
  while (size > 0) {
    size_t piece = size;
    if (piece > TEXT_PIECE) {
      piece = TEXT_PIECE;
      while (piece > TEXT_PIECE - 3 && continues_character(text[piece]))
        piece--;
    }
    if (!xoxa_tape_make_room(tape, XOXA_HEADER_SIZE + piece))
      return;
    xoxa_tape_put_text(tape, text, piece);
    text += piece;
    size -= piece;
  }
}
