/* Starting and joining tasks. A group counts its unfinished tasks, wherever they run. A joining task first runs those
 * of its children that no one has stolen, so a short parallel loop involves no context switch. */
#include "tasks/tasks.h"

#include "comm/transport/messages.h"
#include "comm/visits.h"
#include "comm/waves.h"
#include "memory/memory.h"
#include "program/program.h"
#include "tasks/placement.h"

#include <string.h>

/* Added to a group's count once its joiner blocks. */
static const int64_t JOINER_BLOCKED = (int64_t)1 << 62;

/* On locale 0: the tasks begun outside any `sync` statement. */
static tsc_group program_tasks;

/* The children of a `coforall` are added and removed by their parent, and the first takes the parent's place. So the
 * count never lags behind a join, and a loop of `forall`s keeps this line in one core's cache. */
static struct {
  _Alignas(TSC_CACHE_LINE) _Atomic int64_t count;
} running;

void tsc_count_running_tasks(int64_t change) {
  if (change) atomic_fetch_add_explicit(&running.count, change, memory_order_relaxed);
}

int64_t tsc_task_count(void) { return tsc_max(1, running.count); }

int64_t tsc_loop_tasks(int64_t size, int64_t wanted, bool ignore_running, int64_t granularity) {
  const tsc_task *task = tsc_current_task();
  if (task->context.serial) return 1;
  int64_t tasks = wanted > 0 ? wanted : tsc_task_parallelism();
  if (!ignore_running) tasks -= tsc_task_count() - 1;
  if (task->region && wanted <= 0) tasks = tsc_min(tasks, tsc_sublocale_workers(task->region));
  if (size >= 0) tasks = tsc_min(tasks, granularity > 1 ? size / granularity : size);
  return tsc_max(1, tasks);
}

/* gcc would clear the whole with a string instruction, which is slow to start. */
static inline void initialize_task(tsc_task *task, tsc_body body) {
  memset(task, 0, TSC_CACHE_LINE);
  memset((char *)task + TSC_CACHE_LINE, 0, sizeof *task - TSC_CACHE_LINE);
  task->body = body;
}

tsc_task *tsc_task_create(tsc_body body, const void *arguments, int64_t size) {
  tsc_task *task = tsc_alloc(tsc_round_up(sizeof(tsc_task) + size, TSC_CACHE_LINE));
  initialize_task(task, body);
  if (arguments) memcpy(task->arguments, arguments, size);
  return task;
}

static void leave_local_group(tsc_group *group) {
  if (atomic_fetch_sub(&group->pending, 1) == JOINER_BLOCKED + 1) tsc_wake(group->joiner);
}

static void handle_task_end(const tsc_message *message) { leave_local_group(*(tsc_group *const *)message->data); }

void tsc_group_remove(tsc_group *wide) {
  tsc_group *group = tsc_address_of(wide);
  if (tsc_is_local(wide)) leave_local_group(group);
  else tsc_send(tsc_locale_of(wide), handle_task_end, &group, sizeof(tsc_group *), NULL, 0);
}

static inline void run_body(tsc_fiber *fiber, tsc_task *task, void *arguments) {
  tsc_task *outer = fiber->task;
  fiber->task = task;
  task->body(arguments);
  if (task->batch || task->may_cache) tsc_fence();
  fiber->task = outer;
}

void tsc_task_run(tsc_task *task) {
  run_body(tsc_current_fiber(), task, task->arguments);
  tsc_group *group = task->group;
  tsc_visit *visit = task->visit;
  void (*epilogue)(tsc_visit *) = task->epilogue;
  if (task->self_counted) tsc_count_running_tasks(-1);
  tsc_free(task);
  if (group) tsc_group_remove(group);
  if (epilogue) epilogue(visit);
}

tsc_group *tsc_group_of_begins(void) {
  tsc_group *enclosing = tsc_current_task()->context.enclosing;
  return tsc_import(enclosing ? enclosing : tsc_widen(0, &program_tasks));
}

tsc_group *tsc_group_add(tsc_group *group) {
  group = group ? tsc_import(group) : tsc_group_of_begins();
  if (tsc_is_local(group)) group->pending++;
  else tsc_atomic_uncounted(TSC_ATOMIC_ADD, (char *)group + offsetof(tsc_group, pending), sizeof(int64_t), 1, 0);
  return group;
}

/* For a task that its parent waits for. */
static inline void share_visit(tsc_task *task, const tsc_task *parent) {
  task->visit = parent->visit;
  task->carries = parent->carries;
}

void tsc_spawn(tsc_group *group, tsc_body body, void *arguments, int64_t size) {
  tsc_fiber *fiber = tsc_current_fiber();
  tsc_task *parent = fiber->task;
  if (parent->context.serial) {
    body(arguments);
    return;
  }
  if (parent->batch || parent->may_cache) tsc_fence();
  tsc_task *task = tsc_task_create(body, arguments, size);
  task->context.enclosing = parent->context.enclosing;
  task->region = parent->region;
  if (group || !parent->visit || !tsc_visit_adopt(parent->visit, task)) task->group = tsc_group_add(group);
  task->self_counted = !group || !tsc_is_local(group);
  if (!task->self_counted) share_visit(task, parent);
  if (group && fiber->worker && fiber->worker->deal.group == group) {
    tsc_deal_chunk(fiber, task);
    return;
  }
  tsc_count_running_tasks(task->self_counted || task->group->started_here++ > 0);
  tsc_schedule_child(task);
}

