/* What the tap's own files need from each other. */
#ifndef XOXA_TAP_PRIVATE_H
#define XOXA_TAP_PRIVATE_H

#include "tap.h"

/* Expat converts through a buffer of 1024 bytes and splits no character, so
 * only a slice this long can have a successor. */
enum { XOXA_FULL_SLICE = 1024 - 3 };

/* tap_content.c, tap_dtd.c and tap_default.c each fill their share of Expat's slots. */
void xoxa_install_content_handlers(xoxa_tap *tap);
void xoxa_install_dtd_handlers(xoxa_tap *tap);
void xoxa_install_default_handler(xoxa_tap *tap);

/* tap_dtd.c */
void xoxa_enter_internal_subset(xoxa_tap *tap);

/* tap_tags.c */
void xoxa_on_start_element(void *arg, const char *name, const char **attributes);
void xoxa_on_end_element(void *arg, const char *name);
void xoxa_on_start_namespace(void *arg, const char *prefix, const char *uri);
void xoxa_on_end_namespace(void *arg, const char *prefix);

/* tap_default.c */
/* Passes the current event to the user's default handler, as Expat does with
 * an event that has no handler. Reports whether there was anything to pass. */
bool xoxa_fall_through(xoxa_tap *tap);
/* Has Expat repeat the current event for the tap alone. Outside internal
 * entities this moves the position (note 5), so it must come after the user's
 * last look at the event. */
void xoxa_probe(xoxa_tap *tap);

/* tap_source.c */
/* The current event as it stands in the input. Inside an internal entity,
 * that is the reference to the outermost one. */
typedef struct {
  const char *bytes;
  size_t length;    /* in code units */
  size_t unit, low; /* a code unit's size, and where its low byte is */
} xoxa_source;

xoxa_source xoxa_current_source(const xoxa_tap *tap);
/* The i-th code unit if that is ASCII, and otherwise 0x80. */
char xoxa_source_at(xoxa_source source, size_t i);
bool xoxa_source_is_reference(xoxa_source source);
void xoxa_record_position(xoxa_tap *tap);
void xoxa_record_suspension(xoxa_tap *tap);

#define XOXA_RECORD(tap, kind, ...)                                                                                    \
  do {                                                                                                                 \
    const xoxa_field fields[] = {__VA_ARGS__};                                                                         \
    xoxa_tape_record(&(tap)->document->tape, kind, sizeof fields / sizeof *fields, fields);                            \
  } while (0)

#endif
