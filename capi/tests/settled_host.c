/* Go starts in a host that has already set up its signals, environment and descriptors. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "process.h"

static char *large;
static volatile sig_atomic_t handled;

/* It needs more than the alternate stack that Go gives a thread. */
static void on_signal(int number) {
  volatile char scratch[256 << 10];
  for (size_t i = 0; i < sizeof scratch; i += 64)
    scratch[i] = (char)number;
  handled++;
}

static void test_handlers_stay(void) {
  static const int numbers[] = {SIGUSR1, SIGTERM, SIGURG, SIGSEGV};
  enum { COUNT = sizeof numbers / sizeof *numbers };
  struct sigaction action;
  for (int i = 0; i < COUNT; i++)
    sigaction(numbers[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
  signal(SIGPIPE, SIG_IGN);
  check_and_free(parsed(large), LARGE_SHA256);
  for (int i = 0; i < COUNT; i++) {
    CHECK(sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler == on_signal);
    CHECK(!(action.sa_flags & SA_ONSTACK) && raise(numbers[i]) == 0);
  }
  CHECK(handled == COUNT && signal(SIGPIPE, SIG_DFL) == SIG_IGN);
}

static void test_masks(void) {
  sigset_t mask;
  sigemptyset(&mask);
  sigaddset(&mask, SIGUSR2);
  sigprocmask(SIG_SETMASK, &mask, NULL);
  unsigned long long own = status_number("/proc/self/status", "SigBlk: %llx");
  Xoxa_Parser parser = parsed(DOCUMENT);
  errno = EDOM;
  CHECK(Xoxa_GetDigestHex(parser) && errno == EDOM);
  CHECK(status_number("/proc/self/status", "SigBlk: %llx") == own);

  unsigned long long wanted = 1 << (SIGTERM - 1) | 1 << (SIGUSR1 - 1) | 1 << (SIGPIPE - 1) | 1 << (SIGURG - 1);
  size_t blocking = 0;
  glob_t threads;
  CHECK(glob("/proc/self/task/*/status", 0, NULL, &threads) == 0 && threads.gl_pathc > 1);
  for (size_t i = 0; i < threads.gl_pathc; i++)
    blocking += (status_number(threads.gl_pathv[i], "SigBlk: %llx") & wanted) == wanted;
  CHECK(blocking == threads.gl_pathc - 1);
}

static void crash_after_the_start(void (*handler)(int), int flags) {
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  sigaction(SIGSEGV, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL);
  check_small_digest();
  *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 0;
}

static void exit_with_42(int number) { _exit(number == SIGSEGV ? 42 : 1); }
static void do_nothing(int number) { (void)number; }
static void crash_into_handler(void) { crash_after_the_start(exit_with_42, SA_ONSTACK); }
static void crash_into_one_shot_handler(void) { crash_after_the_start(do_nothing, SA_ONSTACK | SA_RESETHAND); }
static void crash_without_handler(void) { crash_after_the_start(SIG_DFL, 0); }

static void test_faults_stay_the_hosts(void) {
  int status = status_of_child(crash_into_handler);
  CHECK(WIFEXITED(status) && WEXITSTATUS(status) == 42);
  status = status_of_child(crash_into_one_shot_handler);
  CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
  status = status_of_child(crash_without_handler);
  CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
}

static void test_cleared_environment(void) {
  clearenv();
  check_small_digest();
  CHECK(!getenv("GODEBUG"));
}

static void test_changed_environment(void) {
  Xoxa_Error error;
  setenv("PATH", "/no/gpg/here", 1);
  setenv("GODEBUG", "madvdontneed=1", 1);
  CHECK(!Xoxa_GPGKeyringCreate(&error) && strstr(error.message, "gpg"));
  CHECK_EQUAL(getenv("GODEBUG"), "madvdontneed=1");
}

static void test_closed_standard_descriptors(void) {
  Xoxa_Digest digest;
  int log = dup(STDERR_FILENO), still_closed = 0;
  for (int descriptor = 0; descriptor <= 2; descriptor++)
    close(descriptor);
  int status = Xoxa_DigestFile("testdata/vectors/paper-figure.xml", NULL, &digest, NULL);
  for (int descriptor = 0; descriptor <= 2; descriptor++) {
    still_closed += fcntl(descriptor, F_GETFD) == -1;
    dup2(log, descriptor);
  }
  CHECK(status && still_closed == 3);
  check_and_free(parsed(large), LARGE_SHA256);
}

static void test_limit_on_open_files_stays(void) {
  struct rlimit limit;
  CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0);
  limit.rlim_cur = 100;
  CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0);
  check_small_digest();
  CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur == 100);
}

static void test_no_descriptor_left(void) {
  CHECK(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 0}) == 0);
  check_small_digest();
}

int main(void) {
  large = large_document();
  IN_CHILD(test_handlers_stay);
  IN_CHILD(test_masks);
  test_faults_stay_the_hosts();
  IN_CHILD(test_cleared_environment);
  IN_CHILD(test_changed_environment);
  IN_CHILD(test_closed_standard_descriptors);
  IN_CHILD(test_limit_on_open_files_stays);
  IN_CHILD(test_no_descriptor_left);
  free(large);
  return 0;
}
