#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <unwind.h>

#include "../cexport.h"

const char xoxa_fork_message[] = "this process is the child of a fork(), which Xoxa's Go runtime does not survive; "
                                 "call exec after fork, or load libxoxa with dlopen only in the child";

static bool forked;
static sigset_t host_signals; /* those that the Go runtime has no use for */

static _Thread_local sigset_t host_mask;
static _Thread_local int host_errno;

static void note_fork(void) { forked = true; }

bool xoxa_is_forked(void) { return forked; }

bool xoxa_enter_go(void) {
  if (forked)
    return false;
  host_errno = errno;
  pthread_sigmask(SIG_BLOCK, &host_signals, &host_mask);
  return true;
}

void xoxa_leave_go(void) {
  errno = host_errno;
  pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
}

void xoxa_release(uintptr_t *handle) {
  if (*handle && xoxa_enter_go()) {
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

/* The Go runtime starts between these two constructors, and all its threads
 * keep the signal mask that it finds. So a host's signals never go to them. */
__attribute__((constructor(101))) static void before_runtime_starts(void) {
  static const int runtime_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS, SIGURG};
  sigfillset(&host_signals);
  for (size_t i = 0; i < sizeof runtime_signals / sizeof *runtime_signals; i++)
    sigdelset(&host_signals, runtime_signals[i]);
  pthread_atfork(NULL, NULL, note_fork);
  xoxa_enter_go();
}

__attribute__((constructor)) static void after_runtime_starts(void) { xoxa_leave_go(); }

typedef struct {
  xoxa_frame wanted;
  bool found;
} frame_search;

static _Unwind_Reason_Code look_at_frame(struct _Unwind_Context *context, void *arg) {
  frame_search *search = arg;
  search->found =
      _Unwind_GetIP(context) == search->wanted.return_address && _Unwind_GetCFA(context) == search->wanted.base;
  return search->found ? _URC_NORMAL_STOP : _URC_NO_REASON;
}

bool xoxa_is_on_stack(xoxa_frame frame) {
  frame_search search = {frame, false};
  _Unwind_Backtrace(look_at_frame, &search);
  return search.found;
}
