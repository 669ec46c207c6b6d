/* The twins that create, feed, reset and free a parser. */
#include "parser.h"

#include "salt.h"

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
  if (!parent || xoxa_whole(parent)->is_clearing)
    return NULL;
  Xoxa_Parser child = xoxa_tap_create_child(parent, context, encoding, EXTRA);
  if (child)
    xoxa_converter_start(&xoxa_whole(child)->converter, encoding);
  return child;
}

bool xoxa_is_fresh(Xoxa_Parser parser) {
  return parser && !parser->is_child && !xoxa_whole(parser)->is_clearing &&
         xoxa_tap_status(parser).parsing == XML_INITIALIZED &&
         !xoxa_converter_has_begun(&xoxa_whole(parser)->converter) && parser->document->outcome == XOXA_OPEN;
}

/* Parsing, resetting or freeing a parser from one of its own callbacks would
 * corrupt an older Expat (note 26). Those are the handlers, and an encoding's
 * release function, which runs inside Reset and Free. A handler that longjmp has
 * left no longer counts (note 27). */
static bool is_in_callback(Xoxa_Parser parser) {
  const xoxa_parser *whole = xoxa_whole(parser);
  return whole->is_clearing || (whole->parsing.base && xoxa_is_on_stack(whole->parsing));
}

XML_Bool Xoxa_ParserReset(Xoxa_Parser parser, const XML_Char *encoding) {
  if (!parser || parser->is_child || is_in_callback(parser))
    return XML_FALSE;
  xoxa_parser *whole = xoxa_whole(parser);
  xoxa_side_abandon(parser->document);
  whole->is_clearing = true;
  bool was_reset = xoxa_tap_reset(parser, encoding);
  whole->is_clearing = false;
  if (!was_reset)
    return XML_FALSE;
  xoxa_side_clear(xoxa_side_of(parser));
  xoxa_side_choose_detail(parser->document);
  whole->parsing = (xoxa_frame){0, 0};
  xoxa_converter_start(&whole->converter, encoding);
  return XML_TRUE;
}

void Xoxa_ParserFree(Xoxa_Parser parser) {
  if (!parser || is_in_callback(parser))
    return;
  xoxa_whole(parser)->is_clearing = true;
  xoxa_converter_free(&xoxa_whole(parser)->converter);
  xoxa_side *last_side = parser->document->taps == 1 ? xoxa_side_of(parser) : NULL;
  if (last_side)
    xoxa_side_abandon(parser->document);
  xoxa_tap_free(parser);
  if (last_side) { /* only now, since a release function may still ask for the digest */
    xoxa_side_clear(last_side);
    free(last_side);
  }
}

typedef enum { PARSE, PARSE_BUFFER, RESUME } parsing_call;

/* This is not inlined, since is_in_callback looks for its frame. */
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
  if (!parser || is_in_callback(parser))
    return XML_STATUS_ERROR;
  if (xoxa_whole(parser)->parsing.base) /* longjmp has left the last call, so Expat will repeat events */
    xoxa_end_document(parser, XOXA_INTERRUPTED);
  if (!parser->is_child && !xoxa_side_of(parser)->has_salt) {
    xoxa_side_of(parser)->has_salt = true;
    xoxa_give_salt(parser->expat);
  }
  enum XML_Status status = call_expat(parser, call, bytes, size, is_final);
  xoxa_side_after_parsing(parser->document);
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
  if (!parser || is_in_callback(parser))
    return NULL;
  if (xoxa_side_of(parser)->all_encodings)
    return xoxa_converter_get_buffer(&xoxa_whole(parser)->converter, parser, size);
  return XML_GetBuffer(parser->expat, size);
}

enum XML_Status Xoxa_StopParser(Xoxa_Parser parser, XML_Bool resumable) {
  return parser ? xoxa_tap_stop(parser, resumable) : XML_STATUS_ERROR;
}

enum XML_Status Xoxa_SetEncoding(Xoxa_Parser parser, const XML_Char *encoding) {
  if (!parser || xoxa_whole(parser)->is_clearing)
    return XML_STATUS_ERROR;
  enum XML_Status status = XML_SetEncoding(parser->expat, encoding);
  if (status == XML_STATUS_OK && !xoxa_converter_has_begun(&xoxa_whole(parser)->converter))
    xoxa_converter_start(&xoxa_whole(parser)->converter, encoding);
  return status;
}
