import type { Failure } from '../report/result-record.js';
import type { Answer } from './answer.js';
import type { TestFile } from './find-tests.js';
import type { Query } from './query.js';
import type { Recipe } from './worker-messages.js';

/** Each query is put to each test. These questions have positions from 0, test by test. */
export interface Suite<R> {
  readonly tests: readonly TestFile[];
  readonly queries: readonly Query<R>[];
  /** Workers pass its settings to that command's `queries`. */
  readonly recipe: Recipe;
  /** By default, one for each core. */
  readonly jobs?: number;
  /** The seconds that the queries allow a test. One that does not stop by itself soon after is stopped. */
  readonly timeout?: number;
  /** Answers from an earlier run, by position. */
  readonly kept?: { has(position: number): boolean; get(position: number): Answer<R> };
  /** The listener runs searches of its own, so none may be broken off in the main thread. */
  readonly workersOnly?: boolean;
  /** Each question is one search, so that search's progress is the question's. */
  readonly oneSearchEach?: boolean;
}

/** A question that Ctrl-C stopped, with what its search had found. */
export interface Stopped<R> {
  readonly test: TestFile;
  readonly query: number;
  readonly answer: Answer<R>;
}

export interface SuiteListener<R> {
  /** Once for each test, in input order, with one answer for each query. */
  answered(test: TestFile, answers: readonly Answer<R>[], index: number): void | Promise<void>;
  /** At most once for a test, before `answered`: it is finished, but a slow test before it holds it back. */
  heldBack?(test: TestFile, answers: readonly Answer<R>[], index: number): void;
  /** Several times a second, between searches: the moment to flush output. */
  tick?(): void;
  /** As often, and also during a search. A test that is being searched counts in part. */
  progress?(testsDone: number): void;
  /** The last call after Ctrl-C. Without it, Ctrl-C just ends the process. */
  interrupted?(stopped: readonly Stopped<R>[]): void;
}

/** Seconds past its deadline that a question has for putting its result together. */
export const GRACE = 0.9;

/** The seconds after which a question is stopped by force. A search that ends by itself has more to say. */
export function hardLimit({ timeout }: Suite<unknown>): number {
  return timeout === undefined ? Infinity : timeout + GRACE;
}

export function timedOut({ timeout }: Suite<unknown>): Failure {
  return { kind: 'timeout', message: `timed out after ${timeout} s` };
}
