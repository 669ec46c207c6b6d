/* An Expat program that logs all that it can observe, while it uses Expat in
 * seeded random ways. Built with xoxa_compat.h it must log the same, and it then
 * checks the digests too.
 *
 * Usage: differential ROUNDS < cases, where a case is a line of
 * "file <tab> needs external entities: yes or no <tab> SHA-256 or error". */
#define _GNU_SOURCE /* after xoxa_compat.h, on purpose */
#include <expat.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "../../expat/suspension.h"

enum { MAX_PARSERS = 32 };

static struct {
  uint64_t round, random;
  XML_Parser parsers[MAX_PARSERS]; /* the document's, then the open children */
  int depth;
  int stops, swaps, replays; /* each happens in one event of this many, or never */
  bool namespaces, reads_everything;
  bool has_default;
  /* Suspended inside some entities, Expat loses its place for good, and then
   * replays the wrong markup. docs/c.md lists that difference. So where that can
   * happen, a parser with a default handler is never suspended. */
  bool may_lose_place;
} run;

static char user_data, entity_arg, encoding_arg;

static unsigned pick(unsigned choices) {
  run.random = run.random * 6364136223846793005u + 1442695040888963407u;
  return (unsigned)(run.random >> 33) % choices;
}

static bool one_in(int n) { return n > 0 && pick((unsigned)n) == 0; }

static XML_Parser current(void) { return run.parsers[run.depth]; }

static const char *shown(const char *string) { return string ? string : "(null)"; }

static const char *identify(const void *arg) {
  if (arg == current())
    return "parser";
  return arg == &user_data      ? "data"
         : arg == &entity_arg   ? "entity-arg"
         : arg == &encoding_arg ? "encoding-arg"
         : arg                  ? "other"
                                : "null";
}

static void log_state(XML_Parser parser) {
  XML_ParsingStatus status;
  int offset = -1, size = -1;
  XML_GetParsingStatus(parser, &status);
  XML_GetInputContext(parser, &offset, &size);
  int count = XML_GetCurrentByteCount(parser);
  if (count < 0 || count > size - offset) /* Expat's own is at times the distance between two buffers */
    count = 0;
  printf(" @%lu:%lu %ld+%d context %d/%d state %d error %d base %s user %s\n", XML_GetCurrentLineNumber(parser),
         XML_GetCurrentColumnNumber(parser), XML_GetCurrentByteIndex(parser), count, offset, size, (int)status.parsing,
         (int)XML_GetErrorCode(parser), shown(XML_GetBase(parser)), identify(XML_GetUserData(parser)));
}

static void swap_handler(XML_Parser parser, unsigned which, bool on);
enum { SWAPPABLE = 11, HANDLERS = 21 };

/* Logs an event, and then perhaps does what handlers may do. */
__attribute__((format(printf, 2, 3))) static void event(const void *arg, const char *format, ...) {
  va_list args;
  va_start(args, format);
  vprintf(format, args);
  va_end(args);
  printf(" arg %s", identify(arg));
  log_state(current());
  if (one_in(run.swaps))
    swap_handler(current(), pick(SWAPPABLE), pick(2));
  if (one_in(run.stops))
    printf("stop: %d\n", XML_StopParser(current(), !one_in(20) && !(run.may_lose_place && run.has_default)));
}

static void maybe_replay(void) {
  if (one_in(run.replays))
    XML_DefaultCurrent(current());
}

static void on_start(void *arg, const char *name, const char **attributes) {
  for (int i = 0; attributes[i]; i += 2)
    printf("attribute %s=%s\n", attributes[i], attributes[i + 1]);
  event(arg, "start %s, %d specified, ID %d", name, XML_GetSpecifiedAttributeCount(current()),
        XML_GetIdAttributeIndex(current()));
  maybe_replay();
}

static void on_end(void *arg, const char *name) {
  event(arg, "end %s", name);
  maybe_replay();
}

static void on_text(void *arg, const char *text, int size) {
  event(arg, "text [%.*s]", size, text);
  maybe_replay();
}

static void on_instruction(void *arg, const char *target, const char *data) {
  event(arg, "pi %s [%s]", target, data);
  maybe_replay();
}

static void on_comment(void *arg, const char *text) {
  event(arg, "comment [%s]", text);
  maybe_replay();
}

