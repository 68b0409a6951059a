/* The parts of arrays that do not depend on their element type, so that no program has to compile them. A `location`
 * is "file:line". Counts, positions and steps are in elements of `size` bytes. */
#ifndef TSC_ARRAYS_H
#define TSC_ARRAYS_H

#include <stdbool.h>
#include <stdint.h>

/* `a * b`, for the size of a domain. Halts on overflow. */
int64_t tsc_array_extent(int64_t a, int64_t b, const char *location);

/* Whether this locale could hold that many elements. */
bool tsc_array_fits(int64_t count, int64_t size);

/* Never null. A large block is first touched by as many tasks as a `forall` over it would use. Free with tsc_free. */
void *tsc_array_alloc(int64_t count, int64_t size, bool zeroed, const char *location);

/* Replaces a local block, or null, with one that holds its first `used` elements and then zeros. `hashed`: it is
 * part of a hash table. */
void *tsc_array_resize(void *block, int64_t used, int64_t capacity, int64_t size, bool hashed, const char *location);

/* memmove between local blocks. */
void tsc_array_move(void *to, int64_t to_position, const void *from, int64_t from_position, int64_t count,
                    int64_t size);

/* Copies a box of elements between wide pointers, in parallel if it is large and local. The boxes may overlap.
 * `layout` holds `rank` extents, then the destination's steps, then the source's. */
void tsc_array_copy(void *to, const void *from, int64_t rank, const int64_t *layout, int64_t size);

/* Failed checks. Dimensions count from 0. */
_Noreturn void tsc_array_bad_index(const char *location, int64_t rank, int64_t dimension, int64_t index, int64_t first,
                                   int64_t count, int64_t stride);
_Noreturn void tsc_array_bad_slice(const char *location, int64_t dimension, int64_t from, int64_t to, int64_t low,
                                   int64_t high);
_Noreturn void tsc_array_bad_shape(const char *location, const char *what, int64_t dimension, int64_t expected,
                                   int64_t actual);
_Noreturn void tsc_array_bad_dimension(const char *location, int64_t dimension, int64_t rank);

#endif
