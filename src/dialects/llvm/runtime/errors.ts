import type { Term } from '../flow/algebra.js';
import type { RoutineBuilder } from './routine.js';

// Linux's values.
export const EPERM = 1;
export const EAGAIN = 11;
export const EBUSY = 16;
export const EINVAL = 22;
export const EDEADLK = 35;
export const ETIMEDOUT = 110;

export const errno = (code: RoutineBuilder): ReturnType<RoutineBuilder['own']> => code.own('errno', 4);

/** Returns -1, with the reason in `errno`. */
export function returnError(code: RoutineBuilder, reason: Term): void {
  code.store(errno(code), 4, reason);
  code.return(-1);
}
