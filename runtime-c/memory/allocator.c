/* Small blocks have no header. They are cut from slabs of one size class, and each thread keeps a free list for each
 * class, so allocating is a pop and freeing is a table lookup and a push. Lists move between threads in whole
 * batches, through a depot. A large block is a run of the arena's spans. */
#include "memory/memory.h"

#include "comm/transport/messages.h"
#include "memory/arena.h"
#include "memory/huge_pages.h"
#include "memory/ledger.h"
#include "memory/lists.h"
#include "memory/ordering.h"
#include "program/program.h"
#include "support.h"

#include <inttypes.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { SMALL_LIMIT = 32768, SLAB_SPANS = 4, BATCH_BYTES = 16384, FIRST_BATCH_BYTES = 1024 };

typedef tsc_free_block block;
typedef tsc_free_list free_list;

enum { MOST_SPARES = 64, MANY_BATCHES = 48 };

typedef struct cache {
  const free_list *lists;
  /* Full batches. Those that went through the depot would come back to another core, whose cache lacks them. */
  block *spares[TSC_CLASSES][MOST_SPARES];
  int32_t spare_counts[TSC_CLASSES];
  /* The batches in the thread's latest run of allocations, and those that it has freed since. */
  int64_t taken_batches[TSC_CLASSES], freed_batches[TSC_CLASSES];
  struct cache *next;
  bool registered;
} cache;

typedef struct {
  _Alignas(TSC_CACHE_LINE) tsc_spinlock lock;
  block **batches;
  int64_t count, capacity;
  char *uncut, *slab_end;
  char *low, *high; /* every slab lies between */
  int64_t blocks_out; /* in use or in some thread's cache */
} depot;

_Thread_local free_list tsc_free_lists[TSC_CLASSES];
static _Thread_local cache own;
static cache *_Atomic caches;
static depot depots[TSC_CLASSES];
static _Atomic int64_t large_bytes, kept_bytes;
static int64_t byte_limit; /* 0 for none */
static atomic_uint large_count;

_Atomic uint64_t tsc_tiny_bound = TSC_TINY_LIMIT + 1;

static inline bool is_tracking(void) { return atomic_load_explicit(&tsc_tiny_bound, memory_order_relaxed) == 0; }
static inline bool uses_lists(int64_t size) { return (uint64_t)size <= SMALL_LIMIT && !is_tracking(); }

static inline int class_of(uint64_t size) {
  if (TSC_LIKELY(size <= TSC_TINY_LIMIT)) return tsc_tiny_class(size);
  int power = 63 - __builtin_clzll(size - 1);
  return TSC_TINY_CLASSES + 4 * (power - 8) + (int)(((size - 1) >> (power - 2)) & 3);
}

static int64_t size_of(int class) {
  if (class < TSC_TINY_CLASSES) return class == 1 ? 8 : 16 * (class - 1);
  int step = class - TSC_TINY_CLASSES;
  return (int64_t)(5 + step % 4) << (6 + step / 4);
}

static int32_t batch_of(int class) { return (int32_t)tsc_max(2, BATCH_BYTES / size_of(class)); }

static _Noreturn void out_of_memory(int64_t size) {
  tsc_failf(NULL, "out of memory allocating %" PRIu64 " bytes", (uint64_t)size);
}

/* Memory checkers see only the C library's heap. When it is chosen the free lists stay empty, so that only the slow
 * paths need to ask. */
static bool uses_system_heap(void) {
  static _Atomic int choice = -1;
  if (choice < 0) choice = tsc_bool_setting("TSCHPL_SYSTEM_HEAP", false);
  return choice;
}

static void *checked(void *start, int64_t size) {
  if (!start) out_of_memory(size);
  return start;
}

void tsc_memory_keep(int64_t bytes) { kept_bytes += bytes; }
void tsc_memory_limit(int64_t bytes) { byte_limit = bytes; }

void tsc_memory_track(int64_t threshold) {
  tsc_ledger_open(threshold);
  kept_bytes = 0;
  tsc_tiny_bound = 0;
}

