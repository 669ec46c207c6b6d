/* The twins that set handlers and their arguments. */
#include "parser.h"

#define SETTER(name, type, slot)                                                                                       \
  void Xoxa_Set##name(Xoxa_Parser parser, type handler) {                                                              \
    if (!parser)                                                                                                       \
      return;                                                                                                          \
    parser->user.slot = handler;                                                                                       \
    xoxa_tap_handlers_changed(parser);                                                                                 \
  }

/* Programs swap these on every tag, and the tap is listening anyway. */
#define QUICK_SETTER(name, type, slot)                                                                                 \
  void Xoxa_Set##name(Xoxa_Parser parser, type handler) {                                                              \
    if (parser)                                                                                                        \
      parser->user.slot = handler;                                                                                     \
  }

#define PAIR_SETTER(name)                                                                                              \
  void Xoxa_Set##name(Xoxa_Parser parser, XML_Start##name start, XML_End##name end) {                                  \
    Xoxa_SetStart##name(parser, start);                                                                                \
    Xoxa_SetEnd##name(parser, end);                                                                                    \
  }

QUICK_SETTER(StartElementHandler, XML_StartElementHandler, start_element)
QUICK_SETTER(EndElementHandler, XML_EndElementHandler, end_element)
QUICK_SETTER(CharacterDataHandler, XML_CharacterDataHandler, text)
QUICK_SETTER(ProcessingInstructionHandler, XML_ProcessingInstructionHandler, instruction)
QUICK_SETTER(CommentHandler, XML_CommentHandler, comment)
QUICK_SETTER(StartCdataSectionHandler, XML_StartCdataSectionHandler, start_cdata)
QUICK_SETTER(EndCdataSectionHandler, XML_EndCdataSectionHandler, end_cdata)
QUICK_SETTER(StartNamespaceDeclHandler, XML_StartNamespaceDeclHandler, start_namespace)
QUICK_SETTER(EndNamespaceDeclHandler, XML_EndNamespaceDeclHandler, end_namespace)
QUICK_SETTER(XmlDeclHandler, XML_XmlDeclHandler, xml_decl)
QUICK_SETTER(SkippedEntityHandler, XML_SkippedEntityHandler, skipped_entity)

SETTER(StartDoctypeDeclHandler, XML_StartDoctypeDeclHandler, start_doctype)
SETTER(EndDoctypeDeclHandler, XML_EndDoctypeDeclHandler, end_doctype)
SETTER(ElementDeclHandler, XML_ElementDeclHandler, element_decl)
SETTER(AttlistDeclHandler, XML_AttlistDeclHandler, attlist_decl)
SETTER(EntityDeclHandler, XML_EntityDeclHandler, entity_decl)
SETTER(UnparsedEntityDeclHandler, XML_UnparsedEntityDeclHandler, unparsed_entity_decl)
SETTER(NotationDeclHandler, XML_NotationDeclHandler, notation_decl)
SETTER(NotStandaloneHandler, XML_NotStandaloneHandler, not_standalone)
SETTER(ExternalEntityRefHandler, Xoxa_ExternalEntityRefHandler, external_entity)

PAIR_SETTER(ElementHandler)
PAIR_SETTER(CdataSectionHandler)
PAIR_SETTER(NamespaceDeclHandler)
PAIR_SETTER(DoctypeDeclHandler)

static void set_default_handler(Xoxa_Parser parser, XML_DefaultHandler handler, bool expands_entities) {
  if (!parser)
    return;
  parser->user.fallback = handler;
  parser->expands_entities = expands_entities;
  xoxa_tap_handlers_changed(parser);
}

void Xoxa_SetDefaultHandler(Xoxa_Parser parser, XML_DefaultHandler handler) {
  set_default_handler(parser, handler, false);
}

void Xoxa_SetDefaultHandlerExpand(Xoxa_Parser parser, XML_DefaultHandler handler) {
  set_default_handler(parser, handler, true);
}

void Xoxa_SetUnknownEncodingHandler(Xoxa_Parser parser, XML_UnknownEncodingHandler handler, void *data) {
  if (parser)
    XML_SetUnknownEncodingHandler(parser->expat, handler, data);
}

/* Handlers get the user data only while it is what they were getting (note 17). */
void Xoxa_SetUserData(Xoxa_Parser parser, void *data) {
  if (!parser)
    return;
  if (parser->handler_arg == parser->user_data)
    parser->handler_arg = data;
  parser->user_data = data;
}

void Xoxa_UseParserAsHandlerArg(Xoxa_Parser parser) {
  if (parser)
    parser->handler_arg = parser;
}

void Xoxa_SetExternalEntityRefHandlerArg(Xoxa_Parser parser, void *arg) {
  if (parser)
    parser->entity_handler_arg = arg ? arg : parser;
}
