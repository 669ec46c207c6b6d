#include "segment.h"

#include <stdlib.h>

#include "tape_tags.h"

enum {
  /* Most outer end tags come early. Expat gets this much first, so that a restart seldom copies the rest in vain. */
  FIRST_PIECE = 4 << 10,
  /* A restart costs about as much as parsing the preamble and this many bytes more. */
  RESTART_COST = 1 << 10,
  /* Expat fills this much tape in about 20 microseconds. */
  SPELL = 6 << 10
};

/* Does nothing. Go's monitor thread takes the processor from a goroutine that
 * it finds twice in one spell in C, and then keeps waking to do so again. That
 * costs a tenth of the time, and a call into Go ends the spell (see package pace). */
void xoxaGoEndSpell(void);

static void give_up(xoxa_segment *segment) { XML_StopParser(segment->expat, XML_FALSE); }

/* Default values can make a tape any size. The tap can drain its tape, so it gets such a segment. */
static enum xoxa_drained on_full_tape(xoxa_tape *tape) {
  give_up((xoxa_segment *)tape);
  return XOXA_TAPE_UNWANTED;
}

static size_t current_offset(const xoxa_segment *segment) {
  return (size_t)(XML_GetCurrentByteIndex(segment->expat) + segment->shift);
}

/* Asking for the line would make Expat count them all. The reader does that if it must. */
static void record_position(xoxa_segment *segment) {
  xoxa_position at = {.offset = (int64_t)current_offset(segment), .length = XML_GetCurrentByteCount(segment->expat)};
  xoxa_tape_position(&segment->tape, at);
}

static void on_start(void *arg, const char *name, const char **attributes) {
  xoxa_segment *segment = arg;
  if (XOXA_UNLIKELY(++segment->depth == 0))
    return;
  long rise = segment->depth - (long)segment->outer_end_count;
  if (XOXA_UNLIKELY(rise > segment->rise))
    segment->rise = rise;
  bool locates_all = segment->detail & XOXA_LOCATE_STARTS;
  if (!locates_all && xoxa_tape_plain_start(&segment->tape, name, attributes))
    return;
  if (!locates_all && xoxa_declares_suspect(attributes))
    give_up(segment); /* the tap must see this, since it changes what is recorded from here on */
  record_position(segment);
  xoxa_tape_start(&segment->tape, NULL, name, attributes);
}

static void on_end(void *arg, const char *name) {
  (void)name;
  xoxa_segment *segment = arg;
  if (XOXA_UNLIKELY(--segment->depth < 0))
    give_up(segment); /* an outer element has the made-up root's name */
  xoxa_tape_end(&segment->tape);
  if (XOXA_UNLIKELY(xoxa_tape_size(&segment->tape) > segment->spell_end)) {
    segment->spell_end = xoxa_tape_size(&segment->tape) + SPELL;
    xoxaGoEndSpell();
  }
}

static void on_text(void *arg, const char *text, int size) {
  xoxa_segment *segment = arg;
  xoxa_tape_text(&segment->tape, text, (size_t)size);
}

static void on_instruction(void *arg, const char *target, const char *data) {
  xoxa_segment *segment = arg;
  record_position(segment);
  xoxa_tape_record(&segment->tape, XOXA_INSTRUCTION, 2, (xoxa_field[]){xoxa_string(target), xoxa_string(data)});
}

static void on_comment(void *arg, const char *text) {
  xoxa_segment *segment = arg;
  xoxa_field field = xoxa_string(segment->detail & XOXA_VERBATIM ? text : "");
  xoxa_tape_record(&segment->tape, XOXA_COMMENT, 1, &field);
}

/* If the segment ends inside the section, the tape is cut back to here. */
static void on_start_cdata(void *arg) {
  xoxa_segment *segment = arg;
  segment->cdata_start = current_offset(segment);
  segment->cdata_tape_size = xoxa_tape_size(&segment->tape);
  segment->tape.text = NULL;
}

xoxa_segment *xoxa_segment_create(size_t tape_size, unsigned long salt) {
  xoxa_segment *segment = calloc(1, sizeof *segment);
  if (!segment)
    return NULL;
  xoxa_tape_init(&segment->tape, (xoxa_reader){.drain = on_full_tape, .tape_size = tape_size});
  segment->tape.reel = (xoxa_reel){malloc(tape_size + XOXA_TAPE_SLACK), tape_size};
  segment->expat = XML_ParserCreate("UTF-8");
  segment->salt = salt;
  if (segment->tape.reel.bytes && segment->expat)
    return segment;
  xoxa_segment_free(segment);
  return NULL;
}

