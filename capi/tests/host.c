/* Xoxa as a guest: longjmp, threads, signals, fork, a real Expat, and long life.
 * Usage: host ROUNDS. With fewer than a million, growth is left to a sanitizer. */
#define _GNU_SOURCE
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xoxa.h>

#include "check.h"

static char *large;

static void check_parse(const char *document, const char *digest) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(PARSE(parser, document));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), digest);
  Xoxa_ParserFree(parser);
}

static jmp_buf escape;

static void jump_out(void *arg, const char *name) {
  (void)arg;
  if (name[0] == 'a')
    longjmp(escape, 1);
}

static void test_longjmp(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  Xoxa_SetEndElementHandler(parser, jump_out);
  if (setjmp(escape) == 0)
    CHECK(!PARSE(parser, large) && !"reached");
  CHECK(!Xoxa_GetDigestHex(parser));
  if (Xoxa_ParserReset(parser, NULL)) { /* which the newest Expat refuses (note 27) */
    CHECK(PARSE(parser, DOCUMENT));
    CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
  }
  Xoxa_ParserFree(parser);
}

static void reenter(void *parser, const char *name) {
  (void)name;
  CHECK(!PARSE(parser, "<x/>") && !Xoxa_ParseBuffer(parser, 0, 1) && !Xoxa_GetBuffer(parser, 1 << 20));
  CHECK(!Xoxa_ResumeParser(parser) && !Xoxa_ParserReset(parser, NULL));
  Xoxa_ParserFree(parser);
  check_parse(DOCUMENT, SHA256); /* another parser is fine */
}

static void test_calls_from_a_handler(void) { /* note 26 */
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  Xoxa_UseParserAsHandlerArg(parser);
  Xoxa_SetEndElementHandler(parser, reenter);
  CHECK(PARSE(parser, DOCUMENT));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
  Xoxa_ParserFree(parser);
}

static int releases;

static void reenter_on_release(void *parser) {
  releases++;
  reenter(parser, "");
  CHECK(!Xoxa_ExternalEntityParserCreate(parser, "", NULL) && !Xoxa_SetEncoding(parser, "UTF-8"));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
}

static int describe_encoding(void *parser, const char *name, XML_Encoding *encoding) {
  (void)name;
  for (int i = 0; i < 256; i++)
    encoding->map[i] = i;
  encoding->data = parser;
  encoding->release = reenter_on_release;
  return XML_STATUS_OK;
}

static void test_calls_from_a_release_function(void) { /* note 26 */
  Xoxa_Parser parser = Xoxa_ParserCreate("custom");
  Xoxa_SetUnknownEncodingHandler(parser, describe_encoding, parser);
  CHECK(PARSE(parser, DOCUMENT) && Xoxa_ParserReset(parser, "custom") && releases == 1);
  CHECK(PARSE(parser, DOCUMENT));
  Xoxa_ParserFree(parser);
  CHECK(releases == 2);
}

static void *parse_first_half(void *parser) {
  check_parse(large, LARGE_SHA256);
  CHECK(Xoxa_Parse(parser, large, 800000, 0));
  return NULL;
}

static void test_threads(void) {
  enum { THREADS = 8 };
  pthread_t threads[THREADS];
  Xoxa_Parser parsers[THREADS];
  for (int i = 0; i < THREADS; i++) {
    parsers[i] = Xoxa_ParserCreate(NULL);
    CHECK(pthread_create(&threads[i], NULL, parse_first_half, parsers[i]) == 0);
  }
  for (int i = 0; i < THREADS; i++) {
    CHECK(pthread_join(threads[i], NULL) == 0 && PARSE(parsers[i], large + 800000));
    CHECK_EQUAL(Xoxa_GetDigestHex(parsers[i]), LARGE_SHA256);
    Xoxa_ParserFree(parsers[i]);
  }
}