static void on_default(void *arg, const char *text, int size) { event(arg, "default [%.*s]", size, text); }
static void on_start_cdata(void *arg) { event(arg, "start cdata"); }
static void on_end_cdata(void *arg) { event(arg, "end cdata"); }
static void on_end_doctype(void *arg) { event(arg, "end doctype"); }
static void on_end_namespace(void *arg, const char *prefix) { event(arg, "unbind %s", shown(prefix)); }
static void on_skipped(void *arg, const char *name, int is_parameter) { event(arg, "skip %s %d", name, is_parameter); }

static void on_start_namespace(void *arg, const char *prefix, const char *uri) {
  event(arg, "bind %s %s", shown(prefix), shown(uri));
}

static void on_xml_decl(void *arg, const char *version, const char *encoding, int standalone) {
  event(arg, "xml %s %s %d", shown(version), shown(encoding), standalone);
}

static void on_start_doctype(void *arg, const char *name, const char *system, const char *public, int has_subset) {
  event(arg, "doctype %s %s %s %d", name, shown(system), shown(public), has_subset);
}

static void log_model(const XML_Content *model) {
  printf("(%d %d %s", (int)model->type, (int)model->quant, shown(model->name));
  for (unsigned i = 0; i < model->numchildren; i++)
    log_model(&model->children[i]);
  printf(")");
}

static void on_element_decl(void *arg, const char *name, XML_Content *model) {
  log_model(model);
  XML_FreeContentModel(current(), model);
  event(arg, "element %s", name);
}

static void on_attlist(void *arg, const char *element, const char *name, const char *type, const char *value,
                       int required) {
  event(arg, "attlist %s %s %s %s %d", element, name, type, shown(value), required);
}

static void on_entity_decl(void *arg, const char *name, int is_parameter, const char *value, int size, const char *base,
                           const char *system, const char *public, const char *notation) {
  event(arg, "entity %s %d [%.*s] %s %s %s %s", name, is_parameter, size, value ? value : "", shown(base),
        shown(system), shown(public), shown(notation));
}

static void on_unparsed(void *arg, const char *name, const char *base, const char *system, const char *public,
                        const char *notation) {
  event(arg, "unparsed %s %s %s %s %s", name, shown(base), shown(system), shown(public), notation);
}

static void on_notation(void *arg, const char *name, const char *base, const char *system, const char *public) {
  event(arg, "notation %s %s %s %s", name, shown(base), shown(system), shown(public));
}

static int on_not_standalone(void *arg) {
  event(arg, "not standalone");
  return !one_in(20);
}

static int read_as_latin1(void *arg, const char *name, XML_Encoding *info) {
  (void)arg, (void)name;
  for (int i = 0; i < 256; i++)
    info->map[i] = i;
  return XML_STATUS_OK;
}

/* Knows one encoding, which is Latin-1 under another name. */
static int on_unknown_encoding(void *arg, const char *name, XML_Encoding *info) {
  event(arg, "encoding %s", name);
  read_as_latin1(arg, name, info);
  return strcmp(name, "latin1") == 0;
}

static char *read_file(const char *path, int *size) {
  FILE *file = fopen(path, "rb");
  char *bytes = file ? malloc(1 << 20) : NULL;
  *size = bytes ? (int)fread(bytes, 1, 1 << 20, file) : 0;
  if (file)
    fclose(file);
  return bytes;
}

static enum XML_Status feed_piece(XML_Parser parser, const char *bytes, int size, bool is_final) {
  void *buffer = size > 0 && one_in(2) ? XML_GetBuffer(parser, size) : NULL;
  if (!buffer)
    return XML_Parse(parser, bytes, size, is_final);
  memcpy(buffer, bytes, (size_t)size);
  return XML_ParseBuffer(parser, size, is_final);
}

