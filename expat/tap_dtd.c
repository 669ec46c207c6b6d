/* Handlers whose mere presence changes what Expat does (note 6), so that each
 * is installed only while the user has one. A declaration that a handler takes
 * from the default handler is recorded here instead. */
#include "tap_private.h"

static void on_start_doctype(void *arg, const char *name, const char *system_id, const char *public_id,
                             int has_internal_subset) {
  xoxa_tap *tap = arg;
  tap->document->may_drop_references |= system_id != NULL;
  XOXA_RECORD(tap, XOXA_DOCTYPE, xoxa_string(system_id ? "SYSTEM" : ""), xoxa_string(system_id));
  if (has_internal_subset)
    xoxa_enter_internal_subset(tap);
  tap->user.start_doctype(tap->handler_arg, name, system_id, public_id, has_internal_subset);
}

static void on_end_doctype(void *arg) {
  xoxa_tap *tap = arg;
  tap->in_internal_subset = false;
  if (tap->user.end_doctype)
    tap->user.end_doctype(tap->handler_arg);
  else
    XML_DefaultCurrent(tap->expat); /* as Expat would have done with this last > */
}

/* Only this handler can tell the end of the subset from that of a declaration, whatever handlers the user has. */
void xoxa_enter_internal_subset(xoxa_tap *tap) {
  tap->in_internal_subset = true;
  XML_SetEndDoctypeDeclHandler(tap->expat, on_end_doctype);
}

static void on_element_decl(void *arg, const char *name, XML_Content *model) {
  xoxa_tap *tap = arg;
  if (model->type == XML_CTYPE_SEQ || model->type == XML_CTYPE_CHOICE)
    XOXA_RECORD(tap, XOXA_ELEMENT_CONTENT, xoxa_string(name));
  tap->user.element_decl(tap->handler_arg, name, model);
}

static void on_attlist_decl(void *arg, const char *element, const char *name, const char *type, const char *value,
                            int is_required) {
  xoxa_tap *tap = arg;
  XOXA_RECORD(tap, XOXA_ATTRIBUTE_DECLARED, xoxa_string(element));
  tap->user.attlist_decl(tap->handler_arg, element, name, type, value, is_required);
}

static void on_entity_decl(void *arg, const char *name, int is_parameter, const char *value, int value_size,
                           const char *base, const char *system_id, const char *public_id, const char *notation) {
  xoxa_tap *tap = arg;
  xoxa_field sigil = xoxa_string(is_parameter ? "%" : "&");
  tap->document->may_drop_references |= is_parameter != 0;
  if (value)
    XOXA_RECORD(tap, XOXA_INTERNAL_ENTITY, sigil, xoxa_string(name), {value, (size_t)value_size});
  else
    XOXA_RECORD(tap, XOXA_EXTERNAL_ENTITY, sigil, xoxa_string(name), xoxa_string(system_id));
  if (tap->document->detail & XOXA_PROMPT_DTD)
    xoxa_tape_flush(&tap->document->tape);
  tap->user.entity_decl(tap->handler_arg, name, is_parameter, value, value_size, base, system_id, public_id, notation);
}

static void on_unparsed_entity_decl(void *arg, const char *name, const char *base, const char *system_id,
                                    const char *public_id, const char *notation) {
  xoxa_tap *tap = arg;
  tap->user.unparsed_entity_decl(tap->handler_arg, name, base, system_id, public_id, notation);
}

static void on_notation_decl(void *arg, const char *name, const char *base, const char *system_id,
                             const char *public_id) {
  xoxa_tap *tap = arg;
  tap->user.notation_decl(tap->handler_arg, name, base, system_id, public_id);
}

static int on_not_standalone(void *arg) {
  xoxa_tap *tap = arg;
  return tap->user.not_standalone(tap->handler_arg);
}

/* Expat does not say whether the handler read the entity (note 10), so the tap
 * watches for a child that parses it to the end. */
static int on_external_entity(XML_Parser arg, const char *context, const char *base, const char *system_id,
                              const char *public_id) {
  xoxa_tap *tap = (xoxa_tap *)arg;
  xoxa_document *document = tap->document;
  document->may_drop_references |= !context;
  xoxa_record_position(tap);
  XOXA_RECORD(tap, XOXA_ENTITY_OPENED, xoxa_string(context ? "&" : "%"), xoxa_string(system_id));

  xoxa_tap *outer = document->in_entity_handler;
  document->in_entity_handler = tap;
  tap->entity = XOXA_ENTITY_AWAITED;
  tap->entity_parser = NULL;
  int result = tap->user.external_entity(tap->entity_handler_arg, context, base, system_id, public_id);
  document->in_entity_handler = outer;

  if (tap->entity == XOXA_ENTITY_BEGUN)
    xoxa_end_document(tap, XOXA_ENTITY_UNFINISHED);
  xoxa_tape_record(&document->tape, tap->entity == XOXA_ENTITY_AWAITED ? XOXA_ENTITY_DECLINED : XOXA_ENTITY_READ, 0,
                   NULL);
  return result;
}

void xoxa_install_dtd_handlers(xoxa_tap *tap) {
  XML_Parser expat = tap->expat;
  const xoxa_handlers *user = &tap->user;
  XML_SetStartDoctypeDeclHandler(expat, user->start_doctype ? on_start_doctype : NULL);
  XML_SetEndDoctypeDeclHandler(expat, user->end_doctype || tap->in_internal_subset ? on_end_doctype : NULL);
  XML_SetElementDeclHandler(expat, user->element_decl ? on_element_decl : NULL);
  XML_SetAttlistDeclHandler(expat, user->attlist_decl ? on_attlist_decl : NULL);
  XML_SetEntityDeclHandler(expat, user->entity_decl ? on_entity_decl : NULL);
  XML_SetUnparsedEntityDeclHandler(expat, user->unparsed_entity_decl ? on_unparsed_entity_decl : NULL);
  XML_SetNotationDeclHandler(expat, user->notation_decl ? on_notation_decl : NULL);
  XML_SetNotStandaloneHandler(expat, user->not_standalone ? on_not_standalone : NULL);
  XML_SetExternalEntityRefHandler(expat, user->external_entity ? on_external_entity : NULL);
  XML_SetExternalEntityRefHandlerArg(expat, tap);
}
