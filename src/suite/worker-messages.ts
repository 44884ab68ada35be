import type { TestFile } from './find-tests.js';
import type { Part } from './variant.js';

/** The argument by which the program knows that it runs as a worker. */
export const WORKER_ARGUMENT = '--as-worker';

/** Plain data from which a worker makes the same variants as the main thread. */
export interface Recipe {
  readonly command: string;
  readonly settings: unknown;
}

export interface WorkerSetup {
  readonly recipe: Recipe;
  readonly sharedTexts: ReadonlyMap<string, string>;
}

/** A worker gets lists of tasks. It posts `READY` once, and then one `Answer` for each task, in order. */
export interface Task {
  /** The question's place in the suite. */
  readonly position: number;
  readonly test: TestFile;
  readonly variant: number;
  readonly part?: Part;
}

export const READY = 'ready';
