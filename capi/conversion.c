/* Xoxa_EnableAllEncodings: Go turns the input into UTF-8 before Expat sees it. */
#include <limits.h>

#include "parser.h"

enum XML_Status Xoxa_EnableAllEncodings(Xoxa_Parser parser) {
  if (!xoxa_is_fresh(parser))
    return XML_STATUS_ERROR;
  xoxa_side_of(parser)->all_encodings = true;
  return XML_STATUS_OK;
}

void xoxa_conversion_start(Xoxa_Parser parser, const char *override) {
  xoxa_conversion *conversion = &xoxa_whole(parser)->conversion;
  xoxa_release(&conversion->state);
  conversion->mode = XOXA_UNDECIDED;
  conversion->override[0] = 0;
  if (override)
    strncat(conversion->override, override, sizeof conversion->override - 1);
}

void xoxa_conversion_free(Xoxa_Parser parser) {
  xoxa_parser *whole = xoxa_whole(parser);
  xoxa_release(&whole->conversion.state);
  free(whole->conversion.output.bytes);
  free(whole->staged.bytes);
}

bool xoxa_is_converting(Xoxa_Parser parser) {
  const xoxa_conversion *conversion = &xoxa_whole(parser)->conversion;
  if (!xoxa_side_of(parser)->all_encodings || conversion->mode == XOXA_UNTOUCHED)
    return false;
  enum XML_Parsing parsing = xoxa_tap_status(parser).parsing;
  return parsing != XML_SUSPENDED && parsing != XML_FINISHED && (conversion->state || !xoxa_is_forked());
}

/* Has Expat itself report a lack of memory. */
static void *fail_for_memory(Xoxa_Parser parser) { return XML_GetBuffer(parser->expat, -1); }

void *xoxa_stage(Xoxa_Parser parser, int size) {
  xoxa_bytes *staged = &xoxa_whole(parser)->staged;
  size_t needed = (size_t)size + 1; /* so that staged->size is never 0 */
  if (needed > staged->capacity) {
    char *grown = realloc(staged->bytes, needed);
    if (!grown)
      return fail_for_memory(parser);
    *staged = (xoxa_bytes){grown, 0, needed};
  }
  staged->size = needed;
  return staged->bytes;
}

enum XML_Status xoxa_convert_and_parse(Xoxa_Parser parser, const char *bytes, int size, int is_final) {
  if (size < 0 || (!bytes && size > 0) || !xoxa_is_converting(parser))
    return xoxa_tap_parse(parser, bytes, size, is_final);

  xoxa_conversion *conversion = &xoxa_whole(parser)->conversion;
  bool was_undecided = conversion->mode == XOXA_UNDECIDED, converted = false;
  conversion->output.size = 0;
  if (xoxa_enter_go()) {
    converted = xoxaGoConvertInput(conversion, (char *)bytes, (size_t)size, is_final != 0);
    xoxa_leave_go();
  }
  if (converted && was_undecided && conversion->mode == XOXA_CONVERTING)
    converted = XML_SetEncoding(parser->expat, "UTF-8") == XML_STATUS_OK;
  if (!converted) {
    fail_for_memory(parser);
    xoxa_end_document(parser, XOXA_NO_MEMORY);
    return XML_STATUS_ERROR;
  }
  if (conversion->mode == XOXA_UNDECIDED)
    return XML_STATUS_OK;
  _Static_assert(INT_MAX >= 1 << 30, "Go gives at most 1 GiB at once");
  return xoxa_tap_parse(parser, conversion->output.bytes, (int)conversion->output.size, is_final);
}