/* Only the slow paths check, so small blocks may overshoot by a batch. */
static void check_limit(int64_t size) {
  if (byte_limit == 0 || tsc_memory_used() + size <= byte_limit) return;
  int64_t limit = byte_limit;
  byte_limit = 0; /* ending the job may allocate */
  tsc_failf(NULL, "out of memory: %" PRId64 " more bytes would exceed --memMax=%" PRId64, size, limit);
}

bool tsc_memory_can_spare(int64_t size) {
  enum { NEGLIGIBLE = 16 << 20, SHARE_OF_MACHINE = 16 };
  if (size <= SMALL_LIMIT) return true;
  if (byte_limit > 0 && size > (byte_limit - tsc_memory_used()) / 4) return false;
  return size <= NEGLIGIBLE || size <= tsc_physical_memory() / SHARE_OF_MACHINE;
}

static void open_list(int class) {
  tsc_free_lists[class].batch = batch_of(class);
  if (own.registered) return;
  own.registered = true;
  own.lists = tsc_free_lists;
  own.next = atomic_load(&caches);
  while (!atomic_compare_exchange_weak(&caches, &own.next, &own)) {}
}

static block *link_blocks(char *start, int64_t size, int64_t count) {
  for (int64_t i = 0; i < count; i++)
    ((block *)(start + i * size))->next = i + 1 < count ? (block *)(start + (i + 1) * size) : NULL;
  return (block *)start;
}

/* Linking blocks touches their pages, and many classes serve only a few, so the first batch of each is short. */
static block *take_batch(int class, int32_t *length) {
  depot *source = &depots[class];
  int64_t size = size_of(class);
  tsc_spin_lock(&source->lock);
  int64_t count = source->uncut ? batch_of(class) : tsc_max(1, FIRST_BATCH_BYTES / size);
  *length = (int32_t)count;
  source->blocks_out += count;
  if (source->count > 0) {
    block *batch = source->batches[--source->count];
    tsc_spin_unlock(&source->lock);
    return batch;
  }
  if (source->slab_end - source->uncut < size * count) {
    char *slab = tsc_arena_take(SLAB_SPANS, false, NULL);
    if (!slab) {
      tsc_spin_unlock(&source->lock);
      out_of_memory(size);
    }
    memset(tsc_arena.classes + tsc_span_of(slab), class, SLAB_SPANS);
    source->uncut = slab;
    source->slab_end = slab + (size_t)SLAB_SPANS * TSC_SPAN;
    if (!source->low || slab < source->low) source->low = slab;
    if (source->slab_end > source->high) source->high = source->slab_end;
  }
  char *start = source->uncut;
  source->uncut += size * count;
  tsc_spin_unlock(&source->lock);
  return link_blocks(start, size, count);
}

static void return_batch(int class, block *batch) {
  depot *target = &depots[class];
  tsc_spin_lock(&target->lock);
  if (target->count == target->capacity) {
    target->capacity = 2 * target->capacity + 16;
    target->batches = tsc_resize(target->batches, target->capacity * sizeof(block *));
  }
  target->batches[target->count++] = batch;
  target->blocks_out -= batch_of(class);
  tsc_spin_unlock(&target->lock);
}

/* After many frees in a row, sorts the batches that will be taken next: no more than were freed, which pays for it. */
static void restore_order(int class, int64_t freed) {
  enum { MOST_BATCHES = 512 };
  block *batches[MOST_BATCHES];
  depot *source = &depots[class];
  int64_t kept = tsc_min(own.spare_counts[class], freed);
  block **spares = own.spares[class] + own.spare_counts[class] - kept;
  tsc_spin_lock(&source->lock);
  int64_t shared = tsc_min(source->count, tsc_min(freed, MOST_BATCHES) - kept), count = shared + kept;
  block **top = shared > 0 ? source->batches + source->count - shared : batches;
  memmove(batches, top, shared * sizeof(block *));
  memcpy(batches + shared, spares, kept * sizeof(block *));
  if (count > 0 && tsc_batches_are_shuffled(batches, count))
    tsc_order_batches(batches, count, batch_of(class), source->low, source->high);
  memmove(top, batches, shared * sizeof(block *));
  tsc_spin_unlock(&source->lock);
  memcpy(spares, batches + shared, kept * sizeof(block *));
}

