/* Allocating and copying the elements of arrays, and reporting failed checks. Large jobs are cut along their first
 * dimension into one task for each idle core, as a `forall` over the array would be. */
#include "arrays.h"

#include "comm/comm.h"
#include "memory/huge_pages.h"
#include "memory/memory.h"
#include "program/program.h"
#include "tasks/tasks.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { PARALLEL_TOUCH_BYTES = 2 << 20, PARALLEL_COPY_BYTES = 128 << 10, PAGE_BYTES = 4096 };

int64_t tsc_array_extent(int64_t a, int64_t b, const char *location) {
  int64_t product;
  if (__builtin_mul_overflow(a, b, &product)) tsc_fail(location, "halt reached - the array has too many elements");
  return product;
}

bool tsc_array_fits(int64_t count, int64_t size) {
  int64_t bytes;
  return !__builtin_mul_overflow(count, size, &bytes) && bytes <= tsc_physical_memory();
}

static int64_t bytes_for(int64_t count, int64_t size, const char *location) {
  int64_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes >> TSC_TAG_SHIFT != 0)
    tsc_failf(location, "out of memory allocating an array of %" PRId64 " elements of %" PRId64 " bytes", count, size);
  return bytes > 0 ? bytes : 1;
}

static int64_t tasks_for(int64_t pieces) {
  int64_t tasks = tsc_loop_tasks(INT64_MAX, 0, false, 1);
  return tasks < pieces ? tasks : pieces;
}

typedef struct {
  char *start, *end;
} span;

static void touch_pages(void *arguments) {
  const span *pages = arguments;
  for (volatile char *byte = pages->start; byte < pages->end; byte += PAGE_BYTES) *byte = 0;
}

static void clear_pages(void *arguments) {
  const span *pages = arguments;
  memset(pages->start, 0, (size_t)(pages->end - pages->start));
}

static void merge_pages(void *arguments) {
  const span *pages = arguments;
  tsc_huge_pages_merge(pages->start, pages->end);
}

/* Each core gets the part that it will have in a `forall`, in its memory or in its cache. */
static void prepare_in_parallel(tsc_body prepare, span whole, const char *location) {
  int64_t bytes = whole.end - whole.start, tasks = tasks_for(bytes / PAGE_BYTES);
  if (tasks <= 1) {
    prepare(&whole);
    return;
  }
  tsc_group group = {0};
  bool keeps_last = tsc_group_deal(&group, tasks);
  for (int64_t task = 0; task < tasks; task++) {
    bool is_last = task == tasks - 1;
    span pages = {whole.start + bytes / tasks * task, is_last ? whole.end : whole.start + bytes / tasks * (task + 1)};
    (keeps_last && is_last ? tsc_spawn_last : tsc_spawn)(&group, prepare, &pages, sizeof pages);
  }
  tsc_group_join(&group, location);
}

void *tsc_array_alloc(int64_t count, int64_t size, bool zeroed, const char *location) {
  int64_t bytes = bytes_for(count, size, location);
  if (bytes < PARALLEL_COPY_BYTES) return zeroed ? tsc_alloc_zeroed(bytes) : tsc_alloc(bytes);
  bool is_zero = false;
  char *block = zeroed ? tsc_alloc_for_zeros(bytes, &is_zero) : tsc_alloc(bytes);
  span whole = {block, block + bytes};
  if (bytes >= TSC_HUGE_PAGE / 4 && tsc_huge_pages_wanted(whole.start, whole.end))
    prepare_in_parallel(merge_pages, whole, location);
  if (zeroed && (!is_zero || bytes >= PARALLEL_TOUCH_BYTES))
    prepare_in_parallel(is_zero ? touch_pages : clear_pages, whole, location);
  return block;
}

void *tsc_array_resize(void *block, int64_t used, int64_t capacity, int64_t size, bool hashed, const char *location) {
  void *grown = (hashed ? tsc_alloc_table : tsc_alloc_zeroed)(bytes_for(capacity, size, location));
  if (used > 0) memcpy(grown, block, (size_t)(used * size));
  tsc_free_outgrown(block);
  return grown;
}

void tsc_array_move(void *to, int64_t to_position, const void *from, int64_t from_position, int64_t count,
                    int64_t size) {
  if (count > 0)
    memmove((char *)to + to_position * size, (const char *)from + from_position * size, (size_t)(count * size));
}

/* A box to copy, with steps in bytes. `count` stands in for counts[0], so that tasks can share the arrays. */
typedef struct {
  char *to;
  const char *from;
  int64_t count, rank, size;
  const int64_t *counts, *to_steps, *from_steps;
} box;

static inline void copy_spaced(const box *row, size_t size) {
  char *to = row->to;
  const char *from = row->from;
  int64_t count = row->count, to_step = row->to_steps[0], from_step = row->from_steps[0];
  for (int64_t k = 0; k < count; k++) memcpy(to + k * to_step, from + k * from_step, size);
}

static void copy_box(void *arguments) {
  const box *whole = arguments;
  if (whole->rank > 1) {
    box part = {whole->to,   whole->from,       whole->counts[1],    whole->rank - 1,
                whole->size, whole->counts + 1, whole->to_steps + 1, whole->from_steps + 1};
    for (int64_t k = 0; k < whole->count; k++) {
      part.to = whole->to + k * whole->to_steps[0];
      part.from = whole->from + k * whole->from_steps[0];
      copy_box(&part);
    }
  } else if (whole->to_steps[0] == whole->size && whole->from_steps[0] == whole->size) {
    memmove(whole->to, whole->from, (size_t)(whole->count * whole->size));
  } else if (whole->size == 8) {
    copy_spaced(whole, 8);
  } else if (whole->size == 4) {
    copy_spaced(whole, 4);
  } else {
    copy_spaced(whole, (size_t)whole->size);
  }
}

