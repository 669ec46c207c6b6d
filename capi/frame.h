/* Tells a call that is still running from one that longjmp or an exception has left. */
#ifndef XOXA_FRAME_H
#define XOXA_FRAME_H

#include <stdbool.h>
#include <stdint.h>

/* A stack frame, as the unwinder knows it. */
typedef struct {
  uintptr_t return_address, base;
} xoxa_frame;

#define XOXA_THIS_FRAME ((xoxa_frame){(uintptr_t)__builtin_return_address(0), (uintptr_t)__builtin_dwarf_cfa()})

/* Whether the frame is among the caller's callers. If it is not, and has not
 * returned, then longjmp or an exception has left it. */
bool xoxa_is_on_stack(xoxa_frame frame);

#endif
