import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Failure } from '../report/result-record.js';
import { failureOf, now, type Answer } from './answer.js';
import { sharedTexts } from './read-text.js';
import {
  READY,
  SKIPPED,
  WORKER_ARGUMENT,
  type Batch,
  type Recipe,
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
  /** The task in hand, then those that wait for it. */
  readonly tasks: Task[] = [];
  /** When the task in hand began. */
  since = Infinity;
  private readonly worker: Worker;
  private readonly recalled = new Int32Array(new SharedArrayBuffer(4));
  /** Tasks that are still in the worker's queue, but have gone to another. */
  private readonly given = new Set<Task>();
  private batches = 0;
  private ready = false;

  constructor(recipe: Recipe, events: WorkerEvents) {
    const workerData: WorkerSetup = { recipe, sharedTexts, recalled: this.recalled };
    // `__dirname` is the bundle's folder.
    this.worker = new Worker(join(__dirname, 'launch.cjs'), {
      argv: [WORKER_ARGUMENT, recipe.command],
      workerData,
    });
    this.worker.on('message', (message: Answer<unknown> | typeof READY | typeof SKIPPED) => {
      this.since = now();
      this.ready = true;
      if (message === READY) return;
      const task = this.tasks.shift()!;
      const given = this.given.delete(task);
      if (message !== SKIPPED) events.answered(task, message);
      else if (!given) events.returned(task);
    });
    let failure: Failure = { kind: 'crash', message: 'its worker thread ended' };
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      failure =
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? { kind: 'memory', message: 'ran out of memory' }
          : failureOf(error);
    });
    // Only by then have all of its messages arrived.
    this.worker.on('exit', () => events.died(this, failure));
  }

  /** For how many seconds the task in hand has run. */
  get busyFor(): number {
    return this.tasks.length === 0 ? 0 : Math.max(0, now() - this.since);
  }

  send(tasks: readonly Task[]): void {
    if (this.ready && this.tasks.length === 0) this.since = now();
    this.tasks.push(...tasks);
    this.worker.postMessage({ number: ++this.batches, tasks } satisfies Batch);
  }

  /** Takes back the tasks that wait behind the one in hand. */
  recall(): Task[] {
    Atomics.store(this.recalled, 0, this.batches);
    const waiting = this.tasks.slice(1).filter((task) => !this.given.has(task));
    for (const task of waiting) this.given.add(task);
    return waiting.map((task) => ({ ...task }));
  }

  stop(): void {
    this.worker.removeAllListeners('message').removeAllListeners('exit');
    void this.worker.terminate();
  }
}
