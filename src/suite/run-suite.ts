import type { Answer } from './answer.js';
import { answer } from './answer.js';
import type { TestFile } from './find-tests.js';
import type { Variant } from './variant.js';
import type { Recipe } from './worker-messages.js';

export interface Suite<R> {
  readonly tests: readonly TestFile[];
  readonly variants: readonly Variant<R>[];
  /** Workers pass its settings to that command's `variants`. */
  readonly recipe: Recipe;
  /** By default, one for each core. */
  readonly jobs?: number;
  /** The seconds that the variants allow a test. One that does not stop by itself soon after is stopped. */
  readonly timeout?: number;
}

export interface SuiteListener<R> {
  /** Once for each test, in input order, with one answer for each variant. */
  answered(test: TestFile, answers: readonly Answer<R>[], index: number): void | Promise<void>;
  /** Several times a second: the moment to flush output and show progress. */
  tick?(testsDone: number): void;
}

export async function runSuite<R>({ tests, variants }: Suite<R>, listener: SuiteListener<R>): Promise<void> {
  for (const [index, test] of tests.entries()) {
    const answers = variants.map((variant) => answer(test, variant));
    await listener.answered(test, answers, index);
    listener.tick?.(index + 1);
  }
}
