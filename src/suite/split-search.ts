import { failureOf, now, type Answer } from './answer.js';
import type { Variant } from './variant.js';
import type { Task } from './worker-messages.js';

/** Parts differ much in size, so each job gets many. They also measure progress. */
const PARTS_PER_JOB = 16;

/** One question that is being answered in parts. */
export class SplitSearch<R> {
  readonly tasks: readonly Task[];
  private readonly parts = new Map<number, unknown>();
  private readonly start = now();

  constructor(
    whole: Task,
    private readonly variant: Variant<R>,
    jobs: number,
    timeout: number | undefined,
  ) {
    const count = PARTS_PER_JOB * jobs;
    const deadline = timeout === undefined ? undefined : Date.now() + timeout * 1000;
    this.tasks = Array.from({ length: count }, (_, index) => ({
      ...whole,
      part: { index, count, deadline },
    }));
  }

  get fractionDone(): number {
    return this.parts.size / this.tasks.length;
  }

  /** Takes the answer to one part. Gives the answer to the whole once there is one. */
  add(index: number, answer: Answer<unknown>): Answer<R> | undefined {
    const seconds = now() - this.start;
    if (answer.failure) return { results: [], failure: answer.failure, seconds };
    this.parts.set(index, answer.results[0]);
    if (this.parts.size < this.tasks.length) return undefined;
    try {
      const joined = this.variant.split!.join(this.tasks.map((_, part) => this.parts.get(part)));
      return { ...answer, results: [joined], seconds };
    } catch (error) {
      return { results: [], failure: failureOf(error), seconds };
    }
  }
}
