/* A tap's life cycle, and the bookkeeping that decides how a document ended. */
#include <stdlib.h>

#include "tap_private.h"

void xoxa_tap_handlers_changed(xoxa_tap *tap) {
  xoxa_install_dtd_handlers(tap);
  xoxa_install_default_handler(tap);
}

static void attach(xoxa_tap *tap) {
  XML_SetUserData(tap->expat, tap);
  xoxa_install_content_handlers(tap);
  xoxa_tap_handlers_changed(tap);
}

xoxa_tap *xoxa_tap_create(const char *encoding, const XML_Memory_Handling_Suite *memory, const char *separator,
                          xoxa_reader reader, size_t extra) {
  xoxa_tap *tap = calloc(1, sizeof *tap + extra);
  xoxa_document *document = calloc(1, sizeof *document);
  XML_Parser expat = tap && document ? XML_ParserCreate_MM(encoding, memory, separator) : NULL;
  if (!expat) {
    free(tap);
    free(document);
    return NULL;
  }
  xoxa_tape_init(&document->tape, reader);
  document->max_depth = SIZE_MAX;
  document->taps = 1;
  tap->document = document;
  tap->expat = expat;
  tap->entity_handler_arg = tap;
  tap->expands_entities = true;
  tap->namespaces = separator != NULL; /* even an empty one (note 14) */
  tap->separator = separator ? *separator : 0;
  attach(tap);
  return tap;
}

/* Notes 17 to 19 say what a child inherits. */
xoxa_tap *xoxa_tap_create_child(xoxa_tap *parent, const char *context, const char *encoding, size_t extra) {
  xoxa_tap *tap = calloc(1, sizeof *tap + extra);
  XML_Parser expat = tap ? XML_ExternalEntityParserCreate(parent->expat, context, encoding) : NULL;
  if (!expat) {
    free(tap);
    return NULL;
  }
  *tap = (xoxa_tap){
      .user_data = parent->user_data,
      .handler_arg = parent->handler_arg == parent->user_data ? parent->user_data : tap,
      .document = parent->document,
      .expat = expat,
      .user = parent->user,
      .entity_handler_arg = parent->entity_handler_arg == parent ? tap : parent->entity_handler_arg,
      .is_child = true,
      .namespaces = parent->namespaces,
      .triplets = parent->triplets,
      .expands_entities = parent->expands_entities,
      .separator = parent->separator,
  };
  tap->user.start_doctype = NULL;
  tap->user.end_doctype = NULL;
  tap->document->taps++;
  attach(tap);
  return tap;
}

/* Note 21 says what survives. */
bool xoxa_tap_reset(xoxa_tap *tap, const char *encoding) {
  if (!XML_ParserReset(tap->expat, encoding))
    return false;
  xoxa_document *document = tap->document;
  *document =
      (xoxa_document){.tape = document->tape, .owner = document->owner, .max_depth = SIZE_MAX, .taps = document->taps};
  xoxa_tape_rewind(&document->tape);
  *tap = (xoxa_tap){
      .document = document,
      .expat = tap->expat,
      .entity_handler_arg = tap,
      .namespaces = tap->namespaces,
      .triplets = tap->triplets,
      .expands_entities = true,
      .separator = tap->separator,
  };
  attach(tap);
  return true;
}

void xoxa_tap_free(xoxa_tap *tap) {
  xoxa_document *document = tap->document;
  XML_ParserFree(tap->expat);
  if (document->in_entity_handler == tap) /* it was left by longjmp */
    document->in_entity_handler = NULL;
  if (--document->taps == 0) {
    xoxa_tape_free(&document->tape);
    free(document);
  }
  free(tap);
}

void xoxa_end_document(xoxa_tap *tap, enum xoxa_outcome outcome) {
  xoxa_document *document = tap->document;
  if (document->outcome != XOXA_OPEN)
    return;
  document->outcome = document->tape.out_of_memory ? XOXA_NO_MEMORY : outcome;
  if (outcome == XOXA_FAILED)
    document->error = XML_GetErrorCode(tap->expat);
  if (outcome == XOXA_FAILED || outcome == XOXA_TOO_DEEP)
    document->ended_at = xoxa_tap_position(tap);
}

XML_ParsingStatus xoxa_tap_status(const xoxa_tap *tap) {
  XML_ParsingStatus status;
  XML_GetParsingStatus(tap->expat, &status);
  return status;
}

/* A child's events belong on the tape only while its reference is the current
 * event, and only once (note 20). */
