/* Version numbers do not tell whether Expat has the fix for suspending inside
 * entities (note 31). So this parses two small documents, suspends at every
 * event, and checks that everything arrives. */
#include "suspension.h"

#include <expat.h>
#include <stdatomic.h>
#include <string.h>

static const char nested_general[] = "<!DOCTYPE r [<!ENTITY in 'b<!--c-->d'><!ENTITY out 'a&in;e&in;'>]><r>&out;f</r>";
static const char nested_parameter[] =
    "<!DOCTYPE r [<!ENTITY % in '<!--a--> '><!ENTITY % out '&#37;in;'>%out; ]><r>b</r>";

typedef struct {
  XML_Parser expat;
  char seen[32]; /* more than is expected */
  size_t size;
} trial;

static void note(void *arg, const char *text, int size) {
  trial *t = arg;
  for (int i = 0; i < size && t->size < sizeof t->seen; i++)
    t->seen[t->size++] = text[i];
}

static void on_text(void *arg, const char *text, int size) {
  trial *t = arg;
  note(t, text, size);
  XML_StopParser(t->expat, XML_TRUE);
}

static void on_comment(void *arg, const char *text) { on_text(arg, text, (int)strlen(text)); }

/* The replayed markup shows whether Expat believes that it is still inside an entity. */
static void on_end(void *arg, const char *name) {
  trial *t = arg;
  (void)name;
  XML_SetDefaultHandlerExpand(t->expat, note);
  XML_DefaultCurrent(t->expat);
}

enum verdict { UNKNOWN, SAFE, UNSAFE };

static enum verdict run_trial(const char *document, const char *expected) {
  trial t = {.expat = XML_ParserCreate(NULL)};
  if (!t.expat)
    return UNKNOWN;
  XML_SetUserData(t.expat, &t);
  XML_SetParamEntityParsing(t.expat, XML_PARAM_ENTITY_PARSING_ALWAYS);
  XML_SetCharacterDataHandler(t.expat, on_text);
  XML_SetCommentHandler(t.expat, on_comment);
  XML_SetEndElementHandler(t.expat, on_end);
  enum XML_Status status = XML_Parse(t.expat, document, (int)strlen(document), XML_TRUE);
  while (status == XML_STATUS_SUSPENDED && t.size < sizeof t.seen)
    status = XML_ResumeParser(t.expat);
  enum XML_Error error = XML_GetErrorCode(t.expat);
  XML_ParserFree(t.expat);
  if (error == XML_ERROR_NO_MEMORY)
    return UNKNOWN;
  bool is_whole = t.size == strlen(expected) && memcmp(t.seen, expected, t.size) == 0;
  return status == XML_STATUS_OK && is_whole ? SAFE : UNSAFE;
}

/* An Expat without the fix can loop for ever in nested parameter entities, so
 * only one that has passed the first trial gets the second. */
static enum verdict run_trials(void) {
  enum verdict first = run_trial(nested_general, "abcdebcdf</r>");
  return first == SAFE ? run_trial(nested_parameter, "ab</r>") : first;
}

bool xoxa_expat_suspends_safely(void) {
  static _Atomic enum verdict verdict; /* threads that race here all find the same */
  if (verdict == UNKNOWN)
    verdict = run_trials();
  return verdict == SAFE;
}
