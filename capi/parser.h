/* A Xoxa_Parser is a tap, followed by what only the C library needs.
 *
 * Each file of this folder uses only those in the lines below its own:
 *
 *   digest.c calls.c twins.c handlers.c   the calls of xoxa.h
 *   parser.c                              a parser's life, and the calls that parse
 *   side.c conversion.c salt.c            tapes to Go; input through Go; Expat's hash salt
 *   host.c frame.c                        the way into Go; calls that longjmp has left
 *   launch.c                              the late start of Go
 *   room.c                                whether the system has room for Go
 */
#ifndef XOXA_PARSER_H
#define XOXA_PARSER_H

#include "conversion.h"
#include "frame.h"
#include "host.h"
#include "side.h"

typedef struct {
  xoxa_tap tap;
  xoxa_frame parsing; /* of the parsing call that has not returned, or zero */
  bool is_clearing;   /* a call that resets or frees it is running */
  xoxa_converter converter;
} xoxa_parser;

static inline xoxa_parser *xoxa_whole(Xoxa_Parser parser) { return (xoxa_parser *)parser; }

/* Whether the parser is a document's own, and has not begun to parse. */
bool xoxa_is_fresh(Xoxa_Parser parser);

#endif