static void admit_child(xoxa_tap *child) {
  xoxa_tap *host = child->document->in_entity_handler;
  if (host && host->entity == XOXA_ENTITY_AWAITED && xoxa_tap_status(child).parsing == XML_INITIALIZED) {
    host->entity = XOXA_ENTITY_BEGUN;
    host->entity_parser = child;
  }
  if (!host || host->entity_parser != child) {
    xoxa_end_document(child, XOXA_ENTITY_OUT_OF_ORDER);
    xoxa_tape_close(&child->document->tape);
  }
}

static void before_parsing(xoxa_tap *tap) {
  tap->run.buffer = NULL;
  if (tap->is_child)
    admit_child(tap);
}

/* These errors reject one call, and leave the parse as it was. */
static bool is_misuse(enum XML_Error error) {
  return error == XML_ERROR_NONE || error == XML_ERROR_SUSPENDED || error == XML_ERROR_NOT_SUSPENDED ||
         error == XML_ERROR_FINISHED || error == XML_ERROR_INVALID_ARGUMENT || error == XML_ERROR_NO_BUFFER;
}

/* Neither XML_STATUS_OK nor XML_FINISHED alone means a whole document (note 24). */
static enum XML_Status after_parsing(xoxa_tap *tap, enum XML_Status result) {
  XML_ParsingStatus status = xoxa_tap_status(tap);
  xoxa_tap *host = tap->document->in_entity_handler;
  if (result == XML_STATUS_ERROR) {
    if (is_misuse(XML_GetErrorCode(tap->expat)))
      return result;
    tap->shown.in_force = false;
    xoxa_end_document(tap, XOXA_FAILED);
  } else if (result == XML_STATUS_SUSPENDED) {
    tap->shown.extra_columns = 0; /* Expat has counted them now */
    xoxa_record_suspension(tap);
  } else if (status.parsing == XML_FINISHED) {
    if (!status.finalBuffer)
      xoxa_end_document(tap, XOXA_NOT_FINAL);
    else if (!tap->is_child)
      xoxa_end_document(tap, XOXA_COMPLETE);
    else if (host && host->entity_parser == tap)
      host->entity = XOXA_ENTITY_DONE;
  }
  return result;
}

enum XML_Status xoxa_tap_parse(xoxa_tap *tap, const char *bytes, int size, int is_final) {
  tap->fed += size;
  before_parsing(tap);
  return after_parsing(tap, XML_Parse(tap->expat, bytes, size, is_final));
}

enum XML_Status xoxa_tap_parse_buffer(xoxa_tap *tap, int size, int is_final) {
  tap->fed += size;
  before_parsing(tap);
  return after_parsing(tap, XML_ParseBuffer(tap->expat, size, is_final));
}

enum XML_Status xoxa_tap_skip(xoxa_tap *tap, const char *tags, int size, xoxa_position to) {
  xoxa_tape *tape = &tap->document->tape, recording = *tape;
  xoxa_tape_close(tape);
  enum XML_Status status = size > 0 ? xoxa_tap_parse(tap, tags, size, XML_FALSE) : XML_STATUS_OK;
  *tape = recording;

  tap->skipped = (xoxa_position){0};
  xoxa_position at = xoxa_tap_position(tap);
  tap->skipped = (xoxa_position){to.line - at.line, to.column - at.column, to.offset - at.offset, 0};
  tap->line_of_skip = at.line;
  return status;
}

enum XML_Status xoxa_tap_resume(xoxa_tap *tap) {
  if (xoxa_tap_status(tap).parsing == XML_SUSPENDED)
    tap->shown.in_force = false;
  before_parsing(tap);
  return after_parsing(tap, XML_ResumeParser(tap->expat));
}

enum XML_Status xoxa_tap_stop(xoxa_tap *tap, XML_Bool resumable) {
  enum XML_Status result = XML_StopParser(tap->expat, resumable);
  if (result != XML_STATUS_OK)
    return result;
  if (resumable) {
    xoxa_record_suspension(tap);
  } else {
    xoxa_end_document(tap, XOXA_ABORTED);
    xoxa_install_default_handler(tap);
  }
  return result;
}

void xoxa_tap_set_triplets(xoxa_tap *tap, int triplets) {
  enum XML_Parsing parsing = xoxa_tap_status(tap).parsing;
  XML_SetReturnNSTriplet(tap->expat, triplets);
  if (parsing != XML_PARSING && parsing != XML_SUSPENDED) /* note 14 */
    tap->triplets = triplets != 0;
}

enum XML_Error xoxa_tap_use_foreign_dtd(xoxa_tap *tap, XML_Bool use) {
  enum XML_Error error = XML_UseForeignDTD(tap->expat, use);
  if (use && error == XML_ERROR_NONE)
    tap->document->may_drop_references = true;
  return error;
}
