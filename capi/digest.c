/* The calls that choose and fetch the digest of a parse. */
#include <strings.h>

#include "parser.h"

const char *Xoxa_Version(void) { return XOXA_VERSION; }

/* Asking Go for these would start it. A test holds this list to Go's. */
static const char *const algorithms[] = {"md5",    "sha1",     "sha224",   "sha256",   "sha384",
                                         "sha512", "sha3-224", "sha3-256", "sha3-384", "sha3-512"};

enum XML_Status Xoxa_SetDigestAlgorithm(Xoxa_Parser parser, const char *name) {
  if (!xoxa_is_fresh(parser) || !name)
    return XML_STATUS_ERROR;
  for (size_t i = 0; i < sizeof algorithms / sizeof *algorithms; i++) {
    if (strcasecmp(name, algorithms[i]) == 0) {
      strcpy(xoxa_side_of(parser)->job.algorithm, algorithms[i]);
      return XML_STATUS_OK;
    }
  }
  return XML_STATUS_ERROR;
}

static const char *const forms[] = {"normal", "c14n", "c14n-comments", "exc-c14n", "exc-c14n-comments"};

enum XML_Status Xoxa_SetForm(Xoxa_Parser parser, const char *name) {
  if (!xoxa_is_fresh(parser) || !name)
    return XML_STATUS_ERROR;
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    if (strcasecmp(name, forms[i]) == 0) {
      xoxa_side_of(parser)->job.form = i == 0 ? NULL : forms[i];
      xoxa_side_choose_detail(parser->document);
      return XML_STATUS_OK;
    }
  }
  return XML_STATUS_ERROR;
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
  xoxa_side_choose_detail(parser->document);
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
