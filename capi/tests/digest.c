/* Xoxa's own calls for digests. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <xoxa.h>

#include "check.h"

static void test_digest(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  size_t size = 1;
  CHECK(!Xoxa_GetDigest(parser, &size) && size == 0);
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "not been parsed to its end");
  CHECK(!Xoxa_SetDigestAlgorithm(parser, "crc32") && !Xoxa_SetDigestAlgorithm(parser, NULL));
  CHECK(PARSE(parser, DOCUMENT));
  CHECK(!PARSE(parser, "too late"));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
  CHECK(!Xoxa_GetDigestError(parser) && !Xoxa_SetDigestAlgorithm(parser, "md5"));
  CHECK(Xoxa_GetDigest(parser, &size)[0] == strtol((char[]){SHA256[0], SHA256[1], 0}, NULL, 16) && size == 32);

  CHECK(Xoxa_ParserReset(parser, NULL) && !Xoxa_GetDigestHex(parser) && Xoxa_SetDigestAlgorithm(parser, "MD5"));
  CHECK(Xoxa_ParserReset(parser, NULL) && PARSE(parser, DOCUMENT));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), MD5);
  Xoxa_ParserFree(parser);

  CHECK(!Xoxa_GetDigestHex(NULL) && Xoxa_GetDigestError(NULL) && !Xoxa_GetUnread(NULL, 0));
  CHECK_EQUAL(Xoxa_Version(), XOXA_VERSION);
}

/* C has a list of its own, and Go's stands in an error message. */
static void test_each_algorithm(void) {
  Xoxa_Digest digest;
  Xoxa_Error error;
  int count = 0;
  CHECK(!Xoxa_DigestBuffer("<a/>", 4, "crc32", &digest, &error) && strrchr(error.message, ':'));
  for (char *name = strtok(strrchr(error.message, ':'), ":, "); name; name = strtok(NULL, ", "), count++) {
    Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
    CHECK(Xoxa_SetDigestAlgorithm(parser, name) && PARSE(parser, DOCUMENT));
    CHECK(Xoxa_DigestBuffer(DOCUMENT, strlen(DOCUMENT), name, &digest, NULL));
    CHECK_EQUAL(Xoxa_GetDigestHex(parser), digest.hex);
    Xoxa_ParserFree(parser);
  }
  CHECK(count >= 10);
}

static void test_each_form(void) {
  static const char document[] = "<!DOCTYPE a [<!--d-->]><!--c--><p:a xmlns:p='urn:p' xmlns:q='urn:p'/>";
  Xoxa_Digest digest;
  Xoxa_Error error;
  char algorithm[64];
  int count = 0;
  Xoxa_Parser parser = Xoxa_ParserCreateNS(NULL, ' ');
  Xoxa_SetReturnNSTriplet(parser, 1);
  CHECK(!Xoxa_SetForm(parser, "esis") && !Xoxa_SetForm(parser, NULL) && !Xoxa_SetForm(NULL, "c14n"));
  CHECK(!Xoxa_DigestBuffer("<a/>", 4, "sha256+esis", &digest, &error) && strrchr(error.message, ':'));
  for (char *name = strtok(strrchr(error.message, ':'), ": "); name; name = strtok(NULL, " "), count++) {
    snprintf(algorithm, sizeof algorithm, "sha256+%s", name);
    CHECK(Xoxa_DigestBuffer(document, strlen(document), algorithm, &digest, NULL));
    CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_SetForm(parser, name) && Xoxa_SetESISWriter(parser, NULL, NULL));
    CHECK(PARSE(parser, document) && !Xoxa_SetForm(parser, name));
    CHECK_EQUAL(Xoxa_GetDigestHex(parser), digest.hex);
  }
  CHECK(count == 5 && Xoxa_ParserReset(parser, NULL) && PARSE(parser, document));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), "072ea3795905d7c7e8811c367bdb959ef115994e3f02478704559007d83665ba");

  CHECK(Xoxa_ParserReset(parser, NULL));
  Xoxa_SetReturnNSTriplet(parser, 0);
  CHECK(PARSE(parser, document));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "1:32: Canonical XML needs the prefixes");
  Xoxa_ParserFree(parser);
}

