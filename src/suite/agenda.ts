import { now, type Answer } from './answer.js';
import { CtrlC } from './ctrl-c.js';
import type { Stopped, Suite, SuiteListener } from './suite.js';
import type { Task } from './worker-messages.js';

/** How far the questions may run ahead of the first unanswered one, which bounds the answers held. */
export const LOOKAHEAD = 4096;
/** Seconds without a delivery after which the finished tests that wait are worth saving. */
const STALL = 2;

/** A suite's questions: it hands them out, takes their answers in any order, and passes those on in order. */
export class Agenda<R> {
  readonly ctrlC = new CtrlC();
  private readonly stopped: Stopped<R>[] = [];
  private readonly answers = new Map<number, Answer<R>>();
  private readonly size: number;
  private next = 0;
  private testsDelivered = 0;
  private lastDelivery = now();
  /** The waiting tests that the listener has been told of. */
  private readonly heldBack = new Set<number>();

  constructor(
    readonly suite: Suite<R>,
    private readonly listener: SuiteListener<R>,
  ) {
    this.size = suite.tests.length * suite.queries.length;
    this.skipKept();
  }

  get finished(): boolean {
    return this.testsDelivered === this.suite.tests.length;
  }

  /** How many questions have not been handed out. */
  get remaining(): number {
    return this.size - this.next;
  }

  /** The next question, unless there is none or it must wait for earlier answers. */
  peek(): Task | undefined {
    const { tests, queries } = this.suite;
    const position = this.next;
    const index = Math.floor(position / queries.length);
    if (position >= this.size || index > this.testsDelivered + LOOKAHEAD) return undefined;
    return { position, test: tests[index], query: position % queries.length };
  }

  take(): Task | undefined {
    const task = this.peek();
    if (task !== undefined) this.next++;
    this.skipKept();
    return task;
  }

  isAnswered(position: number): boolean {
    return position < this.testsDelivered * this.suite.queries.length || this.answers.has(position);
  }

  record(position: number, answer: Answer<R>): void {
    if (this.isAnswered(position)) return;
    if (answer.covered === undefined) return void this.answers.set(position, answer);
    const { tests, queries, oneSearchEach } = this.suite;
    const [test, query] = [tests[Math.floor(position / queries.length)], position % queries.length];
    this.stopped.push({ test, query, answer: oneSearchEach ? answer : { ...answer, covered: NaN } });
  }

  async deliver(): Promise<void> {
    const { tests, queries } = this.suite;
    while (!this.finished) {
      const index = this.testsDelivered;
      const answers = this.answersOf(index);
      if (answers === undefined) return;
      queries.forEach((_, query) => this.answers.delete(index * queries.length + query));
      this.heldBack.delete(index);
      this.testsDelivered++;
      this.lastDelivery = now();
      const pending = this.listener.answered(tests[index], answers, index);
      if (pending) await pending;
    }
  }

  tick(unfinished = 0): void {
    if (now() > this.lastDelivery + STALL) this.tellOfHeldBack();
    this.listener.tick?.();
    this.progress(unfinished);
  }

  /** `unfinished` is how much of the unanswered questions is done, in questions. */
  progress(unfinished: number): void {
    const { queries, oneSearchEach } = this.suite;
    if (this.listener.interrupted) this.ctrlC.watch();
    const done = this.answers.size + ((oneSearchEach && unfinished) || 0);
    this.listener.progress?.(this.testsDelivered + done / queries.length);
  }

  /** Passes on what there is after Ctrl-C. */
  abandon(): void {
    this.tellOfHeldBack();
    this.listener.interrupted?.(this.stopped);
  }

  private answersOf(index: number): Answer<R>[] | undefined {
    const { queries, kept } = this.suite;
    const positions = queries.map((_, query) => index * queries.length + query);
    if (!positions.every((position) => this.answers.has(position) || kept?.has(position))) return undefined;
    return positions.map((position) => this.answers.get(position) ?? kept!.get(position));
  }

  private tellOfHeldBack(): void {
    const { tests, queries } = this.suite;
    for (const position of this.answers.keys()) {
      const index = Math.floor(position / queries.length);
      const answers = this.heldBack.has(index) ? undefined : this.answersOf(index);
      if (answers === undefined) continue;
      this.heldBack.add(index);
      this.listener.heldBack?.(tests[index], answers, index);
    }
  }

  private skipKept(): void {
    while (this.next < this.size && this.suite.kept?.has(this.next)) this.next++;
  }
}
