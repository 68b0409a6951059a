/* Thin, checked wrappers of the system calls that the rest of the runtime needs. */
#include "support.h"

#include "program/program.h"

#include <ctype.h>
#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int64_t tsc_now(void) {
  struct timespec now;
  tsc_check(clock_gettime(CLOCK_MONOTONIC, &now) == 0, "read the clock");
  return now.tv_sec * TSC_SECOND + now.tv_nsec;
}

void tsc_futex_wait(atomic_uint *word, unsigned expected, int64_t timeout) {
  if (timeout <= 0) return;
  struct timespec limit = {timeout / TSC_SECOND, timeout % TSC_SECOND};
  long result = syscall(SYS_futex, word, FUTEX_WAIT, expected, &limit, NULL, 0);
  tsc_check(result == 0 || errno == EAGAIN || errno == EINTR || errno == ETIMEDOUT, "wait on a futex");
}

void tsc_futex_wake(atomic_uint *word) {
  tsc_check(syscall(SYS_futex, word, FUTEX_WAKE, 1, NULL, NULL, 0) >= 0, "wake a thread");
}

void tsc_check(bool ok, const char *action) {
  if (!ok) tsc_failf(NULL, "cannot %s: %s", action, strerror(errno));
}

void *tsc_resize(void *block, size_t size) {
  void *resized = realloc(block, size ? size : 1);
  if (!resized) tsc_fail(NULL, "out of memory");
  return resized;
}

static _Atomic int64_t threads_started;

int64_t tsc_threads_started(void) { return threads_started; }

void tsc_start_thread(void *(*run)(void *), void *argument) {
  pthread_t thread;
  errno = pthread_create(&thread, NULL, run, argument);
  tsc_check(errno == 0, "start a thread");
  threads_started++;
  errno = pthread_detach(thread);
  tsc_check(errno == 0, "detach a thread");
}

const char *tsc_setting(const char *name) {
  const char *text = getenv(name);
  return text && *text ? text : NULL;
}

int64_t tsc_size_setting(const char *name, int64_t fallback) {
  static const char units[] = "KMG";
  const char *text = tsc_setting(name);
  if (!text) return fallback;
  char *end;
  int64_t value = strtoll(text, &end, 10);
  const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
  int shift = unit ? 10 * (int)(unit - units + 1) : 0;
  if (end[unit ? 1 : 0] || value <= 0 || value > INT64_MAX >> 20 >> shift)
    tsc_failf(NULL, "%s must be a positive number, not '%s'", name, text);
  return value << shift;
}

bool tsc_bool_setting(const char *name, bool fallback) {
  static const char *const words[] = {"0", "1", "no", "yes", "off", "on", "false", "true"};
  const char *text = tsc_setting(name);
  if (!text) return fallback;
  for (size_t i = 0; i < TSC_COUNT_OF(words); i++)
    if (strcasecmp(text, words[i]) == 0) return i % 2;
  tsc_failf(NULL, "%s must be 'on' or 'off', not '%s'", name, text);
}
