/* Routes each message through shared memory if its target is on this host, and through the network if not. */
#include "comm/transport/messages.h"

#include "comm/diagnostics.h"
#include "comm/transport/host.h"
#include "memory/arena.h"
#include "program/program.h"
#include "tasks/deadlock.h"
#include "tasks/workers.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MESSAGES_PER_POLL = 64 };

/* A network cannot wake the monitor, which polls it between naps: short ones while a core is idle, and longer ones
 * where waking would take a core from a task or from another locale. */
enum {
  SHORTEST_NAP = 20 * TSC_MICROSECOND,
  IDLE_NAP = 100 * TSC_MICROSECOND,
  BUSY_NAP = 250 * TSC_MICROSECOND,
  CROWDED_NAP = TSC_MILLISECOND,
};

int64_t tsc_here;
int64_t tsc_locale_count = 1;
int64_t tsc_tail_limit;

static tsc_bell private_bell;
tsc_bell *tsc_doorbell = &private_bell;

static const tsc_network *network;
static bool network_in_use; /* some locale is not reached through shared memory */
static pthread_mutex_t network_lock = PTHREAD_MUTEX_INITIALIZER;
static tsc_spinlock poll_lock;
static atomic_bool poll_wanted, closing;
static _Thread_local bool is_polling, has_closed;
static _Atomic int64_t last_network_arrival;
static bool has_registered_heap, is_crowded;
static pid_t launcher;

static void network_failed(const char *message) {
  tsc_locale_count = 1; /* the other locales cannot be told; the launcher ends them */
  tsc_here = 0;
  tsc_fail(NULL, message);
}

