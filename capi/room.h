/* The Go runtime ends the process when the system refuses it memory or a thread.
 * So these ask the system first. Each returns what is lacking, or NULL. */
#ifndef XOXA_ROOM_H
#define XOXA_ROOM_H

#include <stdbool.h>

/* The stack of each of Go's threads. Expat needs it for deeply nested entities. */
enum { XOXA_STACK_SIZE = 8 << 20 };

/* Whether "ulimit -v" or "ulimit -d" is in force. */
bool xoxa_is_memory_limited(void);

const char *xoxa_check_room_to_start(void);
/* For a runtime that has started, and may need a larger heap or another thread. */
const char *xoxa_check_room_to_work(void);

#endif
