/* The routines of the runtime that write or free existing memory, as a transaction calls them. After a conflict they do
 * nothing, and their results are not used. compiler/passes/tasks/transaction-calls.ts lists them. */
#include "arrays.h"
#include "comm/comm.h"
#include "tasks/tasks.h"
#include "text/text.h"
#include "transactions/transactions.h"

#include <stddef.h>

void tsc_tx_copy(tsc_tx *tx, void *to, const void *from, int64_t size, const char *location) {
  if (tsc_tx_read(tx, from, size) && tsc_tx_write(tx, to, size)) tsc_copy(to, from, size, location);
}

/* A transaction that is undone could not move back, so it stays in the sublocale where it began. */
int64_t tsc_tx_sublocale_enter(tsc_tx *tx, int64_t region) {
  (void)tx;
  (void)region;
  return tsc_sublocale();
}

void tsc_tx_text_put(tsc_tx *tx, void *block, int64_t position, const void *text, int64_t size) {
  if (tsc_tx_write(tx, (char *)block + position, size + 1)) tsc_text_put(block, position, text, size);
}

void tsc_tx_array_move(tsc_tx *tx, void *to, int64_t to_position, const void *from, int64_t from_position,
                       int64_t count, int64_t size) {
  tsc_tx_copy(tx, (char *)to + to_position * size, (const char *)from + from_position * size, count * size, NULL);
}

void *tsc_tx_array_resize(tsc_tx *tx, void *block, int64_t used, int64_t capacity, int64_t size, bool hashed,
                          const char *location) {
  if (!tsc_tx_read(tx, block, used * size)) return NULL;
  void *grown = tsc_array_resize(NULL, 0, capacity, size, hashed, location);
  tsc_array_move(grown, 0, block, 0, used, size);
  tsc_tx_allocated(tx, grown);
  tsc_tx_free(tx, block);
  return grown;
}