static void copy_local(box whole, int64_t bytes) {
  int64_t tasks = bytes < PARALLEL_COPY_BYTES ? 1 : tasks_for(whole.count);
  if (tasks <= 1) {
    copy_box(&whole);
    return;
  }
  tsc_group group = {0};
  bool keeps_last = tsc_group_deal(&group, tasks);
  for (int64_t task = 0; task < tasks; task++) {
    int64_t low = whole.count * task / tasks, high = whole.count * (task + 1) / tasks;
    box part = whole;
    part.to += low * whole.to_steps[0];
    part.from += low * whole.from_steps[0];
    part.count = high - low;
    (keeps_last && task == tasks - 1 ? tsc_spawn_last : tsc_spawn)(&group, copy_box, &part, sizeof part);
  }
  tsc_group_join(&group, NULL);
}

/* Whether the stretches of memory that the two boxes span have a byte in common. */
static bool may_overlap(const box *whole) {
  const char *to_low = whole->to, *to_high = whole->to, *from_low = whole->from, *from_high = whole->from;
  for (int64_t d = 0; d < whole->rank; d++) {
    int64_t to_reach = (whole->counts[d] - 1) * whole->to_steps[d];
    int64_t from_reach = (whole->counts[d] - 1) * whole->from_steps[d];
    *(to_reach < 0 ? &to_low : &to_high) += to_reach;
    *(from_reach < 0 ? &from_low : &from_high) += from_reach;
  }
  return to_low < from_high + whole->size && from_low < to_high + whole->size;
}

static void copy_through_buffer(box whole, int64_t bytes) {
  int64_t packed[whole.rank];
  packed[whole.rank - 1] = whole.size;
  for (int64_t d = whole.rank - 1; d > 0; d--) packed[d - 1] = packed[d] * whole.counts[d];
  char *buffer = tsc_alloc(bytes);
  box gather = whole, scatter = whole;
  gather.to = buffer;
  gather.to_steps = packed;
  scatter.from = buffer;
  scatter.from_steps = packed;
  copy_local(gather, bytes);
  copy_local(scatter, bytes);
  tsc_free(buffer);
}

void tsc_array_copy(void *to, const void *from, int64_t rank, const int64_t *layout, int64_t size) {
  int64_t counts[rank], to_steps[rank], from_steps[rank];
  int64_t kept = 0, bytes = size;
  // Dimensions of one index vanish, and a dimension that continues the one before it on both sides joins it.
  for (int64_t d = 0; d < rank; d++) {
    int64_t count = layout[d], to_step = layout[rank + d] * size, from_step = layout[2 * rank + d] * size;
    bytes *= count;
    if (count == 1 && (kept > 0 || d < rank - 1)) continue;
    bool joins = kept > 0 && to_steps[kept - 1] == count * to_step && from_steps[kept - 1] == count * from_step;
    if (joins) count *= counts[--kept];
    counts[kept] = count;
    to_steps[kept] = to_step;
    from_steps[kept++] = from_step;
  }
  if (bytes == 0) return;
  if (!tsc_is_local(to) || !tsc_is_local(from)) {
    tsc_copy_strided(to, to_steps, from, from_steps, counts, kept, size, NULL);
    return;
  }
  box whole = {tsc_address_of(to), tsc_address_of(from), counts[0], kept, size, counts, to_steps, from_steps};
  if (!may_overlap(&whole)) copy_local(whole, bytes);
  else if (kept == 1 && to_steps[0] == size && from_steps[0] == size) copy_box(&whole);
  else copy_through_buffer(whole, bytes);
}

void tsc_array_bad_index(const char *location, int64_t rank, int64_t dimension, int64_t index, int64_t first,
                         int64_t count, int64_t stride) {
  int64_t last = first + (count - 1) * stride;
  char bounds[96];
  int length = snprintf(bounds, sizeof bounds, "%" PRId64 "..%" PRId64, stride > 0 ? first : last,
                        stride > 0 ? last : first);
  if (stride != 1) snprintf(bounds + length, sizeof bounds - (size_t)length, " by %" PRId64, stride);
  if (rank == 1)
    tsc_failf(location, "halt reached - array index out of bounds\nnote: index was %" PRId64 " but array bounds are %s",
              index, bounds);
  tsc_failf(location,
            "halt reached - array index out of bounds\nnote: out of bounds in dimension %" PRId64
            " because index %" PRId64 " is not in %s",
            dimension, index, bounds);
}

void tsc_array_bad_slice(const char *location, int64_t dimension, int64_t from, int64_t to, int64_t low, int64_t high) {
  tsc_failf(location,
            "halt reached - array slice out of bounds\nnote: in dimension %" PRId64 " the slice is %" PRId64
            "..%" PRId64 " but array bounds are %" PRId64 "..%" PRId64,
            dimension, from, to, low, high);
}

void tsc_array_bad_shape(const char *location, const char *what, int64_t dimension, int64_t expected, int64_t actual) {
  tsc_failf(location, "halt reached - %s in dimension %" PRId64 ": %" PRId64 " vs. %" PRId64, what, dimension, expected,
            actual);
}

void tsc_array_bad_dimension(const char *location, int64_t dimension, int64_t rank) {
  tsc_failf(location, "halt reached - dim(%" PRId64 ") is out of bounds; must be 0..%" PRId64, dimension, rank - 1);
}