static void test_large_documents_whole_and_abandoned(void) {
  char *document = large_document();
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(parser, document, 1000000, 0) && Xoxa_ParserReset(parser, NULL) && PARSE(parser, document));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), LARGE_SHA256);
  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_Parse(parser, document, 1000000, 0));
  Xoxa_ParserFree(parser);
  free(document);
}

static void check_refused(Xoxa_Parser parser, const char *reason) {
  CHECK(!Xoxa_GetDigestHex(parser));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), reason);
  CHECK(Xoxa_ParserReset(parser, NULL));
  Xoxa_UseParserAsHandlerArg(parser);
}

static void suspend(void *parser, const char *name) {
  (void)name;
  Xoxa_StopParser(parser, XML_TRUE);
}

static Xoxa_Parser late_child;

static int parse_later(Xoxa_Parser parser, const char *context, const char *base, const char *system_id,
                       const char *public_id) {
  (void)base, (void)system_id, (void)public_id;
  late_child = Xoxa_ExternalEntityParserCreate(parser, context, NULL);
  return XML_STATUS_OK;
}

static void test_refusals(void) {
  static const char with_entity[] = "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a>&e;";
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(!PARSE(parser, "<a>\n</b>"));
  check_refused(parser, "2:3: mismatched tag");
  CHECK(PARSE(parser, "<p:a/>"));
  check_refused(parser, "1:1: unbound prefix");
  CHECK(Xoxa_Parse(parser, "<a>", 3, 256)); /* note 24 */
  check_refused(parser, "isFinal");

  Xoxa_SetEndElementHandler(parser, suspend);
  CHECK(PARSE(parser, "<a/>") == XML_STATUS_SUSPENDED && Xoxa_StopParser(parser, XML_FALSE));
  check_refused(parser, "aborted");

  Xoxa_SetDefaultHandler(parser, NULL); /* note 7 */
  CHECK(PARSE(parser, "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>"));
  check_refused(parser, "SetDefaultHandlerExpand");

  Xoxa_SetExternalEntityRefHandler(parser, parse_later); /* note 20 */
  CHECK(Xoxa_Parse(parser, with_entity, sizeof with_entity - 1, 0) && PARSE(late_child, "<b/>"));
  Xoxa_ParserFree(late_child);
  CHECK(PARSE(parser, "</a>"));
  check_refused(parser, "out of order");
  Xoxa_ParserFree(parser);
}

static void suspend_at_text(void *parser, const char *text, int size) {
  (void)size;
  suspend(parser, text);
}

static Xoxa_Parser parse_with_suspensions(const char *document) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  Xoxa_UseParserAsHandlerArg(parser);
  Xoxa_SetCharacterDataHandler(parser, suspend_at_text);
  for (int status = PARSE(parser, document); status == XML_STATUS_SUSPENDED;)
    status = Xoxa_ResumeParser(parser);
  return parser;
}

static void test_suspending_inside_entities(void) { /* note 23 */
  XML_Expat_Version version = Xoxa_ExpatVersionInfo();
  bool must_have_fix = version.major * 10000 + version.minor * 100 + version.micro >= 20701;
  Xoxa_Parser parser =
      parse_with_suspensions("<!DOCTYPE a [<!ENTITY in 'e<!---->x'><!ENTITY out 't&in;t'>]><a k='v'><b/>&out;</a>");
  if (must_have_fix || Xoxa_GetDigestHex(parser))
    CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
  else
    CHECK_HOLDS(Xoxa_GetDigestError(parser), "suspended inside an entity");
  Xoxa_ParserFree(parser);

  /* Expat accepts this, but drops the y, and takes the second section's start for text. */
  parser = parse_with_suspensions("<!DOCTYPE a [<!ENTITY e '<![CDATA[x]]>y'>]><a>&e;<![CDATA[z]]></a>");
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "suspended inside an entity");
  Xoxa_ParserFree(parser);
}