void xoxa_segment_free(xoxa_segment *segment) {
  XML_ParserFree(segment->expat);
  xoxa_tape_free(&segment->tape);
  free(segment);
}

static bool restart(xoxa_segment *segment) {
  XML_Parser expat = segment->expat;
  if (!XML_ParserReset(expat, "UTF-8"))
    return false;
  XML_SetHashSalt(expat, segment->salt); /* or Expat asks the system for one each time */
  XML_SetUserData(expat, segment);
  XML_SetElementHandler(expat, on_start, on_end);
  XML_SetCharacterDataHandler(expat, on_text);
  XML_SetProcessingInstructionHandler(expat, on_instruction);
  XML_SetCommentHandler(expat, on_comment);
  XML_SetStartCdataSectionHandler(expat, on_start_cdata);
  segment->depth = -1;
  return true;
}

/* Parses what is not yet vouched for. The made-up root is never closed, so
 * there is always an error, and that tells how the parse ended. Expat counts no
 * lines in a final call, which saves a quarter of its time. */
static enum XML_Error parse_rest(xoxa_segment *segment, xoxa_field preamble, xoxa_field rest) {
  if (!restart(segment))
    return XML_ERROR_NO_MEMORY;
  XML_Parser expat = segment->expat;
  segment->shift = (long)segment->size - (long)preamble.size;
  size_t first = rest.size > 2 * FIRST_PIECE ? FIRST_PIECE : 0;
  bool goes_on = XML_Parse(expat, preamble.bytes, (int)preamble.size, XML_FALSE) == XML_STATUS_OK;
  if (goes_on && first > 0)
    goes_on = XML_Parse(expat, rest.bytes, (int)first, XML_FALSE) == XML_STATUS_OK;
  if (goes_on)
    XML_Parse(expat, rest.bytes + first, (int)(rest.size - first), XML_TRUE);
  return segment->depth < 0 || segment->tape.closed ? XML_ERROR_ABORTED : XML_GetErrorCode(expat);
}

static void vouch_for(xoxa_segment *segment, size_t size, size_t tape_size) {
  segment->size = size;
  segment->tape_size = tape_size;
}

/* Takes the end tag that has not matched the made-up root. Expat has read it as
 * a whole and well-formed token, and points at its name. */
static bool take_outer_end(xoxa_segment *segment, const char *bytes, size_t size) {
  size_t name = current_offset(segment);
  if (name < 2 || name >= size || memcmp(bytes + name - 2, "</", 2) != 0)
    return false;
  const char *closing = memchr(bytes + name, '>', size - name);
  if (!closing || !xoxa_tape_has_room(&segment->tape, 1))
    return false;
  xoxa_outer_end end = {xoxa_tape_size(&segment->tape), name - 2, (size_t)(closing + 1 - bytes),
                        strcspn(bytes + name, " \t\r\n>")};
  segment->outer_ends[segment->outer_end_count++] = end;
  xoxa_tape_end(&segment->tape);
  vouch_for(segment, end.end, xoxa_tape_size(&segment->tape));
  return true;
}

void xoxa_segment_parse(xoxa_segment *segment, const char *preamble, size_t preamble_size, const char *bytes,
                        size_t size, unsigned detail) {
  xoxa_tape *tape = &segment->tape;
  *tape = (xoxa_tape){.reel = tape->reel, .reader = tape->reader, .full_size = tape->full_size};
  tape->next = tape->reel.bytes;
  tape->end = tape->next + tape->reel.capacity;
  segment->detail = detail;
  segment->size = segment->tape_size = segment->outer_end_count = 0;
  segment->rise = 0;
  segment->spell_end = SPELL;

  /* Restarts may add about a quarter to the time. */
  size_t max_ends = 4 + size / (4 * (preamble_size + RESTART_COST));
  while (segment->size < size && segment->outer_end_count < max_ends &&
         segment->outer_end_count < XOXA_MAX_OUTER_ENDS) {
    xoxa_field rest = {bytes + segment->size, size - segment->size};
    switch (parse_rest(segment, (xoxa_field){preamble, preamble_size}, rest)) {
    case XML_ERROR_NO_ELEMENTS: /* the input has ended in element content */
      vouch_for(segment, size, xoxa_tape_size(tape));
      return;
    case XML_ERROR_UNCLOSED_TOKEN: vouch_for(segment, current_offset(segment), xoxa_tape_size(tape)); return;
    case XML_ERROR_UNCLOSED_CDATA_SECTION: vouch_for(segment, segment->cdata_start, segment->cdata_tape_size); return;
    case XML_ERROR_TAG_MISMATCH:
      if (segment->depth == 0 && take_outer_end(segment, bytes, size))
        continue;
      return;
    default: return;
    }
  }
}
