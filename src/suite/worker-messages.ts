import type { TestFile } from './find-tests.js';
import type { Part } from './query.js';

/** The argument by which the program knows that it runs as a worker. */
export const WORKER_ARGUMENT = '--as-worker';

/** Plain data from which a worker makes the same queries as the main thread. */
export interface Recipe {
  readonly command: string;
  readonly settings: unknown;
}

export interface WorkerSetup {
  readonly recipe: Recipe;
  readonly sharedTexts: ReadonlyMap<string, string>;
  readonly timeout: number | undefined;
  /** These two are shared with the main thread. */
  readonly counters: Int32Array;
  readonly ctrlC: Int32Array;
}

export const enum Counter {
  /** The last batch whose waiting tasks have gone to other workers. */
  Recalled,
  /** The task that the worker keeps all the same, by its number from 1. */
  Kept,
  /** How many tasks the worker has begun, and for how many it has posted a reply. */
  Begun,
  Posted,
  /** The share of its search that the task in hand has done, in units of `1 / WHOLE`. */
  Progress,
}

export const WHOLE = 2 ** 30;

export interface Task {
  /** The question's place in the suite. */
  readonly position: number;
  readonly test: TestFile;
  readonly query: number;
  /** Of a whole search that races its own parts: the seconds after which it is left to them. */
  readonly patience?: number;
  /** Of a split search: a part to search, or at the end all parts to join. */
  readonly share?: { readonly part: Part } | { readonly parts: readonly unknown[] };
  /** Of a question that was begun before: when its time is up, as `Date.now()` counts. */
  readonly deadline?: number;
}

/** A worker posts `READY` once, and then lists of replies: an `Answer` or `SKIPPED` for each task, in order. */
export interface Batch {
  readonly number: number;
  readonly tasks: readonly Task[];
}

export const READY = 'ready';
export const SKIPPED = 'skipped';
