import { now } from './answer.js';
import type { Task } from './worker-messages.js';

/** Parts differ much in size, so each job gets many. They also measure progress. */
const PARTS_PER_JOB = 16;

/** One question that is being answered in parts. */
export class SplitSearch {
  readonly tasks: readonly Task[];
  readonly start = now();
  private readonly parts = new Map<number, unknown>();
  private readonly deadline: number | undefined;

  constructor(
    private readonly whole: Task,
    jobs: number,
    timeout: number | undefined,
  ) {
    const count = PARTS_PER_JOB * jobs;
    const deadline = (this.deadline = timeout && Date.now() + timeout * 1000);
    this.tasks = Array.from({ length: count }, (_, index) => ({
      ...whole,
      share: { part: { index, count }, deadline },
    }));
  }

  get fractionDone(): number {
    return this.parts.size / this.tasks.length;
  }

  /** Takes what one part found. With the last, gives the task that joins them. */
  add(index: number, found: unknown): Task | undefined {
    if (this.parts.has(index)) return undefined;
    if (this.parts.set(index, found).size < this.tasks.length) return undefined;
    const parts = this.tasks.map((_, part) => this.parts.get(part));
    return { ...this.whole, share: { parts, deadline: this.deadline } };
  }
}
