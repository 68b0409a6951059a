/* Exercises the runtime through its C interface. stress.chpl chooses the case; one that fails ends the job. */
#include "comm/transport/messages.h"
#include "memory/memory.h"
#include "program/program.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define EXPECT(condition) ((condition) ? (void)0 : tsc_failf(NULL, "line %d: %s", __LINE__, #condition))

static _Atomic int64_t counter;
static tsc_sync gate;

static void spawn_and_join(int64_t count, tsc_body body) {
  tsc_group group = {0};
  for (int64_t i = 0; i < count; i++) tsc_spawn(&group, body, &i, sizeof i);
  tsc_group_join(&group, "stress:1");
}

static void add_one(void *arguments) {
  (void)arguments;
  counter++;
}

static void short_tasks(void) {
  for (int i = 0; i < 1000000; i++) tsc_spawn(NULL, add_one, NULL, 0);
  tsc_await_program_tasks();
  struct rusage usage;
  EXPECT(counter == 1000000 && getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_maxrss < 100000);
}

static void short_loops(void) {
  for (int i = 0; i < 100000; i++) spawn_and_join(2, add_one);
  EXPECT(counter == 200000 && tsc_task_count() == 1);
}

/* A thread that was descheduled may find that the end of its nap has passed. */
static void overdue_nap(void) {
  atomic_uint word = 0;
  const int64_t start = tsc_now();
  tsc_futex_wait(&word, 0, -TSC_MILLISECOND);
  EXPECT(tsc_now() - start < 60 * (int64_t)TSC_SECOND);
}

enum { BLOCKED = 20000 };

static void wait_at_gate(void *arguments) {
  (void)arguments;
  if (++counter == BLOCKED) tsc_sync_lock(&gate, TSC_SYNC_EMPTY, NULL);
  else tsc_sync_lock(&gate, TSC_SYNC_FULL, "stress:2");
  tsc_sync_unlock(&gate, true);
}

static void blocked_tasks(void) { spawn_and_join(BLOCKED, wait_at_gate); }

static int64_t slot;

static void produce_or_consume(void *arguments) {
  bool produces = *(int64_t *)arguments % 2;
  for (int64_t i = 1; i <= 2000; i++) {
    tsc_sync_lock(&gate, produces ? TSC_SYNC_EMPTY : TSC_SYNC_FULL, NULL);
    if (produces) slot = i;
    else counter += slot;
    tsc_sync_unlock(&gate, produces);
  }
}

static void handoffs(void) {
  spawn_and_join(16, produce_or_consume);
  EXPECT(counter == 8 * 2000 * 2001 / 2);
}

static void spin_for_all(void *arguments) {
  (void)arguments;
  for (counter++; counter < tsc_task_parallelism() + 2;) {}
}

static void wait_for_turn(void *arguments) {
  for (int64_t round = 0; counter != *(int64_t *)arguments; round++) tsc_task_backoff(round);
  tsc_task_sleep(1e-5);
  counter++;
}

static void spinning(void) {
  spawn_and_join(tsc_task_parallelism() + 2, spin_for_all);
  counter = 0;
  spawn_and_join(100, wait_for_turn);
}

static void count_leaves(void *arguments) {
  int depth = *(int *)arguments - 1;
  tsc_group group = {0};
  if (depth < 0) counter++;
  for (int i = 0; i < 2 && depth >= 0; i++) tsc_spawn(&group, count_leaves, &depth, sizeof depth);
  tsc_group_join(&group, NULL);
}

static void tree(void) {
  count_leaves(&(int){17});
  EXPECT(counter == 1 << 17);
}

static void churn(void *arguments) {
  static char *_Atomic shared[256];
  unsigned seed = (unsigned)*(int64_t *)arguments;
  for (int i = 0; i < 20000; i++) {
    int64_t size = 8 + rand_r(&seed) % (1 << rand_r(&seed) % 19);
    char *block = tsc_alloc_zeroed(size);
    EXPECT(block[0] == 0 && block[size - 1] == 0);
    block[size - 1] = 1;
    block = tsc_realloc(block, size + size / 3);
    EXPECT(block[size - 1] == 1);
    block[0] = 1;
    tsc_free(atomic_exchange(&shared[i % 256], block));
  }
  for (int i = 0; i < 256; i++) tsc_free(atomic_exchange(&shared[i], NULL));
}

static void heap(void) {
  int64_t before = tsc_memory_used();
  spawn_and_join(4, churn);
  EXPECT(tsc_memory_used() == before);
}

static void allocate(void *arguments) { *(void **)arguments = tsc_export(tsc_alloc_zeroed(*(int64_t *)arguments)); }

static void *allocate_on(int64_t locale, int64_t size) {
  union {
    int64_t size;
    void *block;
  } request = {size};
  tsc_on(locale, allocate, &request, sizeof request, sizeof request, NULL);
  return request.block;
}

static void transfers(void) {
  enum { ROWS = 300, COLUMNS = 500, SIZE = ROWS * COLUMNS * 8 };
  int64_t *source = tsc_alloc(SIZE), *result = tsc_alloc(SIZE);
  for (int i = 0; i < ROWS * COLUMNS; i++) source[i] = i;
  int64_t *first = allocate_on(1, SIZE), *second = allocate_on(tsc_locale_count - 1, SIZE);
  tsc_put(first, source, SIZE, NULL);
  /* Transposes between two other locales, and fetches the rows in reverse. */
  tsc_copy_strided(second, (int64_t[]){8, ROWS * 8}, first, (int64_t[]){COLUMNS * 8, 8}, (int64_t[]){ROWS, COLUMNS},
                   2, 8, NULL);
  tsc_copy_strided(result, (int64_t[]){ROWS * 8, 8}, second + (COLUMNS - 1) * ROWS, (int64_t[]){-ROWS * 8, 8},
                   (int64_t[]){COLUMNS, ROWS}, 2, 8, NULL);
  for (int i = 0; i < ROWS * COLUMNS; i++) EXPECT(result[i] == i % ROWS * COLUMNS + COLUMNS - 1 - i / ROWS);
  tsc_free(first);
  tsc_free(second);
}

