/* The twins that have little or nothing to add to Expat's function. Most hand
 * a NULL parser on, so that Expat's answer to it stays Expat's. */
#include "../expat/optional.h"
#include "parser.h"

static XML_Parser expat(Xoxa_Parser parser) { return parser ? parser->expat : NULL; }

void Xoxa_GetParsingStatus(Xoxa_Parser parser, XML_ParsingStatus *status) {
  XML_GetParsingStatus(expat(parser), status);
}

void Xoxa_DefaultCurrent(Xoxa_Parser parser) {
  if (parser)
    xoxa_tap_default_current(parser);
}

enum XML_Status Xoxa_SetBase(Xoxa_Parser parser, const XML_Char *base) { return XML_SetBase(expat(parser), base); }

const XML_Char *Xoxa_GetBase(Xoxa_Parser parser) { return XML_GetBase(expat(parser)); }

void Xoxa_SetReturnNSTriplet(Xoxa_Parser parser, int triplets) {
  if (parser)
    xoxa_tap_set_triplets(parser, triplets);
}

int Xoxa_SetParamEntityParsing(Xoxa_Parser parser, enum XML_ParamEntityParsing when) {
  return XML_SetParamEntityParsing(expat(parser), when);
}

enum XML_Error Xoxa_UseForeignDTD(Xoxa_Parser parser, XML_Bool use) {
  return parser ? xoxa_tap_use_foreign_dtd(parser, use) : XML_UseForeignDTD(NULL, use);
}

/* Once the host has set a salt, even 0, the matter is between the host and Expat. */
static XML_Parser salted_by_host(Xoxa_Parser parser) {
  if (parser)
    xoxa_side_of(parser)->has_salt = true;
  return expat(parser);
}

int Xoxa_SetHashSalt(Xoxa_Parser parser, unsigned long salt) { return XML_SetHashSalt(salted_by_host(parser), salt); }

XML_Bool Xoxa_SetHashSalt16Bytes(Xoxa_Parser parser, const unsigned char salt[16]) {
  return XOXA_IF_PRESENT(expat_set_hash_salt_16, salted_by_host(parser), salt);
}

XML_Bool Xoxa_SetBillionLaughsAttackProtectionMaximumAmplification(Xoxa_Parser parser, float factor) {
  return XOXA_IF_PRESENT(expat_set_max_amplification, expat(parser), factor);
}

XML_Bool Xoxa_SetBillionLaughsAttackProtectionActivationThreshold(Xoxa_Parser parser, unsigned long long size) {
  return XOXA_IF_PRESENT(expat_set_amplification_threshold, expat(parser), size);
}

XML_Bool Xoxa_SetAllocTrackerMaximumAmplification(Xoxa_Parser parser, float factor) {
  return XOXA_IF_PRESENT(expat_set_max_allocation, expat(parser), factor);
}

XML_Bool Xoxa_SetAllocTrackerActivationThreshold(Xoxa_Parser parser, unsigned long long size) {
  return XOXA_IF_PRESENT(expat_set_allocation_threshold, expat(parser), size);
}

XML_Bool Xoxa_SetReparseDeferralEnabled(Xoxa_Parser parser, XML_Bool enabled) {
  return XOXA_IF_PRESENT(expat_set_reparse_deferral, expat(parser), enabled);
}

enum XML_Error Xoxa_GetErrorCode(Xoxa_Parser parser) { return XML_GetErrorCode(expat(parser)); }

XML_Size Xoxa_GetCurrentLineNumber(Xoxa_Parser parser) { return XML_GetCurrentLineNumber(expat(parser)); }

XML_Size Xoxa_GetCurrentColumnNumber(Xoxa_Parser parser) {
  return parser ? xoxa_tap_column(parser) : XML_GetCurrentColumnNumber(NULL);
}

XML_Index Xoxa_GetCurrentByteIndex(Xoxa_Parser parser) {
  return parser ? xoxa_tap_byte_index(parser) : XML_GetCurrentByteIndex(NULL);
}

int Xoxa_GetCurrentByteCount(Xoxa_Parser parser) {
  return parser ? xoxa_tap_byte_count(parser) : XML_GetCurrentByteCount(NULL);
}

const char *Xoxa_GetInputContext(Xoxa_Parser parser, int *offset, int *size) {
  const char *input = XML_GetInputContext(expat(parser), offset, size);
  if (input && offset)
    *offset += (int)(xoxa_tap_byte_index(parser) - XML_GetCurrentByteIndex(parser->expat));
  return input;
}

int Xoxa_GetSpecifiedAttributeCount(Xoxa_Parser parser) { return XML_GetSpecifiedAttributeCount(expat(parser)); }

int Xoxa_GetIdAttributeIndex(Xoxa_Parser parser) { return XML_GetIdAttributeIndex(expat(parser)); }

const struct Xoxa_AttrInfo *Xoxa_GetAttributeInfo(Xoxa_Parser parser) {
  return XOXA_IF_PRESENT(expat_get_attribute_info, expat(parser));
}

void Xoxa_FreeContentModel(Xoxa_Parser parser, XML_Content *model) { XML_FreeContentModel(expat(parser), model); }

void *Xoxa_MemMalloc(Xoxa_Parser parser, size_t size) { return XML_MemMalloc(expat(parser), size); }

void *Xoxa_MemRealloc(Xoxa_Parser parser, void *block, size_t size) {
  return XML_MemRealloc(expat(parser), block, size);
}

void Xoxa_MemFree(Xoxa_Parser parser, void *block) { XML_MemFree(expat(parser), block); }

const XML_LChar *Xoxa_ErrorString(enum XML_Error code) { return XML_ErrorString(code); }

const XML_LChar *Xoxa_ExpatVersion(void) { return XML_ExpatVersion(); }

XML_Expat_Version Xoxa_ExpatVersionInfo(void) { return XML_ExpatVersionInfo(); }

const XML_Feature *Xoxa_GetFeatureList(void) { return XML_GetFeatureList(); }
