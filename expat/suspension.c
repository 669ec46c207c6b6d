/* Version numbers do not tell whether Expat has the fix for suspending inside
 * entities (note 31). So this parses two small documents, suspends at every
 * event, and checks that everything arrives. */
#include "suspension.h"

#include <expat.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static const char nested_general[] = "<!DOCTYPE r [<!ENTITY in 'b<!--c-->d'><!ENTITY out 'a&in;e&in;'>]><r>&out;f</r>";
static const char nested_parameter[] =
    "<!DOCTYPE r [<!ENTITY % in '<!--a--> '><!ENTITY % out '&#37;in;'>%out; ]><r>b</r>";

/* An Expat without the fix also leaks, so a trial lists its blocks of memory, and frees what is left. */
enum { MAX_BLOCKS = 128 };
static _Thread_local void **blocks;

/* Returns the block's place in the list. For NULL that is a free place, if there is one. */
static void **place_of(const void *block) {
  for (int i = 0; i < MAX_BLOCKS; i++)
    if (blocks[i] == block)
      return &blocks[i];
  return NULL;
}

static void *listed_realloc(void *old, size_t size) {
  void **place = place_of(old);
  void *block = place ? realloc(old, size) : NULL;
  if (block)
    *place = block;
  return block;
}

static void *listed_malloc(size_t size) { return listed_realloc(NULL, size); }

static void listed_free(void *block) {
  void **place = place_of(block);
  if (place)
    *place = NULL;
  free(block);
}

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
  static const XML_Memory_Handling_Suite memory = {listed_malloc, listed_realloc, listed_free};
  trial t = {.expat = XML_ParserCreate_MM(NULL, &memory, NULL)};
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
  void *list[MAX_BLOCKS] = {NULL};
  blocks = list;
  enum verdict verdict = run_trial(nested_general, "abcdebcdf</r>");
  if (verdict == SAFE)
    verdict = run_trial(nested_parameter, "ab</r>");
  for (int i = 0; i < MAX_BLOCKS; i++)
    free(list[i]);
  blocks = NULL;
  return verdict;
}

bool xoxa_expat_suspends_safely(void) {
  static _Atomic enum verdict verdict; /* threads that race here all find the same */
  if (verdict == UNKNOWN)
    verdict = run_trials();
  return verdict == SAFE;
}
