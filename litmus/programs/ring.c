// A ring buffer for one producer and one consumer. With -DPUBLISH=memory_order_relaxed, it races.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#ifndef PUBLISH
#define PUBLISH memory_order_release
#endif

struct ring {
  atomic_uint head, tail;
  int slots[2];
};

static struct ring ring;

static void push(struct ring *r, int item) {
  unsigned tail = atomic_load_explicit(&r->tail, memory_order_relaxed);
  while (tail - atomic_load(&r->head) == 2) {}
  r->slots[tail % 2] = item;
  atomic_store_explicit(&r->tail, tail + 1, PUBLISH);
}

static int pop(struct ring *r) {
  unsigned head = atomic_load_explicit(&r->head, memory_order_relaxed);
  while (atomic_load_explicit(&r->tail, memory_order_acquire) == head) {}
  int item = r->slots[head % 2];
  atomic_store_explicit(&r->head, head + 1, memory_order_release);
  return item;
}

static void *produce(void *unused) {
  for (int i = 1; i <= 3; i++) push(&ring, i);
  return 0;
}

int main(void) {
  pthread_t producer;
  pthread_create(&producer, 0, produce, 0);
  for (int i = 1; i <= 3; i++) assert(pop(&ring) == i);
  pthread_join(producer, 0);
}