static void test_unread(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(PARSE(parser, "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>%p;]>\n<a k='v'><b/>te&e;xt</a>"));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
  CHECK(Xoxa_GetUnreadCount(parser) == 2 && !Xoxa_GetUnread(parser, 2) && Xoxa_GetUnread(parser, 0)->is_parameter);
  const Xoxa_Unread *unread = Xoxa_GetUnread(parser, 1);
  CHECK_EQUAL(unread->name, "e");
  CHECK_EQUAL(unread->system_id, "e.xml");
  CHECK(unread->line == 2 && unread->column == 16 && unread->offset == 60 && !unread->is_parameter);
  Xoxa_ParserFree(parser);
}

static int append(void *data, const char *bytes, size_t size) { return size < 100 && strncat(data, bytes, size); }

static void test_writers(void) {
  char normal_form[100] = "", esis[100] = "", *large = large_document();
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_SetNormalFormWriter(parser, append, normal_form) && Xoxa_SetESISWriter(parser, append, esis));
  CHECK(PARSE(parser, "<a k='v'>\n<b/>text</a>"));
  CHECK_EQUAL(normal_form, NORMAL_FORM);
  CHECK_EQUAL(esis, "Ak CDATA v\n(a\n-\\n\n(b\n)b\n-text\n)a\n");

  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_SetNormalFormWriter(parser, append, normal_form));
  CHECK(PARSE(parser, large));
  check_refused(parser, "a writer failed");
  Xoxa_ParserFree(parser);
  free(large);
}

static void test_all_encodings(void) {
  static const char shift_jis[] = "<?xml version='1.0' encoding='Shift_JIS'?><a>\x93\xFA\x96\x7B</a>";
  Xoxa_Digest twin;
  CHECK(Xoxa_DigestBuffer("<a>\xE6\x97\xA5\xE6\x9C\xAC</a>", 13, NULL, &twin, NULL));
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(!PARSE(parser, shift_jis) && Xoxa_GetErrorCode(parser) == XML_ERROR_UNKNOWN_ENCODING);

  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_EnableAllEncodings(parser));
  for (const char *next = shift_jis; *next; next++) {
    *(char *)Xoxa_GetBuffer(parser, 1) = *next;
    CHECK(Xoxa_ParseBuffer(parser, 1, !next[1]));
  }
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), twin.hex);
  CHECK(Xoxa_ParserReset(parser, "sjis") && PARSE(parser, "<a>\x93\xFA\x96\x7B</a>"));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), twin.hex);

  CHECK(Xoxa_ParserReset(parser, "sjis") && !PARSE(parser, "<a>\x93</a>"));
  check_refused(parser, "1:4: not well-formed");
  CHECK(Xoxa_Parse(parser, "<?xml version='1.0' ", 20, 0) && !PARSE(parser, "encoding='klingon'?><a/>"));
  CHECK(Xoxa_GetErrorCode(parser) == XML_ERROR_UNKNOWN_ENCODING);
  Xoxa_ParserFree(parser);
}