static __attribute__((noinline)) void *refill(int class, int64_t size) {
  if (uses_system_heap()) return checked(malloc(size), size);
  free_list *list = &tsc_free_lists[class];
  if (!list->batch) open_list(class);
  check_limit(size_of(class));
  if (class < TSC_TINY_CLASSES && own.freed_batches[class] >= MANY_BATCHES)
    restore_order(class, own.freed_batches[class]);
  own.taken_batches[class] = own.freed_batches[class] > 0 ? 1 : own.taken_batches[class] + 1;
  own.freed_batches[class] = 0;
  int32_t length = list->batch;
  block *batch =
      own.spare_counts[class] > 0 ? own.spares[class][--own.spare_counts[class]] : take_batch(class, &length);
  list->first = batch->next;
  list->count = length - 1;
  return batch;
}

static __attribute__((noinline)) void overflow(int class, block *freed) {
  free_list *list = &tsc_free_lists[class];
  if (!list->batch) open_list(class);
  /* A thread that frees what others allocated keeps no more than it is likely to need. */
  int64_t wanted = class < TSC_TINY_CLASSES ? tsc_min(own.taken_batches[class] + 1, MOST_SPARES) : 1;
  bool has_room = own.spare_counts[class] < wanted;
  if (list->first && has_room) own.spares[class][own.spare_counts[class]++] = list->first;
  else if (list->first) return_batch(class, list->first);
  own.freed_batches[class]++;
  freed->next = NULL;
  list->first = freed;
  list->count = 1;
}

static void *allocate_large(int64_t size, bool zeroed, bool *is_zero) {
  if (size < 0 || size > INT64_MAX / 2) out_of_memory(size);
  if (uses_system_heap()) return checked(zeroed ? calloc(1, size) : malloc(size), size);
  check_limit(size);
  /* Arrays that all began on a span boundary would compete for the same cache sets. */
  int64_t stagger = atomic_fetch_add(&large_count, 1) % 8 * 9 * TSC_CACHE_LINE;
  int64_t bytes = tsc_round_up(size + stagger, TSC_SPAN);
  char *start = tsc_arena_take(bytes / TSC_SPAN, zeroed, is_zero);
  if (!start) out_of_memory(size);
  large_bytes += bytes;
  return start + stagger;
}

/* A small block that is tracked comes from the C library, so that freeing it takes a slow path too. */
static __attribute__((noinline)) void *allocate_unlisted(int64_t size, bool zeroed) {
  if (!is_tracking()) return allocate_large(size, zeroed, NULL);
  bool is_small = (uint64_t)size <= SMALL_LIMIT;
  if (is_small) check_limit(size);
  void *start = is_small ? checked(calloc(1, tsc_max(size, 1)), size) : allocate_large(size, zeroed, NULL);
  tsc_ledger_add(start, size);
  return start;
}

__attribute__((noinline)) void *tsc_alloc_slowly(int64_t size) {
  if (!uses_lists(size)) return allocate_unlisted(size, false);
  int class = class_of(size);
  free_list *list = &tsc_free_lists[class];
  return list->first ? tsc_list_pop(list) : refill(class, size);
}

void *tsc_alloc(int64_t size) { return tsc_alloc_inline(size); }

void *tsc_alloc_zeroed(int64_t size) {
  return uses_lists(size) ? memset(tsc_alloc(size), 0, size) : allocate_unlisted(size, true);
}

void *tsc_alloc_for_zeros(int64_t size, bool *is_zero) {
  *is_zero = true;
  return size <= SMALL_LIMIT || is_tracking() || uses_system_heap() ? tsc_alloc_zeroed(size)
                                                                    : allocate_large(size, false, is_zero);
}

void *tsc_alloc_table(int64_t size) {
  if (size <= 0 || size % TSC_HUGE_PAGE != 0 || is_tracking() || uses_system_heap()) return tsc_alloc_zeroed(size);
  check_limit(size);
  char *start = checked(tsc_arena_take_pages(size / TSC_SPAN), size);
  large_bytes += size;
  return start;
}

static __attribute__((noinline)) void free_large(void *start) {
  int64_t spans = tsc_arena_run_length(start);
  if (spans == 0) tsc_fail(NULL, "memory was freed twice");
  if (is_tracking()) tsc_ledger_remove(start);
  large_bytes -= spans * TSC_SPAN;
  tsc_arena_give_back(start);
}

