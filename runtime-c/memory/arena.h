/* The address range that holds this locale's heap, handed out in runs of spans. */
#ifndef TSC_ARENA_H
#define TSC_ARENA_H

#include <stdbool.h>
#include <stdint.h>

enum { TSC_SPAN_SHIFT = 16, TSC_SPAN = 1 << TSC_SPAN_SHIFT };

typedef struct {
  char *base;
  int64_t size;
  uint8_t *classes; /* by span: the size class of its blocks, or 0 in a large block */
} tsc_arena_layout;

extern tsc_arena_layout tsc_arena;

static inline int64_t tsc_span_of(const void *address) {
  return ((const char *)address - tsc_arena.base) >> TSC_SPAN_SHIFT;
}

/* `ulimit -v` in bytes, or INT64_MAX. */
int64_t tsc_address_limit(void);

/* The size of each of the heaps that a process maps, or 0 if `ulimit -v` would leave them less than the memory. */
int64_t tsc_arena_shared_size(int64_t heaps);

/* Whether no other process or network can reach the heap. */
bool tsc_arena_is_private(void);

/* Puts the heap in zeroed memory that others can reach. Only before the first allocation. `releasable`: the memory
 * is a shared file mapping, whose pages may be given back. */
void tsc_arena_adopt(void *base, int64_t size, bool releasable);

/* Returns null when there is no room. `is_zero` may be null; it learns whether the run is known to hold only zeros. */
char *tsc_arena_take(int64_t spans, bool zeroed, bool *is_zero);

/* The same for a zeroed run as long as some huge pages, which is placed so that it may get them. */
char *tsc_arena_take_pages(int64_t spans);

/* `address` is anywhere in the first span of a run. */
int64_t tsc_arena_run_length(const void *address);
void tsc_arena_give_back(const void *address);

/* Returns the pages of a run to the system, if it can. Only for one that is about to be given back. */
void tsc_arena_release_pages(const void *address);

#endif