static void huge_transfer(void) {
  int64_t size = ((int64_t)2 << 30) + 12345;
  char *near = tsc_alloc(size), *far = allocate_on(1, size), last = 0;
  near[size - 1] = 7;
  tsc_put(far, near, size, NULL);
  tsc_get(&last, far + size - 1, 1, NULL);
  EXPECT(last == 7);
  near[size - 1] = 0;
  tsc_get(near, far, size, NULL);
  EXPECT(near[size - 1] == 7);
}

static void update_home(void *arguments) {
  void *home = tsc_widen(0, (void *)&counter);
  for (int i = 0; i < 100; i++) tsc_atomic(TSC_ATOMIC_ADD, home, 8, 1, 0, "stress:3");
  for (int i = 0; i < 20000; i++) tsc_atomic_unordered(TSC_ATOMIC_ADD, *(void **)arguments, 8, 1, "stress:4");
  for (int i = 0; i < 20; i++) {
    int64_t value;
    tsc_sync_lock(tsc_widen(0, (void *)&gate), TSC_SYNC_ANY, NULL);
    tsc_get(&value, tsc_widen(0, &slot), 8, NULL);
    tsc_put(tsc_widen(0, &slot), &(int64_t){value + 1}, 8, NULL);
    tsc_sync_unlock(tsc_widen(0, (void *)&gate), false);
  }
}

static void remote_updates(void) {
  void *total = allocate_on(1, 8);
  tsc_on_all(update_home, &total, sizeof total);
  EXPECT(counter == 100 * tsc_locale_count && slot == 20 * tsc_locale_count);
  EXPECT((int64_t)tsc_atomic(TSC_ATOMIC_LOAD, total, 8, 0, 0, NULL) == 20000 * tsc_locale_count);
}

typedef struct {
  int64_t hops;
  char ballast[100000];
} token;

static char replicated[100000];

static void hop(void *arguments) {
  token *carried = arguments;
  EXPECT(carried->ballast[99999] == 5 && replicated[99999] == 6);
  tsc_atomic(TSC_ATOMIC_ADD, tsc_widen(0, (void *)&counter), 8, 1, 0, NULL);
  if (--carried->hops > 0) tsc_spawn_on((tsc_here + 1) % tsc_locale_count, NULL, hop, carried, sizeof *carried, NULL);
}

static void remote_tasks(void) {
  token first = {.hops = 30, .ballast[99999] = 5};
  replicated[99999] = 6;
  tsc_broadcast(replicated, sizeof replicated);
  tsc_group group = {0};
  tsc_group_enter(&group);
  hop(&first);
  tsc_group_leave(&group);
  tsc_group_join(&group, NULL);
  EXPECT(counter == 30);
  for (int i = 0; i < 20000; i++) tsc_spawn_on(1, &group, add_one, NULL, 0, NULL);
  tsc_group_join(&group, NULL);
  EXPECT(tsc_atomic(TSC_ATOMIC_LOAD, tsc_widen(1, (void *)&counter), 8, 0, 0, NULL) == 20000);
}

static int64_t next_number;

/* The pause lets the sender overflow this locale's inbox. */
static void take_numbered(const tsc_message *message) {
  int64_t number = *(const int64_t *)message->data;
  EXPECT(number == next_number++);
  if (number % 200 == 0) usleep(10000);
}

static void read_next_number(void *result) { *(int64_t *)result = next_number; }

static void ordered_messages(void) {
  int64_t sent = 0, handled = 0;
  for (; sent < 600; sent++) tsc_send(1, take_numbered, &sent, sizeof sent, replicated, sent % 3 ? tsc_tail_limit : 0);
  tsc_on(1, read_next_number, &handled, sizeof handled, sizeof handled, NULL);
  EXPECT(handled == sent);
}

static void ignore(const tsc_message *message) { (void)message; }

static void flood(void *arguments) {
  (void)arguments;
  for (int i = 0; i < 100; i++) tsc_send((tsc_here + 1) % tsc_locale_count, ignore, &i, sizeof i, replicated, tsc_tail_limit);
}

/* Leaves more messages under way than an inbox holds, for the end of the job to meet. */
static void unanswered_messages(void) {
  tsc_on_all(flood, NULL, 0);
  flood(NULL);
}

static void distributed(void) {
  ordered_messages();
  transfers();
  remote_updates();
  counter = 0;
  remote_tasks();
  unanswered_messages();
}

void run_case(const char *name) {
#define CASE(name) {#name, name}
  static const struct {
    const char *name;
    void (*run)(void);
  } cases[] = {CASE(short_tasks), CASE(short_loops), CASE(blocked_tasks), CASE(handoffs),     CASE(spinning),
               CASE(tree),        CASE(heap),        CASE(distributed),   CASE(huge_transfer), CASE(overdue_nap)};
  size_t i = 0;
  while (i < sizeof cases / sizeof *cases && strcmp(cases[i].name, name) != 0) i++;
  EXPECT(i < sizeof cases / sizeof *cases);
  cases[i].run();
}