/* A network may pin all that it registers, so the user gives the size. */
static void offer_heap(tsc_network_layout *layout) {
  enum { SMALLEST_HEAP = 16 << 20 };
  int64_t size = tsc_size_setting("TSCHPL_ONE_SIDED", 0);
  if (size == 0) return;
  if (size < SMALLEST_HEAP) network_failed("TSCHPL_ONE_SIDED gives the size of each locale's heap, at least 16M");
  void *heap = mmap(NULL, size + TSC_SPAN, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (heap == MAP_FAILED) network_failed("cannot reserve the heap that TSCHPL_ONE_SIDED asks for");
  layout->heap = (void *)tsc_round_up((intptr_t)heap, TSC_SPAN);
  layout->heap_size = size;
  network->expose(layout->heap, size);
}

int64_t tsc_messages_start(const tsc_network *chosen, int *argc, char ***argv) {
  network = chosen;
  tsc_network_layout layout = network->start(argc, argv, network_failed);
  launcher = getppid(); /* only now, since starting may fork */
  if (layout.locale_count >= (1 << (64 - TSC_TAG_SHIFT)) - 1) network_failed("at most 65,534 locales are supported");
  if (network->expose && layout.locale_count > 1) offer_heap(&layout);
  has_registered_heap = layout.heap;
  if (layout.heap) tsc_arena_adopt(layout.heap, layout.heap_size, false);
  tsc_host host = tsc_host_join(network, &layout);
  if (!network->send && !host.shares_memory) network_failed("the locales of this host cannot share memory");
  network_in_use = !host.shares_memory || layout.locales_on_host < layout.locale_count;
  tsc_tail_limit = tsc_min(layout.message_limit, TSC_MESSAGE_LIMIT) - (int64_t)sizeof(tsc_message) - TSC_HEAD_LIMIT;
  tsc_here = layout.locale;
  tsc_locale_count = layout.locale_count;
  is_crowded = host.core_sharers > tsc_core_count(true, true);
  return host.core_sharers;
}

void tsc_messages_abandon(void) {
  if (!is_polling) return;
  closing = true; /* or the next thread would handle this one's message again */
  is_polling = false;
  poll_lock = false;
}

/* Both locks are kept for good, since tasks may still be running. Closing the network reuses the buffer that a handler
 * reads, so none may be under way. */
void tsc_messages_close(void) {
  closing = true;
  if (!is_polling) tsc_spin_lock(&poll_lock);
  tsc_host_close();
  pthread_mutex_lock(&network_lock);
  network->close();
  has_closed = true;
}

void tsc_messages_stop(int status, bool is_shared) {
  (is_shared && network->stop_or_abort ? network->stop_or_abort : network->stop)(status);
}

/* Returns whether it took the lock. Once the job is closing, that stops every thread but the one that closes it. */
static bool enter_network(void) {
  bool locks = !network->is_concurrent || closing;
  if (locks) pthread_mutex_lock(&network_lock);
  return locks;
}

static void leave_network(bool locked) {
  if (locked) pthread_mutex_unlock(&network_lock);
}

void tsc_send(int64_t locale, tsc_handler handler, const void *head, int64_t head_size, const void *tail,
              int64_t tail_size) {
  tsc_traffic_note((int64_t)sizeof(tsc_message) + head_size + tail_size);
  tsc_send_unmeasured(locale, handler, head, head_size, tail, tail_size);
}

void tsc_send_unmeasured(int64_t locale, tsc_handler handler, const void *head, int64_t head_size, const void *tail,
                         int64_t tail_size) {
  if (has_closed) tsc_fail(NULL, "an exit handler cannot reach another locale");
  tsc_tally_sending(handler);
  union {
    tsc_message message;
    char bytes[sizeof(tsc_message) + TSC_HEAD_LIMIT];
  } front;
  front.message = (tsc_message){handler, (int32_t)tsc_here, (int32_t)(head_size + tail_size)};
  memcpy(front.bytes + sizeof(tsc_message), head, head_size);
  int64_t front_size = (int64_t)sizeof(tsc_message) + head_size;
  if (tsc_host_send(locale, &front, front_size, tail, tail_size)) return;
  bool locked = enter_network();
  network->send(locale, &front, front_size, tail, tail_size);
  leave_network(locked);
}

static bool poll_network(void) {
  int handled = 0;
  for (; handled < MESSAGES_PER_POLL && !closing; handled++) {
    bool locked = enter_network();
    const tsc_message *message = network->receive();
    leave_network(locked);
    if (!message) break;
    tsc_handle(message);
  }
  if (handled) last_network_arrival = tsc_now();
  return handled;
}

bool tsc_poll(void) {
  if (!network_in_use && !tsc_host_has_work()) return false;
  /* A thread that finds another polling leaves a note, or a message that came too late for that one would lie
   * unseen after its doorbell had been answered. */
  bool handled = false;
  poll_wanted = true;
  while (poll_wanted && !atomic_exchange(&poll_lock, true)) {
    poll_wanted = false;
    is_polling = true;
    if (!closing) handled |= tsc_host_poll();
    if (network_in_use) handled |= poll_network();
    is_polling = false;
    poll_lock = false;
    if (network_in_use) break; /* the monitor polls on a timer anyway */
  }
  return handled;
}

void tsc_listen(void) { tsc_doorbell->listeners++; }

void tsc_stop_listening(void) {
  if (--tsc_doorbell->listeners == 0 && tsc_host_has_work()) tsc_poll();
}

int64_t tsc_poll_interval(void) {
  if (closing) return INT64_MAX;
  if (tsc_host_has_work()) return SHORTEST_NAP;
  if (!network_in_use) return INT64_MAX;
  if (tsc_doorbell->listeners > 0) return BUSY_NAP;
  int64_t longest = is_crowded ? CROWDED_NAP : tsc_sleeping_workers() > 0 ? IDLE_NAP : BUSY_NAP;
  /* Another thread may note an arrival after this one has read the clock. */
  return tsc_min(longest, SHORTEST_NAP + tsc_max(0, tsc_now() - last_network_arrival) / 8);
}

void tsc_check_launcher(void) {
  if (getppid() != launcher) _exit(1);
}

/* No lock is held while the bytes travel, so every thread may have a transfer in flight. */
bool tsc_network_copy(void *local, const void *wide, int64_t size, bool put) {
  enum { ROUNDS_PER_YIELD = 16 };
  if (!has_registered_heap) return false;
  if (has_closed) tsc_fail(NULL, "an exit handler cannot reach another locale");
  tsc_network_transfer transfer;
  bool locked = enter_network();
  bool started = (put ? network->put : network->get)(&transfer, local, tsc_locale_of(wide), tsc_address_of(wide), size);
  leave_network(locked);
  if (!started) return false;
  tsc_traffic_note(size);
  for (unsigned round = 1;; round++) {
    locked = enter_network();
    bool done = network->is_done(&transfer);
    leave_network(locked);
    if (done) return true;
    if (round % ROUNDS_PER_YIELD == 0) sched_yield(); /* the target may share this core */
  }
}

/* The waiter holds one count itself, so that early replies cannot reach zero while it still sends. */
void tsc_replies_open(tsc_replies *replies) {
  replies->waiter = tsc_current_fiber();
  atomic_store_explicit(&replies->outstanding, 1, memory_order_relaxed);
}

void tsc_replies_await(tsc_replies *replies) {
  if (--replies->outstanding > 0) tsc_block(tsc_awaiting_transport, NULL);
}

void tsc_replies_await_tasks(tsc_replies *replies, const char *location) {
  if (--replies->outstanding > 0) tsc_block("a task on another locale", location);
}

void tsc_replies_receive(tsc_replies *replies) {
  if (--replies->outstanding == 0) tsc_wake(replies->waiter);
}

typedef struct {
  tsc_replies *replies;
  void *destination;
} reply;

static void handle_reply(const tsc_message *message) {
  const reply *head = (const reply *)message->data;
  if (head->destination) memcpy(head->destination, head + 1, message->size - sizeof *head);
  tsc_replies_receive(head->replies);
}

void tsc_reply(int64_t locale, tsc_replies *replies, void *destination, const void *data, int64_t size) {
  tsc_send(locale, handle_reply, &(reply){replies, destination}, sizeof(reply), data, size);
}

int tsc_tree_children(int64_t root, int64_t children[TSC_TREE_WIDTH]) {
  int64_t first = (tsc_here - root + tsc_locale_count) % tsc_locale_count * TSC_TREE_WIDTH + 1;
  int count = 0;
  for (; count < TSC_TREE_WIDTH && first + count < tsc_locale_count; count++)
    children[count] = (root + first + count) % tsc_locale_count;
  return count;
}
