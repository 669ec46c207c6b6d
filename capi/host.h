/* The way into Go. The runtime starts only when it is first needed, and keeps out of the host's way. */
#ifndef XOXA_HOST_H
#define XOXA_HOST_H

#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

/* Call this before giving Go new work. It starts the runtime if need be, from
 * any thread, and returns NULL, or why Go cannot do the work now. */
const char *xoxa_need_go(void);

/* Whether the runtime has started, and in this very process. */
bool xoxa_is_go_running(void);

/* Whether this process was forked during or after the start. Go's threads are
 * gone then, and no call may enter Go again. */
bool xoxa_is_forked(void);
extern const char xoxa_fork_message[];

/* Every call into Go stands between these two, and the runtime must be running.
 * Go code runs on small stacks, which a host's signal handler would overrun, so
 * the host's signals wait meanwhile. */
void xoxa_enter_go(void);
void xoxa_leave_go(void);

/* Deletes a cgo.Handle, unless it is 0, and sets it to 0. */
void xoxa_release(uintptr_t *handle);

/* Go calls this to wait for long work, so that the host's signals get through meanwhile. */
void xoxa_wait_as_host(sem_t *done);

#endif
