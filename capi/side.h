/* The digest on the side of a parse: tapes go to Go, and results come back. */
#ifndef XOXA_SIDE_H
#define XOXA_SIDE_H

#include "../cexport.h"
#include "../expat/tap.h"

typedef struct {
  Xoxa_Writer write;
  void *data;
} xoxa_output;

/* A document's parser and all its children share one side, which is the document's owner. */
typedef struct {
  xoxa_job job;
  xoxa_output normal_form, esis;
  uintptr_t verifier;     /* a cgo.Handle, or 0 */
  bool verifies_strictly; /* the verifier was told to expect a canonical form */
  bool all_encodings;
  bool has_salt;         /* for Expat's hash tables, from the host or from salt.c */
  bool writing;          /* a writer has been called, and has not returned */
  bool finished;         /* the result has been made */
  size_t last_tape_size; /* once the document has ended */
  const char *refusal;   /* why the C code refuses the digest; it goes before job.error */
} xoxa_side;

static inline xoxa_side *xoxa_side_of(Xoxa_Parser parser) { return parser->document->owner; }

/* Keeps the first reason for giving no digest. NULL is no reason. */
void xoxa_side_refuse(xoxa_side *side, const char *reason);
/* Has the tap record what the side's forms need. Call it after each change to those, before parsing. */
void xoxa_side_choose_detail(xoxa_document *document);
/* Takes a full tape, or leaves it to wait. */
enum xoxa_drained xoxa_side_drain(xoxa_tape *tape);
/* Call this after each call that parses. If the document has ended, its result is made now, or when it is asked for. */
void xoxa_side_after_parsing(xoxa_document *document);
/* Makes the result, if the document has ended and there is none yet. */
void xoxa_side_settle(xoxa_document *document);
/* Makes Go stop reading the document's tapes. Call it before the tap frees or reuses them. */
void xoxa_side_abandon(xoxa_document *document);
/* Frees all that belongs to one document. The choices that outlast a reset are kept. */
void xoxa_side_clear(xoxa_side *side);

#endif
