/* musl-gcc is a wrapper around a compiler for glibc, and links that compiler's
 * unwinder, which frame.c uses. From glibc 2.35 on, that unwinder finds a
 * library's tables with _dl_find_object. musl has no such function, so here is one. */
#define _GNU_SOURCE
#include <stdint.h>

#if defined(__linux__) && !defined(__GLIBC__) && (defined(__x86_64__) || defined(__aarch64__))
#include <link.h>

/* The start of glibc's struct dl_find_object on these processors. The unwinder reads only eh_frame. */
typedef struct {
  unsigned long long flags;
  void *map_start, *map_end, *link_map, *eh_frame;
} found_object;

typedef struct {
  uintptr_t address;
  found_object *result;
} object_search;

static int look_at_object(struct dl_phdr_info *object, size_t size, void *arg) {
  object_search *search = arg;
  uintptr_t eh_frame = 0;
  int holds_address = 0;
  (void)size;
  for (int i = 0; i < object->dlpi_phnum; i++) {
    uintptr_t start = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr;
    if (object->dlpi_phdr[i].p_type == PT_GNU_EH_FRAME)
      eh_frame = start;
    if (object->dlpi_phdr[i].p_type == PT_LOAD && search->address - start < object->dlpi_phdr[i].p_memsz)
      holds_address = 1;
  }
  if (holds_address)
    *search->result = (found_object){.eh_frame = (void *)eh_frame};
  return holds_address;
}

int _dl_find_object(void *address, found_object *result) {
  object_search search = {(uintptr_t)address, result};
  return dl_iterate_phdr(look_at_object, &search) ? 0 : -1;
}
#endif
