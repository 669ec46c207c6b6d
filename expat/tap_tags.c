/* Start and end tags. */
#include "tap_private.h"
#include "tape_tags.h"

static void record_any_start(xoxa_tap *tap, const char *name, const char **attributes) {
  xoxa_document *document = tap->document;
  if (!tap->namespaces && xoxa_declares_suspect(attributes))
    document->detail |= XOXA_LOCATE_STARTS;
  if (!tap->namespaces || (document->detail & (XOXA_LOCATE_STARTS | XOXA_LOCATE_EXPANDED)))
    xoxa_record_position(tap);
  const char naming[] = {tap->separator, tap->triplets};
  xoxa_tape_start(&document->tape, tap->namespaces ? &(xoxa_field){naming, sizeof naming} : NULL, name, attributes);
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
  if (!may_be_plain || !xoxa_tape_plain_start(&document->tape, name, attributes))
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
  if (uri && xoxa_is_suspect_namespace(uri))
    tap->document->detail |= XOXA_LOCATE_STARTS;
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
