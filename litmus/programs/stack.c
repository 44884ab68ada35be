// Treiber's stack, which frees a node while another thread may still read it. -DLEAK makes it correct.
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct node {
  struct node *next;
  int value;
};

static struct node *_Atomic top;

static void push(int value) {
  struct node *node = malloc(sizeof *node);
  node->value = value;
  node->next = atomic_load(&top);
  while (!atomic_compare_exchange_weak(&top, &node->next, node)) {}
}

static void *pop(void *unused) {
  struct node *first = atomic_load(&top);
  while (first && !atomic_compare_exchange_weak(&top, &first, first->next)) {}
#ifndef LEAK
  free(first);
#endif
  return 0;
}

int main(void) {
  pthread_t other;
  push(1);
  pthread_create(&other, 0, pop, 0);
  pop(0);
  pthread_join(other, 0);
}
