/* The inside of the tasking layer, for its own files and for communication. */
#ifndef TSC_SCHEDULER_H
#define TSC_SCHEDULER_H

#include "tasks/fiber.h"
#include "tasks/tasks.h"

/* What a task hands down to the tasks and `on` bodies that it starts. */
typedef struct {
  tsc_group *enclosing; /* wide, and valid on every locale; null outside any `sync` statement */
  int64_t id;           /* 0 until someone asks */
  bool serial;
} tsc_task_context;

typedef struct tsc_task {
  tsc_body body;
  tsc_group *group; /* wide; null if nothing joins it */
  tsc_task_context context;
  int16_t region;          /* 0, or 1 more than the number of its sublocale */
  bool in_dealt_loop;      /* so the workers are taken, and a loop inside it is not dealt */
  bool self_counted;       /* it, not its parent, takes it off the count of running tasks */
  bool may_cache;
  int8_t uncached_reads;
  bool carries;            /* its results may go back with `visit` */
  struct tsc_task *next;   /* in the shared queue */
  tsc_fiber *fiber;        /* once it has been suspended */
  struct tsc_batch *batch; /* its unordered updates */
  struct tsc_cache *cache; /* comm/cache.h */
  struct tsc_visit *visit; /* comm/visits.h */
  void (*epilogue)(struct tsc_visit *visit);
  _Alignas(16) char arguments[];
} tsc_task;

/* Every line of a stolen task crosses between two cores and back. */
_Static_assert(sizeof(tsc_task) + 32 <= (size_t)2 * TSC_CACHE_LINE, "a simple loop's task fits in two cache lines");

/* scheduler.c */

/* `core_sharers` is how many locales share this one's processors, itself included. */
void tsc_scheduler_start(int64_t core_sharers);
int64_t tsc_core_sharers(void);

/* Makes the calling thread the first worker, and runs `first` on it if there is one. */
_Noreturn void tsc_scheduler_run(tsc_task *first);

/* Null on a thread that is running no fiber. Only a function that has not yet blocked may read it directly. */
extern _Thread_local tsc_fiber *tsc_running;

tsc_fiber *tsc_current_fiber(void);
static inline tsc_task *tsc_current_task(void) { return tsc_current_fiber()->task; }

/* Queues a task: from a task, which may be made to wait for room; or from anywhere. */
void tsc_schedule_child(tsc_task *task);
void tsc_schedule(tsc_task *task);

/* The newest unstarted task of this worker, if it belongs to `group`. */
tsc_task *tsc_take_child(const tsc_group *group);

/* Blocks the calling task until tsc_wake, which may come first. Calls pair off one to one. */
void tsc_block(const char *waiting_for, const char *location);
void tsc_wake(tsc_fiber *fiber);

/* Spins for a short while if the worker has nothing better to do. Returns whether `done` became true. */
bool tsc_spin_until(bool (*done)(void *), void *argument);

/* tasks.c */

tsc_task *tsc_task_create(tsc_body body, const void *arguments, int64_t size);

/* Runs a task on the current fiber, frees it, and tells its group. */
void tsc_task_run(tsc_task *task);

void tsc_count_running_tasks(int64_t change);

/* Counts a task that is about to start in `group` or, if that is null, in the innermost `sync` statement. Returns the
 * group that it joined. */
tsc_group *tsc_group_add(tsc_group *group);

/* Counts a task's end. `group` is wide. */
void tsc_group_remove(tsc_group *group);

/* The group that the calling task's `begin`s belong to, wide. */
tsc_group *tsc_group_of_begins(void);

/* monitor.c */

void tsc_monitor_start(void);
bool tsc_timers_pending(void);

/* placement.c */

/* Gives this locale's position among those that share its processors. */
void tsc_set_core_share(int64_t position);

/* topology/cores.c */

/* Whether that many threads are more than the processors that really exist for them. */
bool tsc_outnumber_cores(int64_t threads);

/* The number of workers for a locale that shares its cores with `sharers` locales, itself included. */
int64_t tsc_worker_count(int64_t sharers);

/* The most that its control groups leave time for, unless the user has chosen the number. */
int64_t tsc_worker_quota(int64_t sharers);

/* The lowest processor that this process may use. Locales that agree on it are taken to share their cores. */
int tsc_first_processor(void);

#endif
