#include "room.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define MIB ((size_t)1 << 20)

/* Go starts about five threads, and a few more while it works on two processors. */
enum { THREADS = 8 };

/* Go reserves this much for the tables of its heap, and the heap's first part. */
static const size_t reserved_by_go = sizeof(void *) == 8 ? 1200 * MIB : 600 * MIB;
/* The heap grows by this much at a time. */
static const size_t heap_step = 64 * MIB;
#ifdef __GLIBC__
static const size_t reserved_by_malloc = 64 * MIB; /* for each thread */
#else
static const size_t reserved_by_malloc = 0;
#endif

static bool has_limit(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool xoxa_is_memory_limited(void) { return has_limit(RLIMIT_AS) || has_limit(RLIMIT_DATA); }

static bool can_map(size_t size, int protection) {
  void *block = mmap(NULL, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return block != MAP_FAILED && munmap(block, size) == 0;
}

static const char *check_memory(size_t reserved, size_t writable) {
  if (!can_map(reserved, PROT_NONE))
    return "the address space is too small for Xoxa's Go runtime, which reserves about 2 GB; raise ulimit -v";
  if (!can_map(writable, PROT_READ | PROT_WRITE))
    return "there is too little memory for Xoxa's Go runtime; raise ulimit -d, if it is set";
  return NULL;
}

static void *wait_at(void *gate) {
  pthread_mutex_lock(gate);
  pthread_mutex_unlock(gate);
  return NULL;
}

/* Limits on threads come from many places, so the only sure test is to start some. */
static bool can_start_threads(void) {
  pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
  pthread_t threads[THREADS];
  pthread_attr_t attributes;
  int started = 0;
  pthread_attr_init(&attributes);
  pthread_mutex_lock(&gate);
  while (started < THREADS && pthread_create(&threads[started], &attributes, wait_at, &gate) == 0)
    started++;
  pthread_mutex_unlock(&gate);
  for (int i = 0; i < started; i++)
    pthread_join(threads[i], NULL);
  pthread_attr_destroy(&attributes);
  return started == THREADS;
}

const char *xoxa_check_room_to_start(void) {
  size_t stacks = THREADS * (size_t)XOXA_STACK_SIZE;
  const char *lack =
      check_memory(reserved_by_go + stacks + THREADS * reserved_by_malloc + 2 * heap_step, stacks + 2 * heap_step);
  if (!lack && !can_start_threads())
    lack = "the system does not allow the threads that Xoxa's Go runtime needs; raise ulimit -u, if it is set";
  return lack;
}

const char *xoxa_check_room_to_work(void) {
  return check_memory(heap_step + XOXA_STACK_SIZE + reserved_by_malloc, heap_step);
}
