#include "frame.h"

#include <unwind.h>

typedef struct {
  xoxa_frame wanted;
  bool found;
} frame_search;

static _Unwind_Reason_Code look_at_frame(struct _Unwind_Context *context, void *arg) {
  frame_search *search = arg;
  search->found =
      _Unwind_GetIP(context) == search->wanted.return_address && _Unwind_GetCFA(context) == search->wanted.base;
  return search->found ? _URC_END_OF_STACK : _URC_NO_REASON;
}

bool xoxa_is_on_stack(xoxa_frame frame) {
  frame_search search = {frame, false};
  _Unwind_Backtrace(look_at_frame, &search);
  return search.found;
}
