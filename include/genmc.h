/* The functions that a program can call to talk to a checker. docs/c-programs.md describes them. */
#ifndef FENCEPOST_GENMC_H
#define FENCEPOST_GENMC_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

void __VERIFIER_assume(int condition);
bool __VERIFIER_nondet_bool(void);
int __VERIFIER_nondet_int(void);
void __VERIFIER_atomic_begin(void);
void __VERIFIER_atomic_end(void);

typedef unsigned long __VERIFIER_thread_t;
__VERIFIER_thread_t __VERIFIER_spawn(void *(*routine)(void *), void *argument);
__VERIFIER_thread_t __VERIFIER_spawn_symmetric(void *(*routine)(void *), void *argument, __VERIFIER_thread_t twin);
void *__VERIFIER_join(__VERIFIER_thread_t thread);

#ifdef __cplusplus
}
#endif

/* These only help GenMC's search, so the statement runs as it is. */
#define __VERIFIER_local_write(statement) do { statement; } while (0)
#define __VERIFIER_final_write(statement) do { statement; } while (0)

#endif