void tsc_spawn_last(tsc_group *wide, tsc_body body, void *arguments, int64_t size) {
  tsc_fiber *fiber = tsc_current_fiber();
  const tsc_task *parent = fiber->task;
  if (parent->context.serial || !fiber->worker) {
    tsc_spawn(wide, body, arguments, size);
    return;
  }
  if (parent->batch || parent->may_cache) tsc_fence();
  tsc_group *group = tsc_address_of(wide);
  tsc_count_running_tasks(group->started_here++ > 0);
  tsc_task task;
  initialize_task(&task, body);
  task.group = group;
  task.context.enclosing = parent->context.enclosing;
  task.region = parent->region;
  share_visit(&task, parent);
  run_body(fiber, &task, arguments);
}

static bool is_finished(void *group) { return ((tsc_group *)group)->pending == 0; }

void tsc_group_join(tsc_group *wide, const char *location) {
  tsc_group *group = tsc_address_of(wide);
  if (group->started_here == 0 && is_finished(group) && !group->parcels) return;
  tsc_fence();
  if (group->started_here == 0) tsc_count_running_tasks(-1);
  for (tsc_task *child; !is_finished(group) && (child = tsc_take_child(group));) tsc_task_run(child);
  if (group->joiner) { /* dealing sets it */
    tsc_current_task()->in_dealt_loop = false;
    for (tsc_task *chunk; !is_finished(group) && (chunk = tsc_take_back_chunk(group));) tsc_task_run(chunk);
  }
  if (!tsc_spin_until(is_finished, group)) {
    group->joiner = tsc_current_fiber();
    if (atomic_fetch_add(&group->pending, JOINER_BLOCKED) != 0) tsc_block("other tasks to finish", location);
    group->pending = 0;
  }
  tsc_count_running_tasks(1 - group->started_here);
  group->started_here = 0;
  if (group->parcels) tsc_wave_deliver(group);
}

void tsc_await_program_tasks(void) { tsc_group_join(&program_tasks, NULL); }

void tsc_group_enter(tsc_group *wide) {
  tsc_task_context *context = &tsc_current_task()->context;
  ((tsc_group *)tsc_address_of(wide))->outer = context->enclosing;
  context->enclosing = tsc_export(wide);
}

void tsc_group_leave(tsc_group *wide) {
  tsc_current_task()->context.enclosing = ((tsc_group *)tsc_address_of(wide))->outer;
}

tsc_group *tsc_group_enclosing(void) { return tsc_import(tsc_current_task()->context.enclosing); }

typedef struct tsc_failure {
  void *error;
  struct tsc_failure *next;
} failure;

typedef struct {
  tsc_group *group;
  void *error;
} failure_report;

static void keep_error(void *arguments) {
  static tsc_spinlock lock;
  const failure_report *report = arguments;
  tsc_group *group = tsc_address_of(report->group);
  failure *added = tsc_alloc(sizeof(failure));
  *added = (failure){tsc_import(report->error), added};
  tsc_spin_lock(&lock);
  if (group->errors) {
    added->next = group->errors->next;
    group->errors->next = added;
  }
  group->errors = added;
  tsc_spin_unlock(&lock);
}

static void deliver_error(void *arguments) {
  const tsc_delivery *delivery = arguments;
  tsc_group_add_error(delivery->target, *(void **)delivery->part);
}

void tsc_group_add_error(tsc_group *group, void *error) {
  failure_report report = {group, tsc_export(error)};
  if (tsc_is_local(group)) keep_error(&report);
  else if (!tsc_carry(deliver_error, group, (void *)&report.error, sizeof report.error, false))
    tsc_on(tsc_locale_of(group), keep_error, &report, sizeof report, 0, NULL);
}

void *tsc_group_take_error(tsc_group *wide) {
  tsc_group *group = tsc_address_of(wide);
  failure *oldest = group->errors->next;
  void *error = oldest->error;
  if (oldest == group->errors) group->errors = NULL;
  else group->errors->next = oldest->next;
  tsc_free(oldest);
  return error;
}

bool tsc_task_is_serial(void) { return tsc_current_task()->context.serial; }
void tsc_task_set_serial(bool serial) { tsc_current_task()->context.serial = serial; }

int64_t tsc_task_id(void) {
  static _Atomic int64_t issued;
  tsc_task_context *context = &tsc_current_task()->context;
  if (context->id == 0) context->id = issued++ * tsc_locale_count + tsc_here + 1;
  return context->id;
}

void tsc_task_backoff(int64_t round) {
  enum { YIELDING_ROUNDS = 5000, LONGEST_NAP_MICROSECONDS = 500 };
  if (round < YIELDING_ROUNDS) tsc_task_yield();
  else tsc_task_sleep(1e-6 * (double)tsc_min(round - YIELDING_ROUNDS + 1, LONGEST_NAP_MICROSECONDS));
}
