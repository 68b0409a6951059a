/* The heap is one reservation of address space. One range makes a block's size a table lookup, and lets the other
 * locales of a host map the whole heap. Free runs are kept in address order, merged, and reused first-fit. Their
 * pages stay with the process unless the run is very long, so a loop that makes a temporary array faults once. */
#include "memory/arena.h"

#include "memory/huge_pages.h"
#include "memory/memory.h"
#include "support.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

enum { HUGE_PAGE = TSC_HUGE_PAGE, RELEASED_SPANS = (256 << 20) / TSC_SPAN };

/* A huge page that is partly used takes all its memory. So the start of the heap, where that would be a large share of
 * the whole, has them only inside a block. */
enum { THRIFTY_PAGES = 8, THRIFTY_BYTES = THRIFTY_PAGES * HUGE_PAGE };

typedef struct {
  int64_t first, length;
} run;

tsc_arena_layout tsc_arena;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint32_t *lengths; /* by first span of a run in use */
static bool *written;     /* by span: it may hold something other than zeros */
static run *free_runs;
static int64_t free_count, free_capacity;
static int64_t spans_in_use, span_limit;
static int release_advice; /* 0 when pages cannot be given back */
static bool is_huge[THRIFTY_PAGES];

static struct sysinfo system_information(void) {
  struct sysinfo information;
  tsc_check(sysinfo(&information) == 0, "find the size of memory");
  return information;
}

int64_t tsc_physical_memory(void) {
  struct sysinfo information = system_information();
  return (int64_t)information.totalram * information.mem_unit;
}

static int64_t memory_and_swap(void) {
  struct sysinfo information = system_information();
  return (int64_t)(information.totalram + information.totalswap) * information.mem_unit;
}

int64_t tsc_address_limit(void) {
  struct rlimit limit;
  tsc_check(getrlimit(RLIMIT_AS, &limit) == 0, "read the limit on address space");
  return limit.rlim_cur < INT64_MAX ? (int64_t)limit.rlim_cur : INT64_MAX;
}

/* Twice the memory leaves room for fragmentation. */
static int64_t heap_size(int64_t heaps) {
  return tsc_round_up(tsc_min(2 * memory_and_swap(), tsc_address_limit() / 2 / heaps), HUGE_PAGE);
}

int64_t tsc_arena_shared_size(int64_t heaps) { return heap_size(heaps) >= memory_and_swap() ? heap_size(heaps) : 0; }

bool tsc_arena_is_private(void) { return release_advice == MADV_DONTNEED; }

