/* Text, and the other events that the tap always listens to. Where the user
 * has no handler for one, it falls through to the default handler (note 1). */
#include "tap_private.h"

/* Calls the user's handler, or falls through. */
#define PASS_ON(tap, handler, ...)                                                                                     \
  ((tap)->user.handler ? (tap)->user.handler(__VA_ARGS__) : (void)xoxa_fall_through(tap))

static void fall_through_text(xoxa_tap *tap, const char *text, int size) {
  if (!tap->user.fallback || xoxa_fall_through(tap))
    return;
  /* Expat gives no extent to a ] or ]] that ends an entity (note 4), unless it
   * converts it for a default handler, and then it also moves past it. */
  int offset = 0, end = 0;
  const char *input = XML_GetInputContext(tap->expat, &offset, &end);
  bool ends_input = input && end > offset && end - offset <= 2 * size && memchr(input + offset, ']', end - offset);
  bool is_converted = ends_input && text != input + offset && XML_GetCurrentByteCount(tap->expat) == 0;
  XML_Index index = XML_GetCurrentByteIndex(tap->expat);
  tap->shown = (xoxa_shown_event){is_converted, index, end - offset, 0};
  tap->user.fallback(tap->handler_arg, text, size);
  tap->shown = (xoxa_shown_event){is_converted, index + end - offset, 0, size};
}

/* Expat picks the handler once for all slices of a piece of text (note 22). */
static void pass_sliced_text(xoxa_tap *tap, const char *text, int size) {
  xoxa_text_run *run = &tap->run;
  XML_Index start = XML_GetCurrentByteIndex(tap->expat);
  XML_Index end = start + XML_GetCurrentByteCount(tap->expat);
  run->continued = run->buffer == text && (tap->in_cdata ? end : start) == run->end;
  bool in_entity = !run->continued && size >= XOXA_FULL_SLICE && xoxa_source_is_reference(xoxa_current_source(tap));
  if (!run->continued)
    run->handler = tap->user.text;
  run->buffer = size >= XOXA_FULL_SLICE && !in_entity ? text : NULL;
  run->end = end;

  if (run->handler)
    run->handler(tap->handler_arg, text, size);
  else if (!(run->continued && tap->in_cdata)) /* there the first replay covers all slices (note 3) */
    fall_through_text(tap, text, size);
  run->continued = false;
}

static void on_text(void *arg, const char *text, int size) {
  xoxa_tap *tap = arg;
  if (XOXA_UNLIKELY(tap->document->detail & XOXA_LOCATE_ALL))
    xoxa_record_position(tap);
  xoxa_tape_text(&tap->document->tape, text, (size_t)size); /* before a replay overwrites it (note 5) */

  if (XOXA_UNLIKELY(size >= XOXA_FULL_SLICE || tap->run.buffer))
    pass_sliced_text(tap, text, size);
  else if (tap->user.text)
    tap->user.text(tap->handler_arg, text, size);
  else if (tap->user.fallback)
    fall_through_text(tap, text, size);
}

static void on_start_cdata(void *arg) {
  xoxa_tap *tap = arg;
  tap->in_cdata = true;
  tap->run.buffer = NULL;
  PASS_ON(tap, start_cdata, tap->handler_arg);
}

static void on_end_cdata(void *arg) {
  xoxa_tap *tap = arg;
  tap->in_cdata = false;
  tap->run.buffer = NULL;
  PASS_ON(tap, end_cdata, tap->handler_arg);
}

/* Outside the root, a child can only be reading a part of the DTD. */
static bool is_in_dtd(const xoxa_tap *tap) {
  return tap->in_internal_subset || (tap->is_child && tap->document->depth == 0);
}

static void on_instruction(void *arg, const char *target, const char *data) {
  xoxa_tap *tap = arg;
  xoxa_record_position(tap);
  const xoxa_field fields[] = {xoxa_string(target), xoxa_string(data), xoxa_string("")};
  xoxa_tape_record(&tap->document->tape, XOXA_INSTRUCTION, is_in_dtd(tap) ? 3 : 2, fields);
  PASS_ON(tap, instruction, tap->handler_arg, target, data);
}

static void on_comment(void *arg, const char *data) {
  xoxa_tap *tap = arg;
  if (tap->document->detail & XOXA_LOCATE_ALL)
    xoxa_record_position(tap);
  const xoxa_field fields[] = {xoxa_string(tap->document->detail & XOXA_VERBATIM ? data : ""), xoxa_string("")};
  xoxa_tape_record(&tap->document->tape, XOXA_COMMENT, is_in_dtd(tap) ? 2 : 1, fields);
  PASS_ON(tap, comment, tap->handler_arg, data);
}

static void on_skipped_entity(void *arg, const char *name, int is_parameter) {
  xoxa_tap *tap = arg;
  tap->document->may_drop_references |= is_parameter != 0;
  xoxa_record_position(tap);
  /* Without expansion, declared entities come here too (note 7). */
  XOXA_RECORD(tap, tap->expands_entities || is_parameter ? XOXA_SKIPPED : XOXA_NOT_EXPANDED,
              xoxa_string(is_parameter ? "%" : "&"), xoxa_string(name));
  PASS_ON(tap, skipped_entity, tap->handler_arg, name, is_parameter);
}

/* Left to the tap's default handler, the declaration would move the position
 * that an unknown-encoding handler sees next (note 5). */
static void on_xml_decl(void *arg, const char *version, const char *encoding, int standalone) {
  xoxa_tap *tap = arg;
  PASS_ON(tap, xml_decl, tap->handler_arg, version, encoding, standalone);
}

void xoxa_install_content_handlers(xoxa_tap *tap) {
  XML_Parser expat = tap->expat;
  XML_SetElementHandler(expat, xoxa_on_start_element, xoxa_on_end_element);
  XML_SetNamespaceDeclHandler(expat, xoxa_on_start_namespace, xoxa_on_end_namespace);
  XML_SetCharacterDataHandler(expat, on_text);
  XML_SetCdataSectionHandler(expat, on_start_cdata, on_end_cdata);
  XML_SetProcessingInstructionHandler(expat, on_instruction);
  XML_SetCommentHandler(expat, on_comment);
  XML_SetSkippedEntityHandler(expat, on_skipped_entity);
  XML_SetXmlDeclHandler(expat, on_xml_decl);
}
