import { join } from 'node:path';
import { Worker, type ResourceLimits } from 'node:worker_threads';
import type { Failure } from '../report/result-record.js';
import { now, type Answer } from './answer.js';
import { failureOf } from './failure.js';
import { sharedTexts } from './read-text.js';
import {
  Counter,
  READY,
  SKIPPED,
  WHOLE,
  WORKER_ARGUMENT,
  type Batch,
  type Task,
  type WorkerSetup,
} from './worker-messages.js';

export interface WorkerEvents {
  answered(task: Task, answer: Answer<unknown>): void;
  /** It was passed over, and must be given out again. */
  returned(task: Task): void;
  died(worker: WorkerHandle, failure: Failure): void;
}

/** The main thread's side of one worker. */
export class WorkerHandle {
  /** Those that have no reply yet, in the order in which the worker takes them. */
  readonly tasks: Task[] = [];
  /** As `look` last found it. */
  inHand: Task | undefined = undefined;
  /** About when the task in hand began. */
  since = Infinity;
  private readonly worker: Worker;
  private readonly counters = new Int32Array(new SharedArrayBuffer(4 * (Counter.Progress + 1)));
  /** Tasks that are still in the worker's queue, but have gone to another. */
  private readonly given = new Set<Task>();
  private batches = 0;
  private replies = 0;
  private ready = false;

  constructor(
    setup: Pick<WorkerSetup, 'recipe' | 'timeout' | 'ctrlC'>,
    limits: ResourceLimits,
    events: WorkerEvents,
  ) {
    const workerData: WorkerSetup = { ...setup, sharedTexts, counters: this.counters };
    // `__dirname` is the bundle's folder.
    this.worker = new Worker(join(__dirname, 'launch.cjs'), {
      argv: [WORKER_ARGUMENT, setup.recipe.command],
      workerData,
      // V8 would double this in a long run, which costs each worker memory and saves it no time.
      resourceLimits: { maxYoungGenerationSizeMb: 24, ...limits },
    });
    this.worker.on('message', (message: (Answer<unknown> | typeof SKIPPED)[] | typeof READY) => {
      this.since = now();
      this.ready = true;
      if (message === READY) return;
      this.replies += message.length;
      for (const reply of message) {
        const task = this.tasks.shift()!;
        const given = this.given.delete(task);
        if (reply !== SKIPPED) events.answered(task, reply);
        else if (!given) events.returned(task);
      }
    });
    let failure: Failure = { kind: 'crash', message: 'its worker thread ended' };
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      failure =
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? { kind: 'memory', message: 'ran out of memory' }
          : failureOf(error);
    });
    // Only by then have all of its messages arrived.
    this.worker.on('exit', () => {
      this.look();
      events.died(this, failure);
    });
  }

  /** For how many seconds the task in hand has run. */
  get busyFor(): number {
    return this.tasks.length === 0 ? 0 : Math.max(0, now() - this.since);
  }

  /** The estimated share of the search in hand that is done. */
  get fractionDone(): number {
    return Atomics.load(this.counters, Counter.Progress) / WHOLE;
  }

  /** Finds the task in hand. False if replies are on their way, so that `busyFor` is out of date. */
  look(): boolean {
    const begun = Atomics.load(this.counters, Counter.Begun);
    this.inHand = this.tasks.at(Math.max(0, begun - this.replies - 1));
    return Atomics.load(this.counters, Counter.Posted) === this.replies;
  }

  send(tasks: readonly Task[]): void {
    if (this.ready && this.tasks.length === 0) this.since = now();
    this.tasks.push(...tasks);
    this.worker.postMessage({ number: ++this.batches, tasks } satisfies Batch);
  }

  /** Takes back all but the task in hand: those that wait behind it, and those whose replies do. */
  recall(): Task[] {
    // The worker may still be reading a large task. If it skipped that, it would be sent it again for ever.
    Atomics.store(this.counters, Counter.Kept, this.replies + this.tasks.indexOf(this.inHand!) + 1);
    Atomics.store(this.counters, Counter.Recalled, this.batches);
    const waiting = this.tasks.filter((task) => task !== this.inHand && !this.given.has(task));
    for (const task of waiting) this.given.add(task);
    return waiting.map((task) => ({ ...task }));
  }

  stop(): void {
    this.worker.removeAllListeners('message').removeAllListeners('exit');
    void this.worker.terminate();
  }
}
