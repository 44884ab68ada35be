import type { AbortCause } from '../results.js';

export interface Abort {
  readonly thread: number;
  readonly cause: AbortCause;
  /** The thread to blame, or `NOBODY`. */
  readonly by: number;
}

/** What the last step did, besides changing the state. */
export class Outcome {
  committed = false;
  /** The step could also have gone another way. */
  forked = false;
  readonly aborts: Abort[] = [];

  reset(): void {
    this.committed = this.forked = false;
    if (this.aborts.length > 0) this.aborts.length = 0;
  }
}
