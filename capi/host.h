/* What it takes for the Go runtime to be a good guest in a C process. */
#ifndef XOXA_HOST_H
#define XOXA_HOST_H

#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

/* The Go runtime's threads do not survive fork(), so in a child no call may enter Go. */
bool xoxa_is_forked(void);
extern const char xoxa_fork_message[];

/* Every call into Go stands between these two. Go code runs on small stacks,
 * which a host's signal handler would overrun, so signals wait meanwhile.
 * Entering fails in a forked child. */
bool xoxa_enter_go(void);
void xoxa_leave_go(void);

/* Deletes a cgo.Handle, unless it is 0, and sets it to 0. */
void xoxa_release(uintptr_t *handle);

/* Waits, from Go, with the host's signals let through again. */
void xoxa_wait_as_host(sem_t *done);

/* A stack frame, as the unwinder knows it. */
typedef struct {
  uintptr_t return_address, base;
} xoxa_frame;

#define XOXA_THIS_FRAME ((xoxa_frame){(uintptr_t)__builtin_return_address(0), (uintptr_t)__builtin_dwarf_cfa()})

/* Whether the frame is among the caller's callers. If it is not, and has not
 * returned, then longjmp or an exception has left it. */
bool xoxa_is_on_stack(xoxa_frame frame);

#endif
