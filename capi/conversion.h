/* Xoxa_EnableAllEncodings: Go turns a parser's input into UTF-8 before Expat sees it. */
#ifndef XOXA_CONVERSION_H
#define XOXA_CONVERSION_H

#include "../cexport.h"
#include "../expat/tap.h"

typedef struct {
  xoxa_conversion conversion;
  xoxa_bytes staged; /* what Xoxa_GetBuffer gives out while input is converted */
} xoxa_converter;

/* Prepares for new input. override is the encoding that the host has named, or NULL. */
void xoxa_converter_start(xoxa_converter *converter, const char *override);
void xoxa_converter_free(xoxa_converter *converter);
/* Whether Go has seen input, even if Expat has not. */
static inline bool xoxa_converter_has_begun(const xoxa_converter *converter) { return converter->conversion.state; }

/* These stand in for Expat's XML_GetBuffer, XML_Parse and XML_ParseBuffer. */
void *xoxa_converter_get_buffer(xoxa_converter *converter, xoxa_tap *tap, int size);
enum XML_Status xoxa_converter_parse(xoxa_converter *converter, xoxa_tap *tap, const char *bytes, int size,
                                     int is_final);
enum XML_Status xoxa_converter_parse_buffer(xoxa_converter *converter, xoxa_tap *tap, int size, int is_final);

#endif