static volatile sig_atomic_t ticks, ticks_elsewhere;
static pthread_t main_thread;

/* It has no SA_ONSTACK, and needs more stack than a goroutine has. */
static void on_tick(int number) {
  volatile char scratch[64 << 10];
  for (size_t i = 0; i < sizeof scratch; i += 64)
    scratch[i] = (char)number;
  ticks++;
  ticks_elsewhere += !pthread_equal(pthread_self(), main_thread);
}

static void test_signals(void) {
  Xoxa_Digest digest;
  main_thread = pthread_self();
  signal(SIGALRM, on_tick);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, NULL);
  while (ticks < 400) {
    check_parse(large, LARGE_SHA256);
    CHECK(Xoxa_DigestBuffer(large, strlen(large), NULL, &digest, NULL) && strcmp(digest.hex, LARGE_SHA256) == 0);
  }
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
  signal(SIGALRM, SIG_DFL);
  CHECK(ticks_elsewhere == 0);

  /* A host that waits for a signal must not lose it to one of Go's threads. */
  sigset_t term;
  int taken;
  sigemptyset(&term);
  sigaddset(&term, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &term, NULL);
  CHECK(kill(getpid(), SIGTERM) == 0 && sigwait(&term, &taken) == 0);
  pthread_sigmask(SIG_UNBLOCK, &term, NULL);
}

static void in_forked_child(Xoxa_Parser begun) {
  const Xoxa_Report *report;
  Xoxa_Digest digest;
  Xoxa_Error error;
  alarm(60); /* a hang fails the test */
  CHECK(PARSE(begun, large + 800000) && !Xoxa_GetDigestHex(begun));
  Xoxa_ParserFree(begun);
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_EnableAllEncodings(parser) && Xoxa_EnableVerification(parser, NULL, XOXA_WITHOUT_KEYS));
  CHECK(PARSE(parser, large) && !Xoxa_GetDigestHex(parser) && !Xoxa_Verify(parser, &report));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "call exec after fork");
  CHECK_HOLDS(report->message, "fork");
  CHECK(!Xoxa_DigestBuffer("<a/>", 4, NULL, &digest, &error) && strstr(error.message, "fork"));
  Xoxa_ReportFree(report);
  Xoxa_ParserFree(parser);
}

static void test_fork(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(parser, large, 800000, 0));
  pid_t child = fork();
  if (child == 0) {
    in_forked_child(parser);
    _exit(0);
  }
  int status;
  CHECK(waitpid(child, &status, 0) == child && status == 0 && PARSE(parser, large + 800000));
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), LARGE_SHA256);
  Xoxa_ParserFree(parser);
}

static void test_beside_expat(void) {
  XML_Parser expat = XML_ParserCreate(NULL);
  CHECK(XML_Parse(expat, "<a>", 3, 0));
  check_parse(DOCUMENT, SHA256);
  CHECK(XML_Parse(expat, "</a>", 4, 1));
  XML_ParserFree(expat);
}

static long resident_bytes(void) {
  long pages = 0;
  FILE *statm = fopen("/proc/self/statm", "r");
  CHECK(statm && fscanf(statm, "%*d %ld", &pages) == 1);
  fclose(statm);
  return pages * sysconf(_SC_PAGESIZE);
}

static void test_long_life(int rounds) {
  long settled = 0;
  for (int round = 0; round < rounds; round++) {
    if (round == rounds / 5)
      settled = resident_bytes();
    check_parse(DOCUMENT, SHA256);
  }
  CHECK(rounds < 1000000 || resident_bytes() - settled < 4 << 20); /* about five bytes a round */
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  large = large_document();
  test_calls_from_a_release_function(); /* first, while its tape still waits for Go */
  test_longjmp();
  test_calls_from_a_handler();
  test_threads();
  test_signals();
  test_fork();
  test_beside_expat();
  test_long_life(atoi(argv[1]));
  free(large);
  return 0;
}
