/* The tap stands between Expat and a user's handlers, for Go and C alike. It
 * owns Expat's handler slots, records events on the tape, and calls the user's
 * handlers just as Expat would have. "Note N" is an entry of docs/expat.md. */
#ifndef XOXA_TAP_H
#define XOXA_TAP_H

#include <expat.h>

#include "tape.h"

typedef struct Xoxa_ParserStruct xoxa_tap;

typedef int (*xoxa_entity_handler)(xoxa_tap *tap, const char *context, const char *base, const char *system_id,
                                   const char *public_id);

/* The unknown-encoding handler has an argument of its own, and goes straight to Expat. */
typedef struct {
  XML_StartElementHandler start_element;
  XML_EndElementHandler end_element;
  XML_CharacterDataHandler text;
  XML_DefaultHandler fallback; /* Expat's default handler */
  XML_ProcessingInstructionHandler instruction;
  XML_CommentHandler comment;
  XML_StartCdataSectionHandler start_cdata;
  XML_EndCdataSectionHandler end_cdata;
  XML_StartNamespaceDeclHandler start_namespace;
  XML_EndNamespaceDeclHandler end_namespace;
  XML_XmlDeclHandler xml_decl;
  XML_StartDoctypeDeclHandler start_doctype;
  XML_EndDoctypeDeclHandler end_doctype;
  XML_ElementDeclHandler element_decl;
  XML_AttlistDeclHandler attlist_decl;
  XML_EntityDeclHandler entity_decl;
  XML_UnparsedEntityDeclHandler unparsed_entity_decl;
  XML_NotationDeclHandler notation_decl;
  XML_NotStandaloneHandler not_standalone;
  XML_SkippedEntityHandler skipped_entity;
  xoxa_entity_handler external_entity;
} xoxa_handlers;

/* How a document ended. The same order as tape.Outcome in Go. */
enum xoxa_outcome {
  XOXA_OPEN,
  XOXA_COMPLETE,
  XOXA_FAILED,
  XOXA_ABORTED,
  XOXA_NOT_FINAL,
  XOXA_ENTITY_UNFINISHED,
  XOXA_ENTITY_OUT_OF_ORDER,
  XOXA_TOO_DEEP,
  XOXA_NO_MEMORY,
  XOXA_INTERRUPTED
};

/* What to record beyond the needs of a digest. The same bits as tape.Detail. */
enum xoxa_detail {
  XOXA_VERBATIM = 1,        /* all blank text, and what comments say */
  XOXA_LOCATE_STARTS = 2,   /* a position for every start tag */
  XOXA_LOCATE_ALL = 4,      /* and for all text, every comment and every end tag */
  XOXA_PROMPT_DTD = 8,      /* drain before Expat can use a declared entity */
  XOXA_EVERY_SOURCE = 16,   /* the source of each tag whose values may lack something, by default too */
  XOXA_LOCATE_EXPANDED = 32 /* a position for every start tag in namespace mode */
};

/* What a parser shares with the parsers of its external entities. */
typedef struct {
  xoxa_tape tape; /* first, so that a drain can find the document */
  void *owner;    /* for the drain */
  unsigned detail;
  size_t depth, max_depth;
  bool may_drop_references; /* note 8 */
  enum xoxa_outcome outcome;
  enum XML_Error error; /* with XOXA_FAILED */
  xoxa_position ended_at;
  xoxa_tap *in_entity_handler; /* the innermost such parser */
  size_t taps;
} xoxa_document;

/* Why Expat is calling the default handler. */
enum xoxa_replay { XOXA_NO_REPLAY, XOXA_USER_REPLAY, XOXA_FALL_THROUGH, XOXA_PROBE };

/* Text that Expat converts to UTF-8 comes in slices (notes 3 and 22). */
typedef struct {
  const char *buffer; /* NULL unless another slice may follow */
  XML_Index end;
  XML_CharacterDataHandler handler;
  bool continued; /* the slice being delivered is not the first */
} xoxa_text_run;

