/* The heap. Blocks are aligned to 16 bytes (to 8 if that is their size), and running out of memory ends the job. */
#ifndef TSC_MEMORY_H
#define TSC_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

void *tsc_alloc(int64_t size) __attribute__((malloc, returns_nonnull));

/* Leaves the pages of a large block untouched, so that they are first touched by the tasks that use them. */
void *tsc_alloc_zeroed(int64_t size) __attribute__((malloc, returns_nonnull));

/* The same, but a large block that has been used before is left for the caller to clear, as `is_zero` says. */
void *tsc_alloc_for_zeros(int64_t size, bool *is_zero) __attribute__((malloc, returns_nonnull));

/* tsc_alloc_zeroed for a table that is read at random, and so gains more from huge pages than from a staggered start. */
void *tsc_alloc_table(int64_t size) __attribute__((malloc, returns_nonnull));

/* `block` is null or from this locale's heap. */
void *tsc_realloc(void *block, int64_t size) __attribute__((returns_nonnull));

/* `block` is null, or a wide pointer from tsc_alloc on any locale. */
void tsc_free(void *block);

/* The same for a block that a larger one replaces. Little may fit its place, so a long one's pages are given back. */
void tsc_free_outgrown(void *block);

/* The bytes that a block holds; 0 if it is null or on another locale. */
int64_t tsc_block_size(const void *block);

/* Logs a block that is about to be freed; names the present; and tells whether `address` lay in a block logged since. */
void tsc_freed_note(const void *block);
uint64_t tsc_freed_stamp(void);
bool tsc_freed_since(uint64_t stamp, const void *address);

/* Bytes allocated and not freed on this locale. */
int64_t tsc_memory_used(void);
int64_t tsc_physical_memory(void);

/* Whether to take `size` bytes that would only make something quicker. */
bool tsc_memory_can_spare(int64_t size);

/* Leaves out of tsc_memory_used some bytes that the library keeps until the end. */
void tsc_memory_keep(int64_t bytes);

/* Lists every later block in the ledger, which then gives tsc_memory_used. */
void tsc_memory_track(int64_t threshold);

/* Makes growing past `bytes` an error. */
void tsc_memory_limit(int64_t bytes);

#endif
