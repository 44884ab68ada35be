import type { Observer } from '../machine/observer.js';

/** Judges opacity as the machine runs. */
export interface Monitor extends Observer {
  /** No serial order explains what has been read. */
  readonly violated: boolean;
}
