/* The digest on the side of a parse: tapes go to Go, and results come back. */
#include "parser.h"

const char *Xoxa_Version(void) { return XOXA_VERSION; }

void xoxa_release(uintptr_t *handle) {
  if (*handle && xoxa_enter_go()) {
    xoxaGoRelease(*handle);
    xoxa_leave_go();
  }
  *handle = 0;
}

static void refuse(xoxa_side *side, const char *reason) {
  if (!side->refusal)
    side->refusal = reason;
}

static void write_output(xoxa_side *side, xoxa_output output, xoxa_bytes *form) {
  size_t size = form->size;
  form->size = 0;
  if (size > 0 && !side->refusal && !output.write(output.data, form->bytes, size))
    refuse(side, "a writer failed");
}

/* Go only gathers the forms, so that no writer has a Go frame below it. */
static void write_outputs(xoxa_side *side) {
  side->writing = true;
  write_output(side, side->normal_form, &side->job.normal_form);
  write_output(side, side->esis, &side->job.esis);
  side->writing = false;
}

enum xoxa_drained xoxa_side_drain(xoxa_tape *tape) {
  xoxa_side *side = ((xoxa_document *)tape)->owner;
  if (side->writing)
    refuse(side, "a writer used the parser, or did not return");
  if (side->finished || side->refusal || !xoxa_enter_go())
    return XOXA_TAPE_UNWANTED;
  enum xoxa_drained drained = (enum xoxa_drained)xoxaGoConsume(&side->job, tape->reel.bytes, xoxa_tape_size(tape));
  xoxa_leave_go();
  write_outputs(side);
  return drained;
}

static void finish(xoxa_document *document, enum xoxa_outcome outcome) {
  xoxa_side *side = document->owner;
  xoxa_position at = document->ended_at;
  xoxa_ending ending = {(int)(side->refusal ? XOXA_ABORTED : outcome), (int)document->error, at.line, at.column,
                        at.offset};
  size_t size = outcome == XOXA_OPEN || side->writing ? 0 : xoxa_tape_size(&document->tape);
  side->finished = true;
  xoxa_tape_close(&document->tape);
  if (!xoxa_enter_go()) {
    refuse(side, xoxa_fork_message);
    return;
  }
  xoxaGoFinish(&side->job, document->tape.reel.bytes, size, &ending);
  xoxa_leave_go();
}

void xoxa_side_settle(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (side->finished || document->outcome == XOXA_OPEN)
    return;
  if (side->writing)
    refuse(side, "a writer used the parser, or did not return");
  finish(document, document->outcome);
  write_outputs(side);
}

void xoxa_side_abandon(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (!side->finished && side->job.state)
    finish(document, XOXA_OPEN);
}

void xoxa_side_clear(xoxa_side *side) {
  xoxa_release(&side->verifier);
  xoxa_release(&side->job.option);
  free(side->job.normal_form.bytes);
  free(side->job.esis.bytes);
  free(side->job.error);
  free(side->job.unread);
  xoxa_side cleared = {.all_encodings = side->all_encodings};
  memcpy(cleared.job.algorithm, side->job.algorithm, sizeof cleared.job.algorithm);
  *side = cleared;
}

bool xoxa_is_fresh(Xoxa_Parser parser) {
  return parser && !parser->is_child && xoxa_tap_status(parser).parsing == XML_INITIALIZED &&
         !xoxa_whole(parser)->conversion.state && !xoxa_side_of(parser)->finished;
}

enum XML_Status Xoxa_SetDigestAlgorithm(Xoxa_Parser parser, const char *name) {
  if (!xoxa_is_fresh(parser) || !name || strlen(name) >= sizeof xoxa_side_of(parser)->job.algorithm)
    return XML_STATUS_ERROR;
  if (!xoxa_enter_go())
    return XML_STATUS_OK; /* the refusal comes with the digest, where it can say why */
  bool is_known = xoxaGoIsAlgorithm((char *)name);
  xoxa_leave_go();
  if (!is_known)
    return XML_STATUS_ERROR;
  strcpy(xoxa_side_of(parser)->job.algorithm, name);
  return XML_STATUS_OK;
}

enum XML_Status Xoxa_SetNormalFormWriter(Xoxa_Parser parser, Xoxa_Writer writer, void *data) {
  if (!xoxa_is_fresh(parser))
    return XML_STATUS_ERROR;
  xoxa_side *side = xoxa_side_of(parser);
  side->normal_form = (xoxa_output){writer, data};
  side->job.wants_normal_form = writer != NULL;
  return XML_STATUS_OK;
}

enum XML_Status Xoxa_SetESISWriter(Xoxa_Parser parser, Xoxa_Writer writer, void *data) {
  if (!xoxa_is_fresh(parser))
    return XML_STATUS_ERROR;
  xoxa_side *side = xoxa_side_of(parser);
  side->esis = (xoxa_output){writer, data};
  side->job.wants_esis = writer != NULL;
  parser->document->detail = writer ? XOXA_VERBATIM : 0;
  return XML_STATUS_OK;
}

const char *Xoxa_GetDigestError(Xoxa_Parser parser) {
  if (!parser)
    return "there is no parser";
  xoxa_side_settle(parser->document);
  const xoxa_side *side = xoxa_side_of(parser);
  if (side->refusal)
    return side->refusal;
  if (!side->finished)
    return xoxa_is_forked() ? xoxa_fork_message : "the document has not been parsed to its end";
  if (side->job.error)
    return side->job.error;
  return side->job.digest.size > 0 ? NULL : XML_ErrorString(XML_ERROR_NO_MEMORY);
}

const char *Xoxa_GetDigestHex(Xoxa_Parser parser) {
  return Xoxa_GetDigestError(parser) ? NULL : xoxa_side_of(parser)->job.digest.hex;
}

const unsigned char *Xoxa_GetDigest(Xoxa_Parser parser, size_t *size) {
  const Xoxa_Digest *digest = Xoxa_GetDigestError(parser) ? NULL : &xoxa_side_of(parser)->job.digest;
  if (size)
    *size = digest ? digest->size : 0;
  return digest ? digest->bytes : NULL;
}

size_t Xoxa_GetUnreadCount(Xoxa_Parser parser) {
  if (!parser)
    return 0;
  xoxa_side_settle(parser->document);
  return xoxa_side_of(parser)->job.digest.unread_count;
}

const Xoxa_Unread *Xoxa_GetUnread(Xoxa_Parser parser, size_t index) {
  return index < Xoxa_GetUnreadCount(parser) ? &xoxa_side_of(parser)->job.unread[index] : NULL;
}
