/* Starts the Go runtime by hand, in a process that has been running for a while. */
#ifndef XOXA_LAUNCH_H
#define XOXA_LAUNCH_H

#include <stdbool.h>

/* Whether the library was linked with late_start.ld. If not, the loader starts the runtime. */
bool xoxa_starts_late(void);

/* Starts the runtime, and waits until it is ready. Call it with the host's
 * signals blocked, and never again once it has succeeded. It fails only if
 * malloc does. */
bool xoxa_launch(void);

/* In main.go. It returns once all packages are initialized. */
void xoxaGoAwaitStart(bool opens_poller);

#endif
