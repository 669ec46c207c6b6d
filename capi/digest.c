/* The calls that choose and fetch the digest of a parse. */
#include "parser.h"

const char *Xoxa_Version(void) { return XOXA_VERSION; }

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

enum XML_Status Xoxa_EnableAllEncodings(Xoxa_Parser parser) {
  if (!xoxa_is_fresh(parser))
    return XML_STATUS_ERROR;
  xoxa_side_of(parser)->all_encodings = true;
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
