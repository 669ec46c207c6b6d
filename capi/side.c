#include "side.h"

#include "host.h"

static const char writer_misused[] = "a writer used the parser, or did not return";

void xoxa_side_refuse(xoxa_side *side, const char *reason) {
  if (!side->refusal)
    side->refusal = reason;
}

void xoxa_side_choose_detail(xoxa_document *document) {
  const xoxa_side *side = document->owner;
  document->detail = 0;
  if (side->job.form || side->job.wants_esis || side->verifier)
    document->detail |= XOXA_VERBATIM;
  if (side->job.form || side->verifies_strictly)
    document->detail |= XOXA_LOCATE_EXPANDED;
}

static void write_output(xoxa_side *side, xoxa_output output, xoxa_bytes *form) {
  size_t size = form->size;
  form->size = 0;
  if (size > 0 && !side->refusal && !output.write(output.data, form->bytes, size))
    xoxa_side_refuse(side, "a writer failed");
}

/* Go only gathers the forms. The writers are called from here, so that they may use longjmp or throw. */
static void write_outputs(xoxa_side *side) {
  side->writing = true;
  write_output(side, side->normal_form, &side->job.normal_form);
  write_output(side, side->esis, &side->job.esis);
  side->writing = false;
}

/* A tape waits while reading it would start Go for a result that nobody has
 * asked for. Once Go runs, nothing waits, so a result outlasts a fork. */
static bool may_wait(const xoxa_side *side) {
  return !xoxa_is_go_running() && !side->normal_form.write && !side->esis.write;
}

/* Gets Go ready for one more tape, or refuses the digest. */
static bool prepare_go(xoxa_side *side) {
  if (!side->refusal)
    side->refusal = xoxa_need_go();
  return !side->refusal;
}

enum xoxa_drained xoxa_side_drain(xoxa_tape *tape) {
  xoxa_side *side = ((xoxa_document *)tape)->owner;
  if (side->writing)
    xoxa_side_refuse(side, writer_misused);
  if (side->finished || side->refusal)
    return XOXA_TAPE_UNWANTED;
  if (may_wait(side) && xoxa_tape_can_wait(tape))
    return XOXA_TAPE_LEFT;
  if (!prepare_go(side))
    return XOXA_TAPE_UNWANTED;
  xoxa_enter_go();
  enum xoxa_drained drained = (enum xoxa_drained)xoxaGoConsume(&side->job, tape->reel.bytes, xoxa_tape_size(tape));
  xoxa_leave_go();
  write_outputs(side);
  return drained;
}

/* Keeps what the tape holds now as the last tape, whatever the host does with its parsers afterwards. */
static void seal(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (document->tape.closed)
    return;
  side->last_tape_size = xoxa_tape_size(&document->tape);
  xoxa_tape_close(&document->tape);
}

/* Gives Go the first size bytes of the tape as the last, and has it end the job. */
static void finish_in_go(xoxa_document *document, size_t size, enum xoxa_outcome outcome) {
  xoxa_side *side = document->owner;
  xoxa_position at = document->ended_at;
  xoxa_ending ending = {(int)outcome, (int)document->error, at.line, at.column, at.offset};
  xoxa_enter_go();
  xoxaGoFinish(&side->job, document->tape.reel.bytes, size, &ending);
  xoxa_leave_go();
}

void xoxa_side_settle(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (side->finished || document->outcome == XOXA_OPEN)
    return;
  side->finished = true;
  seal(document);
  if (side->writing)
    xoxa_side_refuse(side, writer_misused);
  if (prepare_go(side))
    finish_in_go(document, side->last_tape_size, document->outcome);
  else if (side->job.state && xoxa_is_go_running())
    finish_in_go(document, 0, XOXA_ABORTED);
  write_outputs(side);
}

void xoxa_side_after_parsing(xoxa_document *document) {
  if (document->outcome == XOXA_OPEN)
    return;
  if (may_wait(document->owner))
    seal(document);
  else
    xoxa_side_settle(document);
}

void xoxa_side_abandon(xoxa_document *document) {
  xoxa_side *side = document->owner;
  if (side->finished || !side->job.state)
    return;
  side->finished = true;
  xoxa_tape_close(&document->tape);
  if (xoxa_is_go_running())
    finish_in_go(document, 0, XOXA_OPEN);
  else
    xoxa_side_refuse(side, xoxa_fork_message);
}

void xoxa_side_clear(xoxa_side *side) {
  xoxa_release(&side->verifier);
  xoxa_release(&side->job.option);
  free(side->job.normal_form.bytes);
  free(side->job.esis.bytes);
  free(side->job.error);
  free(side->job.unread);
  xoxa_side cleared = {.job.form = side->job.form, .all_encodings = side->all_encodings};
  memcpy(cleared.job.algorithm, side->job.algorithm, sizeof cleared.job.algorithm);
  *side = cleared;
}
