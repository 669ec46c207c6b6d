/* A Xoxa_Parser is a tap, followed by what only the C library needs. */
#ifndef XOXA_PARSER_H
#define XOXA_PARSER_H

#include "../cexport.h"
#include "../expat/tap.h"
#include "host.h"

typedef struct {
  Xoxa_Writer write;
  void *data;
} xoxa_output;

/* One for a document's parser and all its children. */
typedef struct {
  xoxa_job job;
  xoxa_output normal_form, esis;
  uintptr_t verifier; /* a cgo.Handle, or 0 */
  bool all_encodings;
  bool writing, finished;
  const char *refusal; /* a reason of C's, which goes before job.error */
} xoxa_side;

typedef struct {
  xoxa_tap tap;
  xoxa_frame parsing; /* of the parsing call that has not returned, or zero */
  xoxa_conversion conversion;
  xoxa_bytes staged; /* what Xoxa_GetBuffer gives out while input is converted */
} xoxa_parser;

static inline xoxa_parser *xoxa_whole(Xoxa_Parser parser) { return (xoxa_parser *)parser; }
static inline xoxa_side *xoxa_side_of(Xoxa_Parser parser) { return parser->document->owner; }

/* side.c */
enum xoxa_drained xoxa_side_drain(xoxa_tape *tape);
/* Makes the result, if the document has ended and that is still to do. */
void xoxa_side_settle(xoxa_document *document);
/* Has Go let go of the document's tapes, which is needed before the tap drops them. */
void xoxa_side_abandon(xoxa_document *document);
/* Frees all that belongs to one document, and keeps the choices that outlast a reset. */
void xoxa_side_clear(xoxa_side *side);
/* Whether the parser is a document's own, and has not begun. */
bool xoxa_is_fresh(Xoxa_Parser parser);
void xoxa_release(uintptr_t *handle);

/* conversion.c */
void xoxa_conversion_start(Xoxa_Parser parser, const char *override);
void xoxa_conversion_free(Xoxa_Parser parser);
/* Whether the next input is to be converted. */
bool xoxa_is_converting(Xoxa_Parser parser);
enum XML_Status xoxa_convert_and_parse(Xoxa_Parser parser, const char *bytes, int size, int is_final);
void *xoxa_stage(Xoxa_Parser parser, int size);

#endif
