/* For the tests that need a process in which Go has not started yet. */
#include <sys/wait.h>
#include <unistd.h>
#include <xoxa.h>

#include "check.h"

#define IN_CHILD(test) CHECK(status_of_child(test) == 0)

/* Runs a test in a child, and returns its status. A child that hangs is killed. */
static inline int status_of_child(void (*test)(void)) {
  int status;
  pid_t child = fork();
  if (child == 0) {
    alarm(120);
    test();
    _exit(0);
  }
  CHECK(waitpid(child, &status, 0) == child);
  return status;
}

/* Reads a number from a status file of /proc. The format is like "Threads: %llu". */
static inline unsigned long long status_number(const char *path, const char *format) {
  char line[256];
  unsigned long long number = 0;
  int found = 0;
  FILE *status = fopen(path, "r");
  while (status && !found && fgets(line, sizeof line, status))
    found = sscanf(line, format, &number) == 1;
  CHECK(found);
  fclose(status);
  return number;
}

static inline int thread_count(void) { return (int)status_number("/proc/self/status", "Threads: %llu"); }

static inline size_t address_space(void) { return status_number("/proc/self/status", "VmSize: %llu") << 10; }

/* Returns a parser that has parsed the document, and has not been asked for its digest. */
static inline Xoxa_Parser parsed(const char *document) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(PARSE(parser, document));
  return parser;
}

static inline void check_and_free(Xoxa_Parser parser, const char *digest) {
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), digest);
  Xoxa_ParserFree(parser);
}

static inline void check_small_digest(void) { check_and_free(parsed(DOCUMENT), SHA256); }
