/* Where the system has no room for Go, parsing goes on and the digest is refused. */
#define _GNU_SOURCE
#include <sys/mman.h>
#include <sys/resource.h>

#include "process.h"

static char *large;

static void set_limit(int resource, rlim_t value) {
  struct rlimit limit;
  CHECK(getrlimit(resource, &limit) == 0);
  limit.rlim_cur = value < limit.rlim_max ? value : limit.rlim_max;
  CHECK(setrlimit(resource, &limit) == 0);
}

static void count(void *elements, const char *name) {
  (void)name;
  ++*(int *)elements;
}

static void check_all_refused(const char *reason) {
  const Xoxa_Report *report;
  Xoxa_Digest digest;
  Xoxa_Error error;
  int elements = 0;
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  Xoxa_SetUserData(parser, &elements);
  Xoxa_SetEndElementHandler(parser, count);
  CHECK(PARSE(parser, large) && elements == 100001 && !Xoxa_GetDigestHex(parser));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), reason);

  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_EnableAllEncodings(parser));
  CHECK(Xoxa_EnableVerification(parser, NULL, XOXA_WITHOUT_KEYS) && PARSE(parser, DOCUMENT));
  CHECK(!Xoxa_Verify(parser, &report) && strstr(report->message, reason));
  Xoxa_ReportFree(report);
  Xoxa_ParserFree(parser);

  CHECK(!Xoxa_VerifyBuffer("<a/>", 4, NULL, 0, NULL, XOXA_WITHOUT_KEYS, &report) && strstr(report->message, reason));
  Xoxa_ReportFree(report);
  CHECK(!Xoxa_DigestBuffer("<a/>", 4, NULL, &digest, &error) && strstr(error.message, reason));
  CHECK(!Xoxa_DigestSignerCreate("sha256", &error) && strstr(error.message, reason));
}

static void test_small_address_space(void) {
  set_limit(RLIMIT_AS, 256 << 20);
  check_all_refused("address space");
  CHECK(thread_count() == 1);

  /* A document that lost a tape stays refused. The next one gets its digest. */
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(parser, large, 1500000, 0));
  set_limit(RLIMIT_AS, RLIM_INFINITY);
  CHECK(PARSE(parser, large + 1500000));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "address space");
  check_small_digest();
}

static void test_small_data_limit(void) {
  set_limit(RLIMIT_DATA, 96 << 20);
  check_all_refused("ulimit -d");
}

static void test_no_threads(void) {
  CHECK(getuid() != 0 || setuid(65534) == 0); /* the limit does not bind root */
  set_limit(RLIMIT_NPROC, 2);
  check_all_refused("threads");
}

static void test_host_uses_up_the_rest(void) {
  const size_t piece = 16 << 20;
  set_limit(RLIMIT_AS, (rlim_t)3 << 30);
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(parser, large, 800000, 0) && thread_count() > 1);
  while (address_space() + 3 * piece < (size_t)3 << 30)
    CHECK(mmap(NULL, piece, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
  CHECK(PARSE(parser, large + 800000));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "address space");
  Xoxa_ParserFree(parser);
  check_all_refused("address space");
}

static rlim_t space;
enum { REFUSED = 3 };

static void digest_in_limited_space(void) {
  set_limit(RLIMIT_AS, space);
  Xoxa_Parser parser = parsed(large);
  if (strstr(or_null(Xoxa_GetDigestError(parser)), "address space"))
    _exit(REFUSED);
  check_and_free(parser, LARGE_SHA256);

  /* This call has several threads parse. */
  Xoxa_Digest digest;
  Xoxa_Error error;
  if (Xoxa_DigestBuffer(large, strlen(large), NULL, &digest, &error))
    CHECK(strcmp(digest.hex, LARGE_SHA256) == 0);
  else
    CHECK(strstr(error.message, "address space"));
}

/* This fails if a new Go needs more than room.c thinks. */
static void test_no_limit_ends_the_host(void) {
  for (space = 64 << 20; space < (rlim_t)2600 << 20; space += 48 << 20) {
    int status = status_of_child(digest_in_limited_space);
    CHECK(status == 0 || (WIFEXITED(status) && WEXITSTATUS(status) == REFUSED && space < (rlim_t)2 << 30));
  }
}

int main(void) {
  large = large_document();
  IN_CHILD(test_small_address_space);
  IN_CHILD(test_small_data_limit);
  IN_CHILD(test_no_threads);
  IN_CHILD(test_host_uses_up_the_rest);
  test_no_limit_ends_the_host();
  free(large);
  return 0;
}