typedef struct {
  bool in_force;
  XML_Index index;
  int count, extra_columns;
} xoxa_shown_event;

struct Xoxa_ParserStruct {
  void *user_data; /* first: XML_GetUserData reads a parser's first word (note 16) */
  void *handler_arg;
  xoxa_document *document;
  XML_Parser expat;
  xoxa_handlers user;
  xoxa_tap *entity_handler_arg;

  bool is_child, namespaces, triplets, expands_entities;
  char separator;

  bool in_cdata, in_internal_subset, in_epilog;
  /* Between the start and the end of an empty tag, with Expat's start slot cleared (note 2). */
  enum { XOXA_NO_EMPTY_TAG, XOXA_START_HANDLED, XOXA_START_WITHHELD } empty_tag;
  size_t tag_bindings;   /* declared by the current tag, if that is not yet over */
  bool wants_tag_source; /* note 8 */
  enum xoxa_replay replay;
  bool replayed, replayed_empty_tag;
  bool default_may_continue; /* Expat would call a removed default handler with the next slice */
  xoxa_text_run run;

  /* The external entity that this parser's handler is being asked for. */
  enum { XOXA_ENTITY_AWAITED, XOXA_ENTITY_BEGUN, XOXA_ENTITY_DONE } entity;
  xoxa_tap *entity_parser;

  /* Where the tap has made Expat's idea of the current event differ from what
   * the user would have seen, this is the user's. */
  xoxa_shown_event shown;

  int64_t fed; /* bytes given to Expat, whose own count may have only 32 bits */

  /* What to add to Expat's positions, once it has skipped input. The column is
   * added only on the line where Expat stood then. */
  xoxa_position skipped;
  int64_t line_of_skip;
};

/* These mirror Expat's functions. extra is the number of zeroed bytes that the
 * caller wants to follow the tap, for its own use. */
xoxa_tap *xoxa_tap_create(const char *encoding, const XML_Memory_Handling_Suite *memory, const char *separator,
                          xoxa_reader reader, size_t extra);
xoxa_tap *xoxa_tap_create_child(xoxa_tap *parent, const char *context, const char *encoding, size_t extra);
bool xoxa_tap_reset(xoxa_tap *tap, const char *encoding);
void xoxa_tap_free(xoxa_tap *tap);
enum XML_Status xoxa_tap_parse(xoxa_tap *tap, const char *bytes, int size, int is_final);
enum XML_Status xoxa_tap_parse_buffer(xoxa_tap *tap, int size, int is_final);
enum XML_Status xoxa_tap_resume(xoxa_tap *tap);
enum XML_Status xoxa_tap_stop(xoxa_tap *tap, XML_Bool resumable);
void xoxa_tap_set_triplets(xoxa_tap *tap, int triplets);
enum XML_Error xoxa_tap_use_foreign_dtd(xoxa_tap *tap, XML_Bool use);
void xoxa_tap_default_current(xoxa_tap *tap);
XML_ParsingStatus xoxa_tap_status(const xoxa_tap *tap);
XML_Index xoxa_tap_byte_index(const xoxa_tap *tap);
/* The byte index without wrapping around. */
int64_t xoxa_tap_offset(const xoxa_tap *tap);
int xoxa_tap_byte_count(const xoxa_tap *tap);
XML_Size xoxa_tap_column(const xoxa_tap *tap);
xoxa_position xoxa_tap_position(const xoxa_tap *tap);

/* Takes the parser past input that others have parsed. tags end and start
 * elements as that input did, and are not recorded. to is where it ends. */
enum XML_Status xoxa_tap_skip(xoxa_tap *tap, const char *tags, int size, xoxa_position to);

/* Sets the document's outcome, unless it has one. */
void xoxa_end_document(xoxa_tap *tap, enum xoxa_outcome outcome);

/* Call this after changing tap->user or tap->expands_entities. */
void xoxa_tap_handlers_changed(xoxa_tap *tap);

#endif
