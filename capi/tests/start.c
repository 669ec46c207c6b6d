/* When the Go runtime starts, and what that means for threads and for fork. */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "process.h"

static char *large;

static unsigned long long caught_signals(void) { return status_number("/proc/self/status", "SigCgt: %llx"); }

static void test_nothing_starts_until_asked(void) {
  unsigned long long caught = caught_signals();
  size_t space = address_space();
  const Xoxa_Report *report;
  Xoxa_Parser parser = Xoxa_ParserCreateNS(NULL, '|');
  CHECK_EQUAL(Xoxa_Version(), XOXA_VERSION);
  CHECK(!Xoxa_SetDigestAlgorithm(parser, "crc32") && Xoxa_SetDigestAlgorithm(parser, "MD5"));
  CHECK(Xoxa_Parse(parser, large, 300000, 0));
  CHECK_HOLDS(Xoxa_GetDigestError(parser), "not been parsed to its end");
  CHECK(Xoxa_ParserReset(parser, NULL) && !PARSE(parser, "<a></b>"));
  CHECK(Xoxa_ParserReset(parser, NULL) && PARSE(parser, DOCUMENT) && !Xoxa_Verify(parser, &report));
  Xoxa_ReportFree(report);
  Xoxa_ParserFree(parsed(DOCUMENT));
  Xoxa_SignerFree(NULL);
  Xoxa_KeyringFree(NULL);
  CHECK(thread_count() == 1 && caught_signals() == caught && address_space() < space + (64 << 20));

  check_and_free(parser, MD5);
  CHECK(thread_count() > 1);
}

static size_t text_size;

/* The tape of this document is a little longer than its text. */
static void test_tape_waits_up_to_one_mebibyte(void) {
  char *document = calloc(1, text_size + 8);
  memset(document, 'x', text_size + 3);
  memcpy(document, "<a>", 3);
  memcpy(document + 3 + text_size, "</a>", 4);
  Xoxa_Parser parser = parsed(document);
  CHECK((thread_count() > 1) == (text_size >= 1 << 20));
  Xoxa_Digest digest;
  CHECK(Xoxa_DigestBuffer(document, strlen(document), NULL, &digest, NULL));
  check_and_free(parser, digest.hex);
  free(document);
}

static void test_another_parser_starts_it_meanwhile(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(parser, large, 200000, 0) && thread_count() == 1);
  check_small_digest();
  CHECK(PARSE(parser, large + 200000));
  check_and_free(parser, LARGE_SHA256);
}

/* What a host does with its parsers after the end must not reach a tape that waits. */
static void test_waiting_tape_is_sealed(void) {
  Xoxa_Parser parser = parsed(DOCUMENT), child = Xoxa_ExternalEntityParserCreate(parser, "", NULL);
  CHECK(PARSE(child, "<late/>") && !PARSE(parser, "<late/>") && thread_count() == 1);
  Xoxa_ParserFree(child);
  check_and_free(parser, SHA256);
}

static int append(void *data, const char *bytes, size_t size) { return strncat(data, bytes, size) != NULL; }

static void test_writer_does_not_wait(void) {
  char normal_form[100] = "";
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_SetNormalFormWriter(parser, append, normal_form) && PARSE(parser, DOCUMENT));
  CHECK_EQUAL(normal_form, NORMAL_FORM);
  Xoxa_ParserFree(parser);
}

static pthread_barrier_t all_ready;

static void *ask_with_the_others(void *parser) {
  Xoxa_Digest digest;
  pthread_barrier_wait(&all_ready);
  if (parser)
    check_and_free(parser, SHA256);
  else
    CHECK(Xoxa_DigestBuffer(DOCUMENT, strlen(DOCUMENT), NULL, &digest, NULL) && strcmp(digest.hex, SHA256) == 0);
  return NULL;
}

static void test_threads_start_it_at_once(void) {
  enum { THREADS = 8 };
  pthread_t threads[THREADS];
  pthread_barrier_init(&all_ready, NULL, THREADS);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_create(&threads[i], NULL, ask_with_the_others, i % 2 ? parsed(DOCUMENT) : NULL) == 0);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_join(threads[i], NULL) == 0);
  check_small_digest(); /* the thread that started it has gone */
}

static void *ask_while_cancelled(void *parser) {
  pthread_cancel(pthread_self());
  Xoxa_GetDigestHex(parser);
  return parser;
}

static void test_cancelled_thread_starts_it(void) {
  pthread_t thread;
  void *parser;
  CHECK(pthread_create(&thread, NULL, ask_while_cancelled, parsed(DOCUMENT)) == 0);
  CHECK(pthread_join(thread, &parser) == 0 && parser != PTHREAD_CANCELED);
  check_and_free(parser, SHA256);
}

static Xoxa_Parser ended, begun;

static void finish_inherited_parsers(void) {
  check_and_free(ended, SHA256);
  CHECK(PARSE(begun, large + 200000));
  check_and_free(begun, LARGE_SHA256);
}

static void test_fork_before_the_start(void) {
  ended = parsed(DOCUMENT);
  begun = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_Parse(begun, large, 200000, 0));
  for (int worker = 0; worker < 3; worker++)
    IN_CHILD(finish_inherited_parsers);
  finish_inherited_parsers();
}

static void use_parent_result_only(void) {
  CHECK_EQUAL(Xoxa_GetDigestHex(ended), SHA256);
  CHECK_HOLDS(Xoxa_GetDigestError(parsed(DOCUMENT)), "call exec after fork");
}

static void test_fork_after_the_start(void) {
  check_small_digest();
  ended = parsed(DOCUMENT);
  IN_CHILD(use_parent_result_only);
}

static atomic_bool has_started;

static void *start_and_tell(void *unused) {
  check_small_digest();
  has_started = true;
  return unused;
}

static void test_fork_during_the_start(void) {
#ifdef __SANITIZE_ADDRESS__ /* whose malloc can hang in the child of a process with threads */
  return;
#endif
  pthread_t thread;
  int status;
  CHECK(pthread_create(&thread, NULL, start_and_tell, NULL) == 0);
  for (int children = 0; children < 30 && !has_started; children++) {
    if (fork() == 0) {
      alarm(60);
      Xoxa_Parser parser = parsed(DOCUMENT);
      if (Xoxa_GetDigestError(parser))
        CHECK_HOLDS(Xoxa_GetDigestError(parser), "call exec after fork");
      else
        CHECK_EQUAL(Xoxa_GetDigestHex(parser), SHA256);
      _exit(0);
    }
  }
  while (wait(&status) > 0)
    CHECK(status == 0);
  CHECK(pthread_join(thread, NULL) == 0);
}

int main(void) {
  static const size_t text_sizes[] = {5000, 100000, 300000, 1040000, 1 << 20, 3 << 20};
  large = large_document();
  IN_CHILD(test_nothing_starts_until_asked);
  for (size_t i = 0; i < sizeof text_sizes / sizeof *text_sizes; i++) {
    text_size = text_sizes[i];
    IN_CHILD(test_tape_waits_up_to_one_mebibyte);
  }
  IN_CHILD(test_another_parser_starts_it_meanwhile);
  IN_CHILD(test_waiting_tape_is_sealed);
  IN_CHILD(test_writer_does_not_wait);
  IN_CHILD(test_cancelled_thread_starts_it);
  IN_CHILD(test_fork_before_the_start);
  IN_CHILD(test_fork_after_the_start);
  for (int round = 0; round < 10; round++) {
    IN_CHILD(test_threads_start_it_at_once);
    IN_CHILD(test_fork_during_the_start);
  }
  free(large);
  return 0;
}
