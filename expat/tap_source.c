/* Where the current event is, and how it was written. */
#include "tap_private.h"

XML_Index xoxa_tap_byte_index(const xoxa_tap *tap) {
  return tap->shown.in_force ? tap->shown.index : XML_GetCurrentByteIndex(tap->expat);
}

int xoxa_tap_byte_count(const xoxa_tap *tap) {
  return tap->shown.in_force ? tap->shown.count : XML_GetCurrentByteCount(tap->expat);
}

XML_Size xoxa_tap_column(const xoxa_tap *tap) {
  return XML_GetCurrentColumnNumber(tap->expat) + (XML_Size)(tap->shown.in_force ? tap->shown.extra_columns : 0);
}

xoxa_position xoxa_tap_position(const xoxa_tap *tap) {
  return (xoxa_position){
      .line = (int64_t)XML_GetCurrentLineNumber(tap->expat),
      .column = (int64_t)xoxa_tap_column(tap),
      .offset = xoxa_tap_byte_index(tap),
      .length = xoxa_tap_byte_count(tap),
  };
}

void xoxa_record_position(xoxa_tap *tap) {
  xoxa_position position = xoxa_tap_position(tap);
  XOXA_RECORD(tap, XOXA_POSITION, {(const char *)&position, sizeof position});
}

xoxa_source xoxa_current_source(const xoxa_tap *tap) {
  int offset = 0, size = 0, count = XML_GetCurrentByteCount(tap->expat);
  const char *input = XML_GetInputContext(tap->expat, &offset, &size);
  if (!input || count <= 0)
    return (xoxa_source){"", 0, 1, 0};
  input += offset;
  /* Markup begins with an ASCII character, so a zero byte there means UTF-16. */
  if (count >= 2 && (input[0] == 0 || input[1] == 0))
    return (xoxa_source){input, (size_t)count / 2, 2, input[0] == 0};
  return (xoxa_source){input, (size_t)count, 1, 0};
}

char xoxa_source_at(xoxa_source source, size_t i) {
  const char *unit = source.bytes + i * source.unit;
  bool is_wide = source.unit == 2 && unit[1 - source.low] != 0;
  return is_wide || (unit[source.low] & 0x80) ? '\x80' : unit[source.low];
}

bool xoxa_source_is_reference(xoxa_source source) {
  if (source.length < 3 || xoxa_source_at(source, source.length - 1) != ';')
    return false;
  char first = xoxa_source_at(source, 0);
  return first == '&' || first == '%';
}

/* Expat can lose text when it is suspended inside an entity (note 23). The
 * reader knows the entities, and judges by the reference. */
void xoxa_record_suspension(xoxa_tap *tap) {
  xoxa_source source = xoxa_current_source(tap);
  if (!xoxa_source_is_reference(source))
    return;
  char reference[128];
  size_t length = source.length - 1;
  if (length > sizeof reference)
    length = sizeof reference;
  for (size_t i = 0; i < length; i++)
    reference[i] = xoxa_source_at(source, i);
  if (length == sizeof reference)
    reference[length - 1] = '\x80'; /* as with other names that cannot be spelt here */
  xoxa_record_position(tap);
  XOXA_RECORD(tap, XOXA_SUSPENDED, {reference, length});
}
