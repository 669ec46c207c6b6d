/* A Go library starts its runtime from .init_array, as soon as it is loaded.
 * This moves that entry to a section of its own, for launch.c to call later. */
SECTIONS {
  .go_init : {
    HIDDEN(xoxa_go_init_start = .);
    KEEP(*/go.o(.init_array))
    HIDDEN(xoxa_go_init_end = .);
  }
}
INSERT BEFORE .init_array;
