/* A segment is a stretch of a document's UTF-8 that is believed to lie in element
 * content. An Expat of its own parses it inside a made-up root, and records the
 * tape that the tap would. That parser reports no errors. It only says how much
 * of the segment it can vouch for, and the document's own parser reads the rest. */
#ifndef XOXA_SEGMENT_H
#define XOXA_SEGMENT_H

#include "tap.h"

enum { XOXA_MAX_OUTER_ENDS = 64 };

/* An end tag of an element that started before the segment. It is on the tape
 * as any other, but nobody has checked its name. */
typedef struct {
  size_t tape_size;  /* before its record */
  size_t start, end; /* of the tag, in the segment */
  size_t name_size;  /* the name follows the "</" */
} xoxa_outer_end;

typedef struct {
  xoxa_tape tape; /* first, so that the drain can find the segment */
  XML_Parser expat;
  unsigned long salt;
  unsigned detail;
  size_t spell_end; /* the tape's size at which to call into Go next */

  /* The results. The tape's positions have only an offset into the segment, and a length. */
  size_t size, tape_size; /* how much is vouched for */
  long rise;              /* how much deeper than at its start the document gets */
  size_t outer_end_count;
  xoxa_outer_end outer_ends[XOXA_MAX_OUTER_ENDS];

  /* The state of one call to Expat. */
  long shift; /* from Expat's byte index to an offset into the segment */
  long depth; /* 0 inside the made-up root */
  size_t cdata_start, cdata_tape_size;
} xoxa_segment;

/* Returns a parser whose tape holds at most tape_size bytes, or NULL. */
xoxa_segment *xoxa_segment_create(size_t tape_size, unsigned long salt);
void xoxa_segment_free(xoxa_segment *segment);
/* preamble is the DTD that the segment needs, and the start tag of the made-up root. */
void xoxa_segment_parse(xoxa_segment *segment, const char *preamble, size_t preamble_size, const char *bytes,
                        size_t size, unsigned detail);

#endif
