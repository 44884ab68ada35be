import { now, type Answer } from './answer.js';
import type { Task } from './worker-messages.js';

/** Parts differ much in size, so each job gets many. They also measure progress. */
const PARTS_PER_JOB = 16;
/** Seconds of work that every part repeats, past which one worker alone may well be quicker. */
const DEAR_TO_REPEAT = 0.2;

/** One question that is being answered in parts. */
export class SplitSearch {
  readonly tasks: readonly Task[];
  /** A part that is dealt nothing, so its time is that of the work which every part repeats. */
  readonly probe: Task;
  readonly start = now();
  private readonly parts = new Map<number, unknown>();
  private readonly seconds = new Map<number, number>();
  /** Of the parts that Ctrl-C stopped: how much of them is left, in parts. */
  private left: number | undefined;

  constructor(
    private readonly whole: Task,
    jobs: number,
  ) {
    const count = PARTS_PER_JOB * jobs;
    const taskOf = (index: number): Task => ({ ...whole, share: { part: { index, count } } });
    this.tasks = Array.from({ length: count }, (_, index) => taskOf(index));
    this.probe = taskOf(count);
  }

  get fractionDone(): number {
    return (this.parts.size - (this.left ?? 0)) / this.tasks.length;
  }

  get wasStopped(): boolean {
    return this.left !== undefined;
  }

  /** Takes what one part or the probe found. Gives any task that follows: with the last part, to join them. */
  add(index: number, { results: [found], seconds, covered }: Answer<unknown>): Task | undefined {
    if (this.seconds.has(index)) return undefined;
    this.seconds.set(index, seconds);
    if (index < this.tasks.length) {
      this.parts.set(index, found);
      if (covered !== undefined) this.left = (this.left ?? 0) + 1 - covered;
    }
    if (index === this.tasks.length || this.parts.size < this.tasks.length)
      return index === 0 || index === this.tasks.length ? this.rival() : undefined;
    const parts = this.tasks.map((_, part) => this.parts.get(part));
    return { ...this.whole, share: { parts } };
  }

  /** If a part is mostly repeated work, the whole search races the parts for as long as they would repeat it. */
  private rival(): Task | undefined {
    const [repeated = 0, first = Infinity] = [this.seconds.get(this.tasks.length), this.seconds.get(0)];
    if (repeated < Math.max(DEAR_TO_REPEAT, first / 2)) return undefined;
    return { ...this.whole, patience: PARTS_PER_JOB * repeated };
  }
}
