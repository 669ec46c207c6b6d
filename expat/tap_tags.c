/* Start and end tags. */
#include "tap_private.h"

/* The normalizer refuses some namespace names wherever they are used, so once
 * there is a suspect, every tag needs a position for the error. */
static void check_namespace_name(xoxa_document *document, const char *uri) {
  if (strpbrk(uri, " \r\n"))
    document->detail |= XOXA_LOCATE_STARTS;
}

static bool is_xmlns(const char *name) { return name[0] == 'x' && strncmp(name, "xmlns", 5) == 0; }

/* Writes a string as a field, or returns NULL if it does not fit before end or
 * holds the byte unwanted. Most strings here are too short for strlen and
 * memcpy to pay. */
static inline char *put_string(char *at, const char *end, const char *string, char unwanted) {
  char *first = at + XOXA_LENGTH_SIZE, *next = first;
  for (char c; (c = *string++) != 0; *next++ = c)
    if (XOXA_UNLIKELY(next >= end || c == unwanted))
      return NULL;
  xoxa_put_length(at, (size_t)(next - first));
  return next;
}

/* Records a tag in which namespaces play no part, if it is one and fits. */
static inline bool record_plain_start(xoxa_tape *tape, const char *name, const char **attributes) {
  if (!xoxa_tape_has_room(tape, XOXA_HEADER_SIZE + XOXA_LENGTH_SIZE))
    return false;
  const char *end = tape->end;
  xoxa_claim_ahead(tape->next);
  char *at = put_string(tape->next + XOXA_HEADER_SIZE, end, name, ':');
  size_t count = 0;
  for (; at && attributes[count]; count += 2) {
    if (is_xmlns(attributes[count]))
      return false;
    at = put_string(at, end, attributes[count], ':');
    at = at ? put_string(at, end, attributes[count + 1], 0) : NULL;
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

static void record_any_start(xoxa_tap *tap, const char *name, const char **attributes) {
  xoxa_document *document = tap->document;
  const char naming[] = {tap->separator, tap->triplets};
  size_t count = 0, size = XOXA_HEADER_SIZE + 2 * XOXA_LENGTH_SIZE + sizeof naming + strlen(name);
  for (; attributes[count]; count++) {
    size += XOXA_LENGTH_SIZE + strlen(attributes[count]);
    if (count % 2 == 1 && !tap->namespaces && is_xmlns(attributes[count - 1]))
      check_namespace_name(document, attributes[count]);
  }
  if (!tap->namespaces || (document->detail & XOXA_LOCATE_STARTS))
    xoxa_record_position(tap);
  if (!xoxa_tape_make_room(&document->tape, size))
    return;

  char *at = document->tape.next;
  *at++ = tap->namespaces ? XOXA_EXPANDED_START : XOXA_QUALIFIED_START;
  at = xoxa_put_length(at, tap->namespaces + 1 + count);
  if (tap->namespaces)
    at = xoxa_put_field(at, (xoxa_field){naming, sizeof naming});
  at = xoxa_put_field(at, xoxa_string(name));
  for (size_t i = 0; i < count; i++)
    at = xoxa_put_field(at, xoxa_string(attributes[i]));
  document->tape.next = at;
  document->tape.text = NULL;
}

/* An undeclared entity vanishes from an attribute value without an event
 * (note 8), so the reader gets the source of tags that may refer to one. */
static void ask_for_tag_source(xoxa_tap *tap) {
  xoxa_source source = xoxa_current_source(tap);
  bool has_no_reference = source.length > 0 && !memchr(source.bytes, '&', source.length * source.unit);
  if (has_no_reference && !(tap->document->detail & XOXA_EVERY_SOURCE))
    return;
  xoxa_record_position(tap);
  xoxa_tape_record(&tap->document->tape, XOXA_SOURCE_FOLLOWS, 0, NULL);
  tap->wants_tag_source = true;
}

/* Takes the source that was asked for, once the user can see no more of the tag. */
static inline void finish_tag_source(xoxa_tap *tap) {
  if (XOXA_LIKELY(!tap->wants_tag_source) || tap->tag_bindings > 0)
    return;
  xoxa_probe(tap); /* gives nothing if the user's own replay has used the event up */
  tap->wants_tag_source = false;
  XOXA_RECORD(tap, XOXA_TAG_SOURCE, {"", 0});
}

static bool is_empty_tag(xoxa_tap *tap) {
  xoxa_source source = xoxa_current_source(tap);
  if (source.length >= 2 && xoxa_source_at(source, 0) == '<')
    return xoxa_source_at(source, source.length - 2) == '/';
  tap->replayed_empty_tag = false;
  xoxa_probe(tap);
  return tap->replayed_empty_tag;
}

/* Expat moves past <e/> before its end only for a user with both handlers
 * (note 2). It does the same for us if it finds the start slot empty on our return. */
static void pass_half_handled_tag(xoxa_tap *tap, bool start_was_handled) {
  bool falls_through = !start_was_handled && tap->user.fallback;
  bool sees_end = tap->user.end_element || (tap->user.end_namespace && tap->tag_bindings > 0);
  if (!falls_through && !sees_end)
    return;
  if (is_empty_tag(tap)) {
    tap->empty_tag = start_was_handled ? XOXA_START_HANDLED : XOXA_START_WITHHELD;
    XML_SetStartElementHandler(tap->expat, NULL);
  } else if (falls_through) {
    xoxa_fall_through(tap);
  }
}

void xoxa_on_start_element(void *arg, const char *name, const char **attributes) {
  xoxa_tap *tap = arg;
  xoxa_document *document = tap->document;
  if (XOXA_UNLIKELY(++document->depth > document->max_depth)) {
    xoxa_end_document(tap, XOXA_TOO_DEEP);
    xoxa_tap_stop(tap, XML_FALSE);
  }
  if (XOXA_UNLIKELY(document->may_drop_references) && (attributes[0] || tap->namespaces))
    ask_for_tag_source(tap);
  bool may_be_plain = !tap->namespaces && !(document->detail & XOXA_LOCATE_STARTS);
  if (!may_be_plain || !record_plain_start(&document->tape, name, attributes))
    record_any_start(tap, name, attributes);

  XML_StartElementHandler handler = tap->user.start_element;
  if (handler)
    handler(tap->handler_arg, name, attributes);
  if (!tap->user.start_element || !tap->user.end_element || !handler)
    pass_half_handled_tag(tap, handler != NULL);
  if (tap->empty_tag == XOXA_NO_EMPTY_TAG) {
    tap->tag_bindings = 0;
    finish_tag_source(tap);
  }
}

void xoxa_on_end_element(void *arg, const char *name) {
  xoxa_tap *tap = arg;
  xoxa_document *document = tap->document;
  bool may_fall_through = tap->empty_tag != XOXA_START_HANDLED;
  if (XOXA_UNLIKELY(tap->empty_tag != XOXA_NO_EMPTY_TAG)) {
    tap->empty_tag = XOXA_NO_EMPTY_TAG;
    XML_SetStartElementHandler(tap->expat, xoxa_on_start_element);
  }
  if (XOXA_UNLIKELY(document->detail & XOXA_LOCATE_ALL))
    xoxa_record_position(tap);
  xoxa_tape_end(&document->tape);

  if (tap->user.end_element)
    tap->user.end_element(tap->handler_arg, name);
  else if (tap->user.fallback && may_fall_through)
    xoxa_fall_through(tap);
  finish_tag_source(tap);
  if (XOXA_UNLIKELY(--document->depth == 0) && !tap->is_child) {
    tap->in_epilog = true;
    xoxa_install_default_handler(tap);
  }
}

void xoxa_on_start_namespace(void *arg, const char *prefix, const char *uri) {
  xoxa_tap *tap = arg;
  if (uri)
    check_namespace_name(tap->document, uri);
  tap->tag_bindings++;
  XOXA_RECORD(tap, XOXA_BINDING, xoxa_string(prefix), xoxa_string(uri));
  if (tap->user.start_namespace)
    tap->user.start_namespace(tap->handler_arg, prefix, uri);
}

void xoxa_on_end_namespace(void *arg, const char *prefix) {
  xoxa_tap *tap = arg;
  if (tap->user.end_namespace)
    tap->user.end_namespace(tap->handler_arg, prefix);
  if (tap->tag_bindings > 0) {
    tap->tag_bindings--;
    finish_tag_source(tap);
  }
}
