#define _GNU_SOURCE
#include "launch.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <unistd.h>

#include "room.h"

/* late_start.ld defines these two. They are NULL in a library that was linked without it. */
typedef void (*constructor)(int argc, char **argv, char **environment);
extern const constructor xoxa_go_init_start[] __attribute__((weak, visibility("hidden")));
extern const constructor xoxa_go_init_end[] __attribute__((weak, visibility("hidden")));

bool xoxa_starts_late(void) { return (uintptr_t)xoxa_go_init_start != (uintptr_t)xoxa_go_init_end; }

/* ---- What Go reads at its start ---- */

/* Without these, Go would take SIGURG to interrupt its own code, and would keep
 * reading a descriptor that the host may close, to follow a container's quota. */
#define GO_SETTINGS "asyncpreemptoff=1,updatemaxprocs=0"

static const unsigned long auxiliary_keys[] = {AT_PAGESZ, AT_SECURE, AT_HWCAP, AT_HWCAP2, AT_SYSINFO_EHDR};
enum { AUXILIARY_KEYS = sizeof auxiliary_keys / sizeof *auxiliary_keys };

static void put_auxiliary_vector(unsigned long *next) {
  /* The kernel's own random bytes would be the same in all children of one server. */
  static unsigned char seed[16];
  for (int i = 0; i < AUXILIARY_KEYS; i++) {
    *next++ = auxiliary_keys[i];
    *next++ = getauxval(auxiliary_keys[i]);
  }
  if (getentropy(seed, sizeof seed) == 0) {
    *next++ = AT_RANDOM;
    *next++ = (uintptr_t)seed;
  }
  *next = AT_NULL;
}

/* Go expects one block, laid out as the kernel does it for a new program: the
 * arguments, NULL, the environment, NULL, and the auxiliary vector. The host may
 * have changed or moved the original, so this builds another, with the strings
 * at its end. Where a variable is set twice, Go takes the first. */
static char **new_start_block(void) {
  const char *host_settings = getenv("GODEBUG");
  if (!host_settings)
    host_settings = "";
  size_t variables = 0, text_size = sizeof "GODEBUG=," GO_SETTINGS + strlen(host_settings);
  for (; environ && environ[variables]; variables++) /* clearenv leaves NULL */
    text_size += strlen(environ[variables]) + 1;
  size_t words = 2 + (2 + variables + 1) + 2 * (AUXILIARY_KEYS + 2);
  char **block = calloc(1, words * sizeof *block + text_size);
  if (!block)
    return NULL;

  char **next = block, *text = (char *)(block + words);
  *next++ = "libxoxa";
  *next++ = NULL;
  *next++ = text;
  text += sprintf(text, "GODEBUG=%s," GO_SETTINGS, host_settings) + 1;
  if (xoxa_is_memory_limited())
    *next++ = "GOMAXPROCS=2"; /* room.c has counted only that many threads */
  for (size_t i = 0; i < variables; i++) {
    *next++ = text;
    text = stpcpy(text, environ[i]) + 1;
  }
  *next++ = NULL;
  put_auxiliary_vector((unsigned long *)next);
  return block;
}

/* ---- What Go asks of the C library ----
 *
 * The linker's --wrap sends this library's calls of two functions here. */

int __real_sigaction(int number, const struct sigaction *action, struct sigaction *old) __attribute__((weak));
int __real_pthread_attr_init(pthread_attr_t *attributes) __attribute__((weak));

static _Thread_local bool is_launching;

/* Go wants to install five handlers, and to add SA_ONSTACK to all of the host's.
 * That flag would move them to a small stack of Go's. */
static bool may_go_change(int number) {
  enum { FIRST_REAL_TIME_SIGNAL = 34 };
  /* Go's threads never block these, so a handler could otherwise run on a goroutine's stack. */
  if (number == SIGCHLD || number == SIGPROF || number == FIRST_REAL_TIME_SIGNAL)
    return true;
  if (number != SIGSEGV && number != SIGBUS && number != SIGFPE)
    return false;
  /* Go's handler calls the host's for a fault that is not Go's. It does so on
   * the alternate stack, and without resetting it, which must suit the host's. */
  struct sigaction host;
  __real_sigaction(number, NULL, &host);
  return host.sa_handler == SIG_DFL || (host.sa_flags & (SA_ONSTACK | SA_RESETHAND)) == SA_ONSTACK;
}

int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  if (action && is_launching && !may_go_change(number))
    action = NULL;
  return __real_sigaction(number, action, old);
}

/* The default size of a stack is 128 KiB with musl, and whatever "ulimit -s" says with glibc. */
int __wrap_pthread_attr_init(pthread_attr_t *attributes) {
  int error = __real_pthread_attr_init(attributes);
  return error ? error : pthread_attr_setstacksize(attributes, XOXA_STACK_SIZE);
}

/* ---- The host's descriptors ---- */

/* A daemon may have closed 0, 1 or 2, and may later put its log there. So the
 * descriptors that Go keeps must not get those numbers. This fills the gaps, and
 * returns a bit for each. Reading or writing such a filler fails as before. */
static unsigned fill_standard_descriptors(void) {
  unsigned filled = 0;
  int filler;
  while ((filler = open("/", O_PATH | O_CLOEXEC)) >= 0 && filler <= STDERR_FILENO)
    filled |= 1u << filler;
  if (filler >= 0)
    close(filler);
  return filled;
}

static void close_fillers(unsigned filled) {
  for (int filler = 0; filler <= STDERR_FILENO; filler++)
    if ((filled & 1u << filler) && (fcntl(filler, F_GETFL) & O_PATH)) /* unless another thread has replaced it */
      close(filler);
}

/* Go raises the soft limit on open files to just below the hard one, which breaks a host that uses select(). */
static void restore_file_limit(struct rlimit before) {
  struct rlimit now;
  if (getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_max == before.rlim_max && now.rlim_cur == now.rlim_max - 1)
    setrlimit(RLIMIT_NOFILE, &before);
}

bool xoxa_launch(void) {
  static char **block; /* Go points into it for as long as the process lives */
  block = new_start_block();
  if (!block)
    return false;
  struct rlimit file_limit = {0, 0};
  getrlimit(RLIMIT_NOFILE, &file_limit);
  unsigned filled = fill_standard_descriptors();

  is_launching = true;
  for (const constructor *entry = xoxa_go_init_start; entry != xoxa_go_init_end; entry++)
    (*entry)(1, block, block + 2);
  is_launching = false;
  xoxaGoAwaitStart(filled != 0);

  close_fillers(filled);
  restore_file_limit(file_limit);
  return true;
}
