#include "side.h"

#include "host.h"

static void refuse(xoxa_side *side, const char *reason) {
  if (!side->refusal)
    side->refusal = reason;
}

static void write_output(xoxa_side *side, xoxa_output output, xoxa_bytes *form) {
  size_t size = form->size;
  form->size = 0;
  if (size > 0 && !side->refusal && !output.write(output.data, form->bytes, size))
    refuse(side, "a writer failed");
}

/* Go only gathers the forms, so that no writer has a Go frame below it. */
static void write_outputs(xoxa_side *side) {
  side->writing = true;
  write_output(side, side->normal_form, &side->job.normal_form);
  write_output(side, side->esis, &side->job.esis);
  side->writing = false;
}

enum xoxa_drained xoxa_side_drain(xoxa_tape *tape) {
  xoxa_side *side = ((xoxa_document *)tape)->owner;
  if (side->writing)
    refuse(side, "a writer used the parser, or did not return");
  if (side->finished || side->refusal || !xoxa_enter_go())
    return XOXA_TAPE_UNWANTED;
  enum xoxa_drained drained = (enum xoxa_drained)xoxaGoConsume(&side->job, tape->reel.bytes, xoxa_tape_size(tape));
  xoxa_leave_go();
  write_outputs(side);
  return drained;
}

static void finish(xoxa_document *document, enum xoxa_outcome outcome) {
  xoxa_side *side = document->owner;
  xoxa_position at = document->ended_at;
  xoxa_ending ending = {(int)(side->refusal ? XOXA_ABORTED : outcome), (int)document->error, at.line, at.column,
                        at.offset};
  size_t size = outcome == XOXA_OPEN || side->writing ? 0 : xoxa_tape_size(&document->tape);
  side->finished = true;
  xoxa_tape_close(&document->tape);
  if (!xoxa_enter_go()) {
    refuse(side, xoxa_fork_message);
    return;
  }
  xoxaGoFinish(&side->job, document->tape.reel.bytes, size, &ending);
  xoxa_leave_go();
}

void xoxa_side_settle(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (side->finished || document->outcome == XOXA_OPEN)
    return;
  if (side->writing)
    refuse(side, "a writer used the parser, or did not return");
  finish(document, document->outcome);
  write_outputs(side);
}

void xoxa_side_abandon(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (!side->finished && side->job.state)
    finish(document, XOXA_OPEN);
}

void xoxa_side_clear(xoxa_side *side) {
  xoxa_release(&side->verifier);
  xoxa_release(&side->job.option);
  free(side->job.normal_form.bytes);
  free(side->job.esis.bytes);
  free(side->job.error);
  free(side->job.unread);
  xoxa_side cleared = {.all_encodings = side->all_encodings};
  memcpy(cleared.job.algorithm, side->job.algorithm, sizeof cleared.job.algorithm);
  *side = cleared;
}
