/* Start tags on the tape, for the tap and the parsers of segments alike. */
#ifndef XOXA_TAPE_TAGS_H
#define XOXA_TAPE_TAGS_H

#include "tape.h"

static inline bool xoxa_is_xmlns(const char *name) {
  return name[0] == 'x' && name[1] == 'm' && name[2] == 'l' && name[3] == 'n' && name[4] == 's';
}

/* The normal form refuses some namespace names wherever they are used. Once one
 * of these suspects is declared, every tag needs a position for the error. */
static inline bool xoxa_is_suspect_namespace(const char *uri) { return strpbrk(uri, " \r\n") != NULL; }

static inline bool xoxa_declares_suspect(const char **attributes) {
  for (; *attributes; attributes += 2)
    if (xoxa_is_xmlns(attributes[0]) && xoxa_is_suspect_namespace(attributes[1]))
      return true;
  return false;
}

/* Writes a string as a field, or returns NULL if it does not fit before end or
 * holds the byte unwanted. Most strings here are too short for strlen and
 * memcpy to pay. */
static inline char *xoxa_put_string(char *at, const char *end, const char *string, char unwanted) {
  char *first = at + XOXA_LENGTH_SIZE, *next = first;
  for (char c; (c = *string++) != 0; *next++ = c)
    if (XOXA_UNLIKELY(next >= end || c == unwanted))
      return NULL;
  xoxa_put_length(at, (size_t)(next - first));
  return next;
}

/* Records a tag in which namespaces play no part, if it is one and fits. */
static inline bool xoxa_tape_plain_start(xoxa_tape *tape, const char *name, const char **attributes) {
  if (!xoxa_tape_has_room(tape, XOXA_HEADER_SIZE + XOXA_LENGTH_SIZE))
    return false;
  const char *end = tape->end;
  xoxa_claim_ahead(tape->next);
  char *at = xoxa_put_string(tape->next + XOXA_HEADER_SIZE, end, name, ':');
  size_t count = 0;
  for (; at && attributes[count]; count += 2) {
    if (xoxa_is_xmlns(attributes[count]))
      return false;
    at = xoxa_put_string(at, end, attributes[count], ':');
    at = at ? xoxa_put_string(at, end, attributes[count + 1], 0) : NULL;
    if (at && at > end) /* the length of an empty value went into the slack */
      return false;
  }
  if (!at)
    return false;
  *tape->next = XOXA_PLAIN_START;
  xoxa_put_length(tape->next + 1, 1 + count);
  tape->next = at;
  tape->text = NULL;
  return true;
}

/* Records any tag. naming is the first field of XOXA_EXPANDED_START, or NULL
 * for names as they were written. */
void xoxa_tape_start(xoxa_tape *tape, const xoxa_field *naming, const char *name, const char **attributes);

#endif