static bool feed_file(XML_Parser parser, const char *path) {
  static const int largest_pieces[] = {1, 7, 100, 3000, 1 << 20, 1 << 20};
  int size, largest = largest_pieces[pick(6)];
  char *bytes = read_file(path, &size);
  enum XML_Status status = bytes ? XML_STATUS_OK : XML_STATUS_ERROR;
  largest += size / 2000; /* to keep the log of a long file short */
  XML_SetBase(parser, path);
  for (int done = 0, is_final = 0; status == XML_STATUS_OK && !is_final;) {
    int piece = 1 + (int)pick((unsigned)largest);
    piece = piece < size - done ? piece : size - done;
    is_final = done + piece == size && (piece == 0 || one_in(2));
    for (status = feed_piece(parser, bytes + done, piece, is_final);; status = XML_ResumeParser(parser)) {
      printf("parsed: %d", (int)status);
      log_state(parser);
      if (status != XML_STATUS_SUSPENDED)
        break;
      if (one_in(50))
        printf("parse while suspended: %d\n", (int)XML_Parse(parser, "", 0, 0));
      if (one_in(200))
        printf("abort while suspended: %d\n", (int)XML_StopParser(parser, XML_FALSE));
    }
    done += piece;
  }
  free(bytes);
  return status == XML_STATUS_OK;
}

static int on_external_entity(XML_Parser arg, const char *context, const char *base, const char *system,
                              const char *public) {
  event(arg, "external %s %s %s %s", shown(context), shown(base), shown(system), shown(public));
  if (!system || run.depth + 1 == MAX_PARSERS || (!run.reads_everything && one_in(4)))
    return XML_STATUS_OK;
  char *path;
  if (asprintf(&path, "%.*s/%s", (int)(strrchr(base, '/') - base), base, system) < 0)
    abort();
  XML_Parser child = XML_ExternalEntityParserCreate(current(), context, NULL);
  run.parsers[++run.depth] = child;
  bool succeeded = feed_file(child, path);
  run.depth--;
  XML_ParserFree(child);
  free(path);
  return succeeded || (!run.reads_everything && one_in(2));
}

#define SET(name, handler) XML_Set##name##Handler(parser, on ? handler : NULL)

static void swap_handler(XML_Parser parser, unsigned which, bool on) {
  switch (which) {
  case 0: SET(StartElement, on_start); break;
  case 1: SET(EndElement, on_end); break;
  case 2: SET(CharacterData, on_text); break;
  case 3: SET(ProcessingInstruction, on_instruction); break;
  case 4: SET(Comment, on_comment); break;
  case 5: SET(StartCdataSection, on_start_cdata); break;
  case 6: SET(EndCdataSection, on_end_cdata); break;
  case 7: SET(StartNamespaceDecl, on_start_namespace); break;
  case 8: SET(EndNamespaceDecl, on_end_namespace); break;
  case 9: SET(SkippedEntity, on_skipped); break;
  case 10: /* Expat itself crashes if this one goes in the middle of a token */
    if (on && run.has_default)
      XML_SetDefaultHandlerExpand(parser, on_default);
    break;
  case 11: SET(XmlDecl, on_xml_decl); break;
  case 12: SET(StartDoctypeDecl, on_start_doctype); break;
  case 13: SET(EndDoctypeDecl, on_end_doctype); break;
  case 14: SET(ElementDecl, on_element_decl); break;
  case 15: SET(AttlistDecl, on_attlist); break;
  case 16: SET(EntityDecl, on_entity_decl); break;
  case 17: SET(UnparsedEntityDecl, on_unparsed); break;
  case 18: SET(NotationDecl, on_notation); break;
  case 19: SET(NotStandalone, on_not_standalone); break;
  case 20: SET(ExternalEntityRef, on_external_entity); break;
  }
}

static void configure(XML_Parser parser) {
  int density = 1 + (int)pick(3);
  run.has_default = !one_in(3);
  for (unsigned which = 0; which < HANDLERS; which++)
    swap_handler(parser, which, one_in(density));
  XML_SetHashSalt(parser, 1); /* which orders a context */
  XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, &encoding_arg);
  XML_SetReturnNSTriplet(parser, one_in(2));
  for (unsigned changes = pick(4); changes > 0; changes--) {
    void *const data[] = {&user_data, parser, NULL};
    if (one_in(3))
      XML_UseParserAsHandlerArg(parser);
    else
      XML_SetUserData(parser, data[pick(3)]);
  }
  XML_SetExternalEntityRefHandlerArg(parser, one_in(3) ? &entity_arg : NULL);
  run.swaps = one_in(3) ? 4 : 0;
  run.replays = one_in(3) ? 2 : 0;
  run.stops = one_in(3) ? 1 + (int)pick(8) : 0;

  run.reads_everything = one_in(2);
  if (run.reads_everything) {
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetExternalEntityRefHandler(parser, on_external_entity);
    return;
  }
  XML_SetParamEntityParsing(parser, (enum XML_ParamEntityParsing)pick(3));
  XML_UseForeignDTD(parser, one_in(10));
  if (run.has_default && one_in(3))
    XML_SetDefaultHandler(parser, one_in(4) ? NULL : on_default);
}