static void *reserve(int64_t size) {
  return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

static void insert_run(int64_t position, run added) {
  if (free_count == free_capacity) {
    free_capacity = 2 * free_capacity + 16;
    free_runs = tsc_resize(free_runs, free_capacity * sizeof(run));
  }
  memmove(free_runs + position + 1, free_runs + position, (free_count++ - position) * sizeof(run));
  free_runs[position] = added;
}

static void remove_run(int64_t position) {
  memmove(free_runs + position, free_runs + position + 1, (--free_count - position) * sizeof(run));
}

void tsc_arena_adopt(void *base, int64_t size, bool releasable) {
  int64_t spans = size / TSC_SPAN;
  lengths = reserve(spans * (sizeof *lengths + sizeof *written + sizeof *tsc_arena.classes));
  tsc_check(lengths != MAP_FAILED, "reserve the heap's tables");
  written = (bool *)(lengths + spans);
  tsc_arena = (tsc_arena_layout){base, spans * TSC_SPAN, (uint8_t *)(written + spans)};
  span_limit = memory_and_swap() / TSC_SPAN;
  release_advice = releasable ? MADV_REMOVE : 0;
  insert_run(0, (run){0, spans});
  if (releasable) tsc_huge_pages_serve(base, size);
  if (size > THRIFTY_BYTES) (void)madvise((char *)base + THRIFTY_BYTES, size - THRIFTY_BYTES, MADV_HUGEPAGE); /* a hint */
}

static void advise_huge_pages(int64_t first, int64_t spans) {
  int64_t end = tsc_min((first + spans) * TSC_SPAN / HUGE_PAGE, THRIFTY_PAGES);
  for (int64_t page = tsc_round_up(first * TSC_SPAN, HUGE_PAGE) / HUGE_PAGE; page < end; page++) {
    if (!is_huge[page]) (void)madvise(tsc_arena.base + page * HUGE_PAGE, HUGE_PAGE, MADV_HUGEPAGE); /* a hint */
    is_huge[page] = true;
  }
}

static void reserve_private_heap(void) {
  int64_t size = heap_size(1);
  void *base;
  while ((base = reserve(size + HUGE_PAGE)) == MAP_FAILED && size > 8 * HUGE_PAGE) size /= 2;
  tsc_check(base != MAP_FAILED, "reserve the heap");
  tsc_arena_adopt((void *)tsc_round_up((intptr_t)base, HUGE_PAGE), size, false);
  release_advice = MADV_DONTNEED;
}

/* Makes the start of a free run a run of its own, if that puts the rest on a huge page that it would not otherwise get. */
static bool skip_to_huge_page(int64_t position, int64_t spans) {
  const run whole = free_runs[position];
  int64_t first = tsc_round_up(whole.first, HUGE_PAGE / TSC_SPAN), skipped = first - whole.first;
  if (skipped == 0 || first > THRIFTY_BYTES / TSC_SPAN || whole.length - skipped < spans) return false;
  free_runs[position].length = skipped;
  insert_run(position + 1, (run){first, whole.length - skipped});
  return true;
}

/* Returns the first span, or -1. */
static int64_t claim(int64_t spans, bool aligned) {
  if (spans > span_limit - spans_in_use) return -1;
  for (int64_t i = 0; i < free_count; i++) {
    if (free_runs[i].length < spans) continue;
    if (aligned && skip_to_huge_page(i, spans)) i++;
    run *candidate = &free_runs[i];
    int64_t first = candidate->first;
    candidate->first += spans;
    candidate->length -= spans;
    if (candidate->length == 0) remove_run(i);
    spans_in_use += spans;
    return first;
  }
  return -1;
}

static char *take(int64_t spans, bool aligned, bool zeroed, bool *is_zero) {
  pthread_mutex_lock(&lock);
  if (!tsc_arena.base) reserve_private_heap();
  int64_t first = claim(spans, aligned);
  if (first >= 0) advise_huge_pages(first, spans);
  pthread_mutex_unlock(&lock);
  if (first < 0) return NULL;
  lengths[first] = (uint32_t)spans;
  if (is_zero) *is_zero = zeroed || !memchr(written + first, true, spans);
  for (int64_t span = first; span < first + spans; span++) {
    if (zeroed && written[span]) memset(tsc_arena.base + span * TSC_SPAN, 0, TSC_SPAN);
    written[span] = true;
  }
  return tsc_arena.base + first * TSC_SPAN;
}

char *tsc_arena_take(int64_t spans, bool zeroed, bool *is_zero) { return take(spans, false, zeroed, is_zero); }
char *tsc_arena_take_pages(int64_t spans) { return take(spans, true, true, NULL); }

int64_t tsc_arena_run_length(const void *address) { return lengths[tsc_span_of(address)]; }

static void merge_with_next(int64_t position) {
  if (position < 0 || position + 1 >= free_count) return;
  run *lower = &free_runs[position];
  if (lower->first + lower->length != lower[1].first) return;
  lower->length += lower[1].length;
  remove_run(position + 1);
}

void tsc_arena_release_pages(const void *address) {
  int64_t first = tsc_span_of(address), length = tsc_arena_run_length(address);
  char *start = tsc_arena.base + first * TSC_SPAN;
  if (!release_advice || madvise(start, length * TSC_SPAN, release_advice) != 0) return;
  memset(written + first, false, length);
  tsc_huge_pages_forget(start, start + length * TSC_SPAN);
}

void tsc_arena_give_back(const void *address) {
  run freed = {tsc_span_of(address), tsc_arena_run_length(address)};
  if (freed.length >= RELEASED_SPANS) tsc_arena_release_pages(address);
  lengths[freed.first] = 0;

  pthread_mutex_lock(&lock);
  int64_t low = 0, high = free_count;
  while (low < high) {
    int64_t middle = (low + high) / 2;
    if (free_runs[middle].first < freed.first) low = middle + 1;
    else high = middle;
  }
  insert_run(low, freed);
  merge_with_next(low);
  merge_with_next(low - 1);
  spans_in_use -= freed.length;
  pthread_mutex_unlock(&lock);
}
