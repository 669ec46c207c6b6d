#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

#include "../cexport.h"
#include "launch.h"
#include "room.h"

const char xoxa_fork_message[] = "this process was forked after Xoxa's Go runtime had started, and the runtime does "
                                 "not survive that; call exec after fork, or fork before the first digest";

enum runtime_state { NOT_STARTED, STARTING, RUNNING, LOST_IN_FORK };
static _Atomic enum runtime_state state;
static pthread_mutex_t start_lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_memory_limited; /* as it was at the start */

static sigset_t host_signals; /* those that the Go runtime has no use for */
static _Thread_local sigset_t host_mask;
static _Thread_local int host_errno;

bool xoxa_is_go_running(void) { return state == RUNNING; }

bool xoxa_is_forked(void) { return state == LOST_IN_FORK; }

void xoxa_enter_go(void) {
  host_errno = errno;
  pthread_sigmask(SIG_BLOCK, &host_signals, &host_mask);
}

void xoxa_leave_go(void) {
  errno = host_errno;
  pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
}

void xoxa_release(uintptr_t *handle) {
  if (*handle && xoxa_is_go_running()) {
    xoxa_enter_go();
    xoxaGoRelease(*handle);
    xoxa_leave_go();
  }
  *handle = 0;
}

void xoxa_wait_as_host(sem_t *done) {
  pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
  while (sem_wait(done) != 0 && errno == EINTR)
    ;
  pthread_sigmask(SIG_BLOCK, &host_signals, NULL);
}

/* A start that is refused changes nothing, so a later call tries again. */
static const char *try_to_start(void) {
  state = STARTING;
  is_memory_limited = xoxa_is_memory_limited();
  const char *refusal = xoxa_check_room_to_start();
  if (!refusal && !xoxa_launch())
    refusal = "out of memory";
  state = refusal ? NOT_STARTED : RUNNING;
  return refusal;
}

/* Go's threads inherit the signal mask of the thread that starts them, so the
 * host's signals are blocked here. That, and turning cancellation off, also
 * keeps the thread from leaving with the lock held. */
static const char *start_once(void) {
  int cancellation;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
  xoxa_enter_go();
  pthread_mutex_lock(&start_lock);
  const char *refusal = state == NOT_STARTED ? try_to_start() : NULL;
  pthread_mutex_unlock(&start_lock);
  xoxa_leave_go();
  pthread_setcancelstate(cancellation, NULL);
  return refusal;
}

const char *xoxa_need_go(void) {
  if (xoxa_is_forked())
    return xoxa_fork_message;
  if (!xoxa_is_go_running())
    return start_once();
  if (!is_memory_limited)
    return NULL;
  int error = errno;
  const char *refusal = xoxa_check_room_to_work(); /* the host may have used up the rest since */
  errno = error;
  return refusal;
}

/* The parent never waits for the start in order to fork. A child that may have
 * half a runtime gives it up, and never takes the lock again. */
static void after_fork_in_child(void) {
  if (state == NOT_STARTED)
    pthread_mutex_init(&start_lock, NULL); /* another thread may just have taken it */
  else
    state = LOST_IN_FORK;
}

/* In a library that was linked without late_start.ld, the loader starts the
 * runtime between these two constructors. */
__attribute__((constructor(101))) static void before_other_constructors(void) {
  static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS};
  sigfillset(&host_signals);
  for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
    sigdelset(&host_signals, faults[i]);
  pthread_atfork(NULL, NULL, after_fork_in_child);
  if (!xoxa_starts_late()) {
    state = RUNNING;
    xoxa_enter_go();
  }
}

__attribute__((constructor)) static void after_go_constructor(void) {
  if (!xoxa_starts_late())
    xoxa_leave_go();
}