static XML_Parser create(void) {
  static const char separators[] = {'\n', ' ', '|', ':', '-', '/', '#', 'a', '\0', '\xFF'};
  static const XML_Memory_Handling_Suite memory = {malloc, realloc, free};
  const char separator[] = {separators[pick(sizeof separators)], 0};
  run.namespaces = one_in(2);
  if (one_in(4))
    return XML_ParserCreate_MM(NULL, &memory, run.namespaces ? separator : NULL);
  return run.namespaces ? XML_ParserCreateNS(NULL, separator[0]) : XML_ParserCreate(NULL);
}

static void judge_entity(void *is_unsafe, const char *name, int is_parameter, const char *value, int size,
                         const char *base, const char *system, const char *public, const char *notation) {
  (void)name, (void)base, (void)system, (void)public, (void)notation;
  bool nests = false, has_cdata = value && memmem(value, (size_t)size, "<![CDATA[", 9);
  for (int i = 0; value && i + 1 < size; i++)
    nests |= (value[i] == '&' && value[i + 1] != '#') || (value[i] == '%' && is_parameter);
  *(bool *)is_unsafe |= has_cdata || (nests && !xoxa_expat_suspends_safely());
}

/* Whether the document declares an entity in which the running Expat can lose its place (note 23). */
static bool has_unsafe_entity(const char *path) {
  bool found = false;
  int size;
  char *bytes = read_file(path, &size);
  XML_Parser parser = XML_ParserCreate(NULL);
  XML_SetUserData(parser, &found);
  XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
  XML_SetUnknownEncodingHandler(parser, read_as_latin1, NULL);
  XML_SetEntityDeclHandler(parser, judge_entity);
  XML_Parse(parser, bytes, size, 1);
  XML_ParserFree(parser);
  free(bytes);
  return found;
}

static long digests, faults;

#ifdef XOXA_H
/* Whether a well-formed document that was read whole may be refused for this reason. */
static bool is_excused(const char *error) {
  if (strstr(error, "suspended inside an entity"))
    return run.stops && (run.may_lose_place || !xoxa_expat_suspends_safely());
  return run.stops || strstr(error, "either of two names");
}
#endif

/* A digest may be missing only for a reason, and wrong only if it is flagged. */
static void check_digest(XML_Parser parser, bool parsed, const char *path, bool is_external, const char *expected) {
#ifdef XOXA_H
  const char *hex = Xoxa_GetDigestHex(parser), *error = Xoxa_GetDigestError(parser);
  bool is_comparable = run.reads_everything || (!is_external && Xoxa_GetUnreadCount(parser) == 0);
  bool may_refuse = !parsed || strcmp(expected, "error") == 0 || !run.reads_everything || (error && is_excused(error));
  if (hex ? error || !parsed || (is_comparable && strcmp(hex, expected) != 0) : !error || !may_refuse) {
    fprintf(stderr, "%s, round %d: expected %s, got %s\n", path, (int)run.round, expected, hex ? hex : shown(error));
    faults++;
  }
  digests += hex && is_comparable;
#else
  (void)parser, (void)parsed, (void)path, (void)is_external, (void)expected;
  digests++;
#endif
}

int main(int argc, char **argv) {
  char path[4096], external[4], expected[65];
  for (uint64_t number = 0; argc == 2 && scanf(" %4095[^\t] %3s %64s", path, external, expected) == 3; number++) {
    XML_Parser parser = NULL;
    run.may_lose_place = has_unsafe_entity(path);
    for (int round = 0; round < atoi(argv[1]); round++) {
      printf("==== %s, round %d\n", path, round);
      run.round = (uint64_t)round;
      run.random = number << 32 | run.round;
      pick(1);
      if (parser && one_in(3)) {
        printf("reset: %d\n", XML_ParserReset(parser, NULL));
      } else {
        XML_ParserFree(parser);
        parser = create();
      }
      run.parsers[0] = parser;
      configure(parser);
      bool parsed = feed_file(parser, path);
      check_digest(parser, parsed, path, strcmp(external, "yes") == 0, expected);
    }
    XML_ParserFree(parser);
  }
  return faults > 0 || digests == 0;
}