static void test_one_call(void) {
  char *large = large_document();
  Xoxa_Digest digest;
  Xoxa_Error error;
  CHECK(Xoxa_DigestBuffer(DOCUMENT, strlen(DOCUMENT), "md5", &digest, &error) && digest.size == 16);
  CHECK(strcmp(digest.hex, MD5) == 0);
  CHECK(Xoxa_DigestBuffer(large, strlen(large), NULL, &digest, &error) && strcmp(digest.hex, LARGE_SHA256) == 0);
  CHECK(Xoxa_DigestFile("testdata/vectors/skipped-entity.xml", NULL, &digest, &error) && digest.unread_count == 1);
  CHECK(!Xoxa_DigestFile("testdata/vectors/refuse-truncated.xml", NULL, &digest, &error) && digest.hex[0] == 0);
  CHECK(strstr(error.message, "refuse-truncated.xml:1:8: no element found"));
  CHECK(!Xoxa_DigestFile("absent.xml", NULL, &digest, &error) && strstr(error.message, "absent.xml: no such file"));
  CHECK(!Xoxa_DigestFile(NULL, NULL, &digest, &error) && strstr(error.message, "NULL"));
  CHECK(!Xoxa_DigestBuffer("<a/>", 4, "crc32", &digest, &error) && strstr(error.message, "unknown algorithm"));
  free(large);
}

/* A twin works exactly where the running Expat has its function (note 31). */
static void test_newer_twins(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
#define HAS(name) (dlsym(RTLD_DEFAULT, name) != NULL)
  CHECK(Xoxa_SetReparseDeferralEnabled(parser, 0) == HAS("XML_SetReparseDeferralEnabled"));
  CHECK(Xoxa_SetAllocTrackerMaximumAmplification(parser, 9) == HAS("XML_SetAllocTrackerMaximumAmplification"));
  CHECK(Xoxa_SetAllocTrackerActivationThreshold(parser, 1 << 30) == HAS("XML_SetAllocTrackerActivationThreshold"));
  CHECK(Xoxa_SetHashSalt16Bytes(parser, (const unsigned char *)"sixteen bytes ok") == HAS("XML_SetHashSalt16Bytes"));
  CHECK(HAS("XML_GetAttributeInfo") || !Xoxa_GetAttributeInfo(parser));
  Xoxa_ParserFree(parser);
}

static int allocations_left;
static void *failing_malloc(size_t size) { return allocations_left-- == 0 ? NULL : malloc(size); }
static void *failing_realloc(void *block, size_t size) { return allocations_left-- == 0 ? NULL : realloc(block, size); }

static int parse_child(Xoxa_Parser parser, const char *context, const char *base, const char *system_id,
                       const char *public_id) {
  (void)base, (void)system_id, (void)public_id;
  Xoxa_Parser child = Xoxa_ExternalEntityParserCreate(parser, context, NULL);
  int status = PARSE(child, "<b/>");
  Xoxa_ParserFree(child);
  return status;
}

static void test_each_allocation_failing(void) {
  static const XML_Memory_Handling_Suite memory = {failing_malloc, failing_realloc, free};
  static const char document[] = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY b SYSTEM 'b'><!ENTITY t 'text'>"
                                 "<!ATTLIST a k CDATA 'v'>]><a xmlns:p='u'><!--c-->&b;&t;<?signature?></a>";
  int refusals = 0;
  for (int failing = 0; allocations_left <= 0; failing++) {
    allocations_left = failing;
    Xoxa_Parser parser = Xoxa_ParserCreate_MM(NULL, &memory, "\n");
    Xoxa_SetExternalEntityRefHandler(parser, parse_child);
    /* Expat overlooks some failures, and then reports xmlns:p as an attribute. That is refused too. */
    int parsed = PARSE(parser, document);
    if (Xoxa_GetDigestHex(parser) || allocations_left >= 0)
      CHECK(parsed && strcmp(or_null(Xoxa_GetDigestHex(parser)), SHA256) == 0);
    else
      refusals++;
    Xoxa_ParserFree(parser);
  }
  CHECK(refusals > 20);
}

int main(void) {
  test_digest();
  test_each_algorithm();
  test_each_form();
  test_large_documents_whole_and_abandoned();
  test_refusals();
  test_suspending_inside_entities();
  test_unread();
  test_writers();
  test_all_encodings();
  test_one_call();
  test_newer_twins();
  test_each_allocation_failing();
  return 0;
}
