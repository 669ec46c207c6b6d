/* Expat's default handler. The tap listens there for what has no event of its
 * own: the DTD's tokens, and references to entities that nobody will read. */
#include "tap_private.h"

static bool equals(const char *text, size_t size, const char *word) {
  return size == strlen(word) && memcmp(text, word, size) == 0;
}

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

static void record_markup(xoxa_tap *tap, const char *text, size_t size) {
  xoxa_document *document = tap->document;
  if (size == 0 || (size < XOXA_FULL_SLICE && is_blank(text[0]) && is_blank(text[size - 1])))
    return;
  if (text[0] == '%' || equals(text, size, "SYSTEM") || equals(text, size, "PUBLIC"))
    document->may_drop_references = true;
  if (!tap->is_child && equals(text, size, "["))
    xoxa_enter_internal_subset(tap);
  bool is_literal = text[0] == '"' || text[0] == '\'';
  if (is_literal || text[0] == '%' || text[0] == '&' || text[0] == '#')
    xoxa_record_position(tap);
  XOXA_RECORD(tap, XOXA_MARKUP, {text, size});
  if (is_literal && (document->detail & XOXA_PROMPT_DTD))
    xoxa_tape_flush(&document->tape);
}

/* Reporting converted input moves Expat's position past it (note 5), which a
 * user who has just suspended, and has no default handler, must not see. */
static void keep_position_if_suspended(xoxa_tap *tap) {
  if (xoxa_tap_status(tap).parsing != XML_SUSPENDED || tap->document->depth > 0)
    return;
  if (!tap->shown.in_force)
    tap->shown.index = XML_GetCurrentByteIndex(tap->expat);
  tap->shown.count = (int)(XML_GetCurrentByteIndex(tap->expat) - tap->shown.index);
  tap->shown.count += XML_GetCurrentByteCount(tap->expat);
  tap->shown.in_force = true;
}

static void on_default(void *arg, const char *text, int size) {
  xoxa_tap *tap = arg;
  tap->default_may_continue = size >= XOXA_FULL_SLICE;
  if (tap->replay == XOXA_NO_REPLAY) {
    record_markup(tap, text, (size_t)size);
    if (!tap->user.fallback)
      keep_position_if_suspended(tap);
  } else if (tap->wants_tag_source && size > 0) {
    XOXA_RECORD(tap, XOXA_TAG_SOURCE, {text, (size_t)size});
  }
  if (tap->replay == XOXA_PROBE) {
    tap->replayed_empty_tag = size >= 2 && text[size - 2] == '/';
    return;
  }
  if (tap->replay == XOXA_FALL_THROUGH && size == 0) /* notes 2 and 4 */
    return;
  tap->replayed = true;
  if (tap->user.fallback)
    tap->user.fallback(tap->handler_arg, text, size);
}

void xoxa_install_default_handler(xoxa_tap *tap) {
  /* Where there is nothing left to learn, listening would only move the position (note 5). */
  bool listens = !tap->in_epilog && tap->document->outcome == XOXA_OPEN;
  bool is_needed = tap->user.fallback || tap->default_may_continue || tap->replay == XOXA_PROBE;
  XML_DefaultHandler handler = listens || is_needed ? on_default : NULL;
  if (tap->expands_entities)
    XML_SetDefaultHandlerExpand(tap->expat, handler);
  else
    XML_SetDefaultHandler(tap->expat, handler);
}

static bool replay(xoxa_tap *tap, enum xoxa_replay reason) {
  enum xoxa_replay outer = tap->replay;
  tap->replay = reason;
  tap->replayed = false;
  if (reason == XOXA_PROBE)
    xoxa_install_default_handler(tap);
  XML_DefaultCurrent(tap->expat);
  tap->replay = outer;
  if (reason == XOXA_PROBE)
    xoxa_install_default_handler(tap);
  return tap->replayed;
}

void xoxa_tap_default_current(xoxa_tap *tap) {
  if (tap->user.fallback)
    replay(tap, XOXA_USER_REPLAY);
}

bool xoxa_fall_through(xoxa_tap *tap) { return tap->user.fallback && replay(tap, XOXA_FALL_THROUGH); }

void xoxa_probe(xoxa_tap *tap) { replay(tap, XOXA_PROBE); }
