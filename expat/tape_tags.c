#include "tape_tags.h"

/* Writes a field if it fits before end, and otherwise returns NULL, as it does for NULL. */
static inline char *put_if_room(char *at, const char *end, xoxa_field field) {
  return at && (size_t)(end - at) >= XOXA_LENGTH_SIZE + field.size ? xoxa_put_field(at, field) : NULL;
}

static inline bool start_if_room(xoxa_tape *tape, const xoxa_field *naming, const char *name, const char **attributes) {
  if (!xoxa_tape_has_room(tape, XOXA_HEADER_SIZE))
    return false;
  xoxa_claim_ahead(tape->next);
  char *at = tape->next + XOXA_HEADER_SIZE;
  if (naming)
    at = put_if_room(at, tape->end, *naming);
  at = put_if_room(at, tape->end, xoxa_string(name));
  size_t count = 0;
  for (; at && attributes[count]; count++)
    at = put_if_room(at, tape->end, xoxa_string(attributes[count]));
  if (!at)
    return false;
  *tape->next = naming ? XOXA_EXPANDED_START : XOXA_QUALIFIED_START;
  xoxa_put_length(tape->next + 1, (naming ? 2 : 1) + count);
  tape->next = at;
  tape->text = NULL;
  return true;
}

void xoxa_tape_start(xoxa_tape *tape, const xoxa_field *naming, const char *name, const char **attributes) {
  if (start_if_room(tape, naming, name, attributes) || tape->closed)
    return;
  size_t size = XOXA_HEADER_SIZE + 2 * XOXA_LENGTH_SIZE + (naming ? naming->size : 0) + strlen(name);
  for (size_t i = 0; attributes[i]; i++)
    size += XOXA_LENGTH_SIZE + strlen(attributes[i]);
  if (xoxa_tape_make_room(tape, size))
    start_if_room(tape, naming, name, attributes);
}
