/* Where the current event is, and how it was written. */
#include "suspension.h"
#include "tap_private.h"

XML_Index xoxa_tap_byte_index(const xoxa_tap *tap) {
  return tap->shown.in_force ? tap->shown.index : XML_GetCurrentByteIndex(tap->expat);
}

int64_t xoxa_tap_offset(const xoxa_tap *tap) {
  XML_Index index = xoxa_tap_byte_index(tap);
  int offset, size;
  if (sizeof index == sizeof(int64_t) || (index == -1 && !XML_GetInputContext(tap->expat, &offset, &size)))
    return index;
  /* Expat's buffer holds at most 1 GiB, so the event is that near to the end of the input. */
  return tap->fed - (int32_t)((uint32_t)tap->fed - (uint32_t)index);
}

int xoxa_tap_byte_count(const xoxa_tap *tap) {
  return tap->shown.in_force ? tap->shown.count : XML_GetCurrentByteCount(tap->expat);
}

XML_Size xoxa_tap_column(const xoxa_tap *tap) {
  return XML_GetCurrentColumnNumber(tap->expat) + (XML_Size)(tap->shown.in_force ? tap->shown.extra_columns : 0);
}

/* Each tag with a prefix takes a position, so it goes to the tape without a copy. */
__attribute__((always_inline)) static inline xoxa_position current_position(const xoxa_tap *tap) {
  int64_t line = (int64_t)XML_GetCurrentLineNumber(tap->expat);
  return (xoxa_position){
      .line = line + tap->skipped.line,
      .column = (int64_t)xoxa_tap_column(tap) + (line == tap->line_of_skip ? tap->skipped.column : 0),
      .offset = xoxa_tap_offset(tap) + tap->skipped.offset,
      .length = xoxa_tap_byte_count(tap),
  };
}

xoxa_position xoxa_tap_position(const xoxa_tap *tap) { return current_position(tap); }

void xoxa_record_position(xoxa_tap *tap) { xoxa_tape_position(&tap->document->tape, current_position(tap)); }

xoxa_source xoxa_current_source(const xoxa_tap *tap) {
  int offset = 0, size = 0, count = XML_GetCurrentByteCount(tap->expat);
  const char *input = XML_GetInputContext(tap->expat, &offset, &size);
  /* After resuming inside a parameter entity, Expat's count can be a stray pointer's. */
  if (!input || offset < 0 || count <= 0 || count > size - offset)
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

/* The input before the current position, back to where a reference may begin. */
static xoxa_source preceding_source(const xoxa_tap *tap) {
  int offset = 0, size = 0;
  const char *input = XML_GetInputContext(tap->expat, &offset, &size);
  if (!input || offset < 2 || offset > size)
    return (xoxa_source){"", 0, 1, 0};
  const char *end = input + offset;
  xoxa_source source = {end, 0, end[-1] == 0 || end[-2] == 0 ? 2 : 1, end[-2] == 0};
  while ((size_t)(source.bytes - input) >= source.unit) {
    source.bytes -= source.unit;
    source.length++;
    char c = xoxa_source_at(source, 0);
    if (source.length == 1 ? c != ';' : strchr("&;<> \t\r\n", c) != NULL)
      break;
  }
  return source;
}

/* Expat can lose text when it is suspended inside an entity, or goes on into
 * one before it pauses (note 23). So this is called when it is told to suspend,
 * and when it has. The reader knows the entities, and judges by the reference. */
void xoxa_record_suspension(xoxa_tap *tap) {
  xoxa_source source = xoxa_current_source(tap);
  if (source.length == 0)
    source = preceding_source(tap);
  if (!xoxa_source_is_reference(source))
    return;
  if (!tap->in_cdata && xoxa_expat_suspends_safely()) /* in a CDATA section, no Expat does */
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