static void handle_free(const tsc_message *message) { tsc_free(*(void *const *)message->data); }

static __attribute__((noinline)) void free_outside_heap(void *wide) {
  if (!wide) return;
  void *address = tsc_address_of(wide);
  if (address == wide && is_tracking()) tsc_ledger_remove(address);
  if (address == wide) free(address); /* it is tracked, the system's heap is in use, or a string adopted it from C */
  else if (tsc_is_local(wide)) tsc_free(address);
  else tsc_send(tsc_locale_of(wide), handle_free, &address, sizeof address, NULL, 0);
}

void tsc_free(void *wide) {
  uintptr_t offset = (uintptr_t)wide - (uintptr_t)tsc_arena.base;
  if (!TSC_LIKELY(offset < (uintptr_t)tsc_arena.size)) {
    free_outside_heap(wide);
    return;
  }
  int class = tsc_arena.classes[offset >> TSC_SPAN_SHIFT];
  free_list *list = &tsc_free_lists[class];
  block *freed = wide;
  if (TSC_LIKELY(list->count < list->batch)) {
    freed->next = list->first;
    list->first = freed;
    list->count++;
  } else if (class == 0) free_large(freed);
  else overflow(class, freed);
}

static int64_t usable_size(const char *start) {
  int64_t span = tsc_span_of(start);
  if (tsc_arena.classes[span]) return size_of(tsc_arena.classes[span]);
  return tsc_arena.base + (span + tsc_arena_run_length(start)) * TSC_SPAN - start;
}

int64_t tsc_block_size(const void *block) {
  if ((uintptr_t)block - (uintptr_t)tsc_arena.base < (uintptr_t)tsc_arena.size) return usable_size(block);
  return block && tsc_address_of((void *)block) == block ? (int64_t)malloc_usable_size((void *)block) : 0;
}

/* Pages that are given back must be faulted in again, so a program that keeps growing new blocks soon keeps the shorter. */
static bool is_worth_releasing(int64_t size) {
  enum { SHORT_BYTES = 128 << 10, LONG_BYTES = 4 << 20, ALLOWANCE = 16 << 20 };
  static _Atomic int64_t released;
  return size >= LONG_BYTES || (size >= SHORT_BYTES && atomic_fetch_add(&released, size) < ALLOWANCE);
}

void tsc_free_outgrown(void *wide) {
  if ((uintptr_t)wide - (uintptr_t)tsc_arena.base < (uintptr_t)tsc_arena.size && is_worth_releasing(usable_size(wide)))
    tsc_arena_release_pages(wide);
  tsc_free(wide);
}

static void *reallocate_outside_heap(void *start, int64_t size) {
  if (!is_tracking()) return checked(realloc(start, tsc_max(size, 1)), size);
  tsc_ledger_remove(start);
  check_limit(size);
  void *moved = checked(realloc(start, tsc_max(size, 1)), size);
  tsc_ledger_add(moved, size);
  return moved;
}

void *tsc_realloc(void *wide, int64_t size) {
  void *start = tsc_address_of(wide);
  if (!start) return tsc_alloc(size);
  if ((uintptr_t)start - (uintptr_t)tsc_arena.base >= (uintptr_t)tsc_arena.size)
    return reallocate_outside_heap(start, size);
  int64_t usable = usable_size(start);
  if (size <= usable && size >= usable / 2 && !is_tracking()) return start;
  void *moved = memcpy(tsc_alloc(size), start, tsc_min(size, usable));
  tsc_free(start);
  return moved;
}

/* Exact only while no other thread allocates. */
int64_t tsc_memory_used(void) {
  if (is_tracking()) return tsc_ledger_bytes() - kept_bytes;
  int64_t bytes = large_bytes - kept_bytes;
  for (int class = 1; class < TSC_CLASSES; class++) {
    int64_t blocks = depots[class].blocks_out;
    for (cache *each = caches; each; each = each->next)
      blocks -= each->lists[class].count + each->spare_counts[class] * batch_of(class);
    bytes += blocks * size_of(class);
  }
  return bytes;
}
