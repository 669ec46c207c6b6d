#include "conversion.h"

#include <limits.h>

#include "host.h"

void xoxa_converter_start(xoxa_converter *converter, const char *override) {
  xoxa_conversion *conversion = &converter->conversion;
  xoxa_release(&conversion->state);
  conversion->mode = XOXA_UNDECIDED;
  conversion->override[0] = 0;
  if (override)
    strncat(conversion->override, override, sizeof conversion->override - 1);
}

void xoxa_converter_free(xoxa_converter *converter) {
  xoxa_release(&converter->conversion.state);
  free(converter->conversion.output.bytes);
  free(converter->staged.bytes);
}

/* Whether the next input is to be converted. Where Go cannot take the first
 * piece, Expat gets the whole document as it is. */
static bool is_converting(xoxa_conversion *conversion, const xoxa_tap *tap) {
  enum XML_Parsing parsing = xoxa_tap_status(tap).parsing;
  if (conversion->mode == XOXA_UNTOUCHED || parsing == XML_SUSPENDED || parsing == XML_FINISHED)
    return false;
  if (!conversion->state && xoxa_need_go() != NULL)
    conversion->mode = XOXA_UNTOUCHED;
  return conversion->mode != XOXA_UNTOUCHED;
}

/* A negative size makes Expat set its own error code for a lack of memory. */
static void *fail_for_memory(xoxa_tap *tap) { return XML_GetBuffer(tap->expat, -1); }

void *xoxa_converter_get_buffer(xoxa_converter *converter, xoxa_tap *tap, int size) {
  xoxa_bytes *staged = &converter->staged;
  if (size < 0 || !is_converting(&converter->conversion, tap)) {
    staged->size = 0;
    return XML_GetBuffer(tap->expat, size);
  }
  size_t needed = (size_t)size + 1; /* never 0, which means that the buffer is Expat's */
  if (needed > staged->capacity) {
    char *grown = realloc(staged->bytes, needed);
    if (!grown)
      return fail_for_memory(tap);
    *staged = (xoxa_bytes){grown, 0, needed};
  }
  staged->size = needed;
  return staged->bytes;
}

enum XML_Status xoxa_converter_parse(xoxa_converter *converter, xoxa_tap *tap, const char *bytes, int size,
                                     int is_final) {
  xoxa_conversion *conversion = &converter->conversion;
  if (size < 0 || (!bytes && size > 0) || !is_converting(conversion, tap))
    return xoxa_tap_parse(tap, bytes, size, is_final);

  bool was_undecided = conversion->mode == XOXA_UNDECIDED, converted = false;
  conversion->output.size = 0;
  if (xoxa_is_go_running()) {
    xoxa_enter_go();
    converted = xoxaGoConvertInput(conversion, (char *)bytes, (size_t)size, is_final != 0);
    xoxa_leave_go();
  }
  if (converted && was_undecided && conversion->mode == XOXA_CONVERTING)
    converted = XML_SetEncoding(tap->expat, "UTF-8") == XML_STATUS_OK;
  if (!converted) {
    fail_for_memory(tap);
    xoxa_end_document(tap, XOXA_NO_MEMORY);
    return XML_STATUS_ERROR;
  }
  if (conversion->mode == XOXA_UNDECIDED)
    return XML_STATUS_OK;
  _Static_assert(INT_MAX >= 1 << 30, "Go gives at most 1 GiB at once");
  return xoxa_tap_parse(tap, conversion->output.bytes, (int)conversion->output.size, is_final);
}

enum XML_Status xoxa_converter_parse_buffer(xoxa_converter *converter, xoxa_tap *tap, int size, int is_final) {
  const xoxa_bytes *staged = &converter->staged;
  if (staged->size == 0)
    return xoxa_tap_parse_buffer(tap, size, is_final);
  /* Expat answers a size beyond the buffer, given as NULL, with its own error. */
  return xoxa_converter_parse(converter, tap, (size_t)size <= staged->size ? staged->bytes : NULL, size, is_final);
}
