/* The twins that create, feed, reset and free a parser. */
#include "parser.h"

enum {
  EXTRA = sizeof(xoxa_parser) - sizeof(xoxa_tap),
  TAPE_SIZE = 96 << 10 /* enough to be worth the two system calls around each drain */
};

Xoxa_Parser Xoxa_ParserCreate_MM(const XML_Char *encoding, const XML_Memory_Handling_Suite *memory,
                                 const XML_Char *separator) {
  xoxa_side *side = calloc(1, sizeof *side);
  xoxa_reader reader = {xoxa_side_drain, TAPE_SIZE};
  Xoxa_Parser parser = side ? xoxa_tap_create(encoding, memory, separator, reader, EXTRA) : NULL;
  if (!parser) {
    free(side);
    return NULL;
  }
  parser->document->owner = side;
  xoxa_converter_start(&xoxa_whole(parser)->converter, encoding);
  return parser;
}

Xoxa_Parser Xoxa_ParserCreate(const XML_Char *encoding) { return Xoxa_ParserCreate_MM(encoding, NULL, NULL); }

Xoxa_Parser Xoxa_ParserCreateNS(const XML_Char *encoding, XML_Char separator) {
  return Xoxa_ParserCreate_MM(encoding, NULL, (XML_Char[]){separator, 0});
}

Xoxa_Parser Xoxa_ExternalEntityParserCreate(Xoxa_Parser parent, const XML_Char *context, const XML_Char *encoding) {
  Xoxa_Parser child = parent ? xoxa_tap_create_child(parent, context, encoding, EXTRA) : NULL;
  if (child)
    xoxa_converter_start(&xoxa_whole(child)->converter, encoding);
  return child;
}

bool xoxa_is_fresh(Xoxa_Parser parser) {
  return parser && !parser->is_child && xoxa_tap_status(parser).parsing == XML_INITIALIZED &&
         !xoxa_converter_has_begun(&xoxa_whole(parser)->converter) && !xoxa_side_of(parser)->finished;
}

/* A call from one of the parser's own handlers would corrupt an older Expat
 * (note 26). One after longjmp has left a handler is fine there (note 27). */
static bool is_in_handler(Xoxa_Parser parser) {
  xoxa_frame parsing = xoxa_whole(parser)->parsing;
  return parsing.base && xoxa_is_on_stack(parsing);
}

XML_Bool Xoxa_ParserReset(Xoxa_Parser parser, const XML_Char *encoding) {
  if (!parser || parser->is_child || is_in_handler(parser))
    return XML_FALSE;
  xoxa_side_abandon(parser->document);
  if (!xoxa_tap_reset(parser, encoding))
    return XML_FALSE;
  xoxa_side_clear(xoxa_side_of(parser));
  xoxa_whole(parser)->parsing = (xoxa_frame){0, 0};
  xoxa_converter_start(&xoxa_whole(parser)->converter, encoding);
  return XML_TRUE;
}

void Xoxa_ParserFree(Xoxa_Parser parser) {
  if (!parser || is_in_handler(parser))
    return;
  xoxa_converter_free(&xoxa_whole(parser)->converter);
  xoxa_side *last_side = parser->document->taps == 1 ? xoxa_side_of(parser) : NULL;
  if (last_side) {
    xoxa_side_abandon(parser->document);
    xoxa_side_clear(last_side);
  }
  xoxa_tap_free(parser);
  free(last_side);
}

typedef enum { PARSE, PARSE_BUFFER, RESUME } parsing_call;

__attribute__((noinline)) static enum XML_Status call_expat(Xoxa_Parser parser, parsing_call call, const char *bytes,
                                                            int size, int is_final) {
  xoxa_parser *whole = xoxa_whole(parser);
  enum XML_Status status;
  whole->parsing = XOXA_THIS_FRAME;
  if (call == RESUME)
    status = xoxa_tap_resume(parser);
  else if (call == PARSE_BUFFER)
    status = xoxa_converter_parse_buffer(&whole->converter, parser, size, is_final);
  else if (xoxa_side_of(parser)->all_encodings)
    status = xoxa_converter_parse(&whole->converter, parser, bytes, size, is_final);
  else
    status = xoxa_tap_parse(parser, bytes, size, is_final);
  whole->parsing = (xoxa_frame){0, 0};
  return status;
}

static enum XML_Status run(Xoxa_Parser parser, parsing_call call, const char *bytes, int size, int is_final) {
  if (!parser || is_in_handler(parser))
    return XML_STATUS_ERROR;
  if (xoxa_whole(parser)->parsing.base) /* Expat will repeat events */
    xoxa_end_document(parser, XOXA_INTERRUPTED);
  enum XML_Status status = call_expat(parser, call, bytes, size, is_final);
  xoxa_side_settle(parser->document);
  return status;
}

enum XML_Status Xoxa_Parse(Xoxa_Parser parser, const char *bytes, int size, int is_final) {
  return run(parser, PARSE, bytes, size, is_final);
}

enum XML_Status Xoxa_ParseBuffer(Xoxa_Parser parser, int size, int is_final) {
  return run(parser, PARSE_BUFFER, NULL, size, is_final);
}

enum XML_Status Xoxa_ResumeParser(Xoxa_Parser parser) { return run(parser, RESUME, NULL, 0, 0); }

void *Xoxa_GetBuffer(Xoxa_Parser parser, int size) {
  if (!parser || is_in_handler(parser))
    return NULL;
  if (xoxa_side_of(parser)->all_encodings)
    return xoxa_converter_get_buffer(&xoxa_whole(parser)->converter, parser, size);
  return XML_GetBuffer(parser->expat, size);
}

enum XML_Status Xoxa_StopParser(Xoxa_Parser parser, XML_Bool resumable) {
  return parser ? xoxa_tap_stop(parser, resumable) : XML_STATUS_ERROR;
}

enum XML_Status Xoxa_SetEncoding(Xoxa_Parser parser, const XML_Char *encoding) {
  enum XML_Status status = parser ? XML_SetEncoding(parser->expat, encoding) : XML_STATUS_ERROR;
  if (status == XML_STATUS_OK && !xoxa_converter_has_begun(&xoxa_whole(parser)->converter))
    xoxa_converter_start(&xoxa_whole(parser)->converter, encoding);
  return status;
}
