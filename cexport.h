/* What the C library and cexport.go share. It is not installed. */
#ifndef XOXA_CEXPORT_H
#define XOXA_CEXPORT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "xoxa.h"

/* Memory from malloc that Go appends to, and C empties and frees. */
typedef struct {
  char *bytes;
  size_t size, capacity;
} xoxa_bytes;

/* One document's digest in the making. */
typedef struct {
  /* C sets these before the first tape. */
  char algorithm[16];
  const char *form; /* a string constant, or NULL for the normal form */
  bool wants_normal_form, wants_esis;
  uintptr_t option; /* a cgo.Handle of one more xoxa.Option, or 0 */

  uintptr_t state; /* Go's, from the first tape to the last */
  xoxa_bytes normal_form, esis;

  /* Go sets these at the end, and C frees the last two. */
  Xoxa_Digest digest;
  char *error;
  Xoxa_Unread *unread; /* and their strings, in one block */
} xoxa_job;

/* How a document ended, as a tape.Ending. */
typedef struct {
  int outcome, code;
  int64_t line, column, offset;
} xoxa_ending;

/* One parser's input on its way to UTF-8. */
typedef struct {
  char override[64];
  uintptr_t state; /* Go's */
  xoxa_bytes output;
  enum {
    XOXA_UNDECIDED,  /* too little input so far; Go holds it back */
    XOXA_CONVERTING, /* output is UTF-8 */
    XOXA_UNTOUCHED   /* the encoding is Expat's to judge; output is what was held back */
  } mode;
} xoxa_conversion;

/* cgo cannot say const, but Go only reads bytes. */
int xoxaGoConsume(xoxa_job *job, char *bytes, size_t size);
void xoxaGoFinish(xoxa_job *job, char *bytes, size_t size, xoxa_ending *ending);
bool xoxaGoConvertInput(xoxa_conversion *conversion, char *bytes, size_t size, bool is_final);
void xoxaGoRelease(uintptr_t handle);

#endif
