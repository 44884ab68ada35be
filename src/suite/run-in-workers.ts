import { availableParallelism } from 'node:os';
import type { Failure } from '../report/result-record.js';
import { mostWorkers, workerLimits } from './address-limit.js';
import { LOOKAHEAD, type Agenda } from './agenda.js';
import { deadlineOf, now, type Answer } from './answer.js';
import { SplitSearch } from './split-search.js';
import { GRACE, hardLimit, timedOut } from './suite.js';
import { WorkerHandle, type WorkerEvents } from './worker-handle.js';
import type { Task } from './worker-messages.js';

const TICK = 0.05;
/** Seconds after which a task is long: nothing waits behind it, and idle workers share it. */
const LONG = 0.5;
/** Quick tasks go out in batches of about this many seconds, and at most this many tasks. */
const BATCH_SECONDS = 0.1;
const BATCH_SIZE = 256;
/** Seconds that searches have to stop after Ctrl-C. */
const TIME_TO_STOP = 2;

/** Finishes an agenda. `long` is a question that has been taken from it, and has proved long. */
export async function runInWorkers<R>(agenda: Agenda<R>, long: Task | undefined): Promise<void> {
  const pool = new WorkerPool(agenda);
  const timer = setInterval(() => pool.watch(), TICK * 1000);
  try {
    if (long && agenda.remaining + 1 < pool.jobs) pool.share(long);
    else if (long) pool.returned(long);
    await agenda.deliver();
    for (let lastTick = now(); !agenda.finished && !pool.hasStopped;) {
      pool.feed();
      await pool.change();
      await agenda.deliver();
      if (now() < lastTick + TICK) continue;
      agenda.tick(pool.partlyDone);
      lastTick = now();
    }
  } finally {
    clearInterval(timer);
    pool.close();
  }
}

class WorkerPool<R> implements WorkerEvents {
  readonly jobs: number;
  private readonly workers = new Set<WorkerHandle>();
  /** Parts, and tasks taken back from a worker. They go out before new questions. */
  private readonly urgent: Task[] = [];
  private readonly splits = new Map<number, SplitSearch>();
  /** Seconds that recent tasks took. */
  private pace = BATCH_SECONDS;
  private lastWatch = now();
  private pressedAt: number | undefined;
  private wake = (): void => {};

  constructor(private readonly agenda: Agenda<R>) {
    this.jobs = Math.max(1, Math.min(agenda.suite.jobs ?? availableParallelism(), mostWorkers()));
  }

  get partlyDone(): number {
    let sum = 0;
    for (const split of this.splits.values()) sum += split.fractionDone;
    for (const { tasks, fractionDone } of this.workers) {
      const { share, patience } = tasks.at(0) ?? { patience: 0 };
      if (share && 'part' in share)
        sum += share.part.index < share.part.count ? fractionDone / share.part.count : 0;
      else if (patience === undefined) sum += fractionDone;
    }
    return sum;
  }

  /** After Ctrl-C, the searches have given what they found, or have had their time to. */
  get hasStopped(): boolean {
    if (!this.agenda.ctrlC.pressed) return false;
    const isIdle = this.splits.size === 0 && [...this.workers].every(({ tasks }) => tasks.length === 0);
    return isIdle || now() > (this.pressedAt ??= now()) + TIME_TO_STOP;
  }

  /** Waits for an answer or a tick. */
  change(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Keeps every worker busy, and starts more while there is work for them. */
  feed(): void {
    // All workers' batches must fit in the lookahead, or some workers would get none.
    const fairShare = Math.min(this.agenda.remaining, LOOKAHEAD / 2) / (2 * this.jobs);
    const size = Math.max(1, Math.floor(Math.min(BATCH_SECONDS / this.pace, BATCH_SIZE, fairShare)));
    // A batch's replies come together, so without a second batch the worker would wait for this thread.
    // Tasks that go out singly are slow or the last, and are better kept for whoever is free first.
    const enough = size > 1 ? 2 * size : 1;
    for (const worker of this.workers) {
      if (worker.tasks.length >= enough || worker.busyFor > LONG) continue;
      const batch = this.nextBatch(size);
      if (batch.length > 0) worker.send(batch);
    }
    while (this.workers.size < this.jobs) {
      const batch = this.nextBatch(size);
      if (batch.length === 0) return;
      const { suite, ctrlC } = this.agenda;
      const setup = { recipe: suite.recipe, timeout: suite.timeout, ctrlC: ctrlC.flag };
      const worker = new WorkerHandle(setup, workerLimits(this.jobs), this);
      this.workers.add(worker);
      worker.send(batch);
    }
  }

  /** Deals with tasks that take long. */
  watch(): void {
    const { suite } = this.agenda;
    // While this thread was held up, by a pager perhaps, answers went unread.
    const late = now() - this.lastWatch > LONG;
    this.lastWatch = now();
    for (const worker of late ? [] : [...this.workers]) {
      if (worker.busyFor < LONG || !worker.look()) continue;
      const task = worker.inHand!;
      this.urgent.push(...worker.recall());
      if (this.agenda.isAnswered(task.position) || worker.busyFor > (task.patience ?? Infinity))
        this.retire(worker);
      else if (this.isOverdue(worker, task)) this.died(worker, timedOut(suite));
      else if (this.canSplit(task) && this.hasIdleHands() && this.hasTimeToSplit(worker)) {
        const deadline = task.deadline ?? deadlineOf(suite.timeout, worker.busyFor);
        this.retire(worker);
        this.share({ ...task, deadline });
      }
    }
    this.wake();
  }

  /** Gives a long task to all workers, in parts if it can be split. */
  share(task: Task): void {
    if (this.splits.has(task.position)) return;
    if (!this.canSplit(task)) return this.returned(task);
    const split = new SplitSearch(task, this.jobs);
    this.splits.set(task.position, split);
    this.urgent.push(split.probe, ...split.tasks);
  }

  answered({ position, share }: Task, answer: Answer<unknown>): void {
    this.pace = Math.max(answer.seconds / 8, 0.9 * this.pace + 0.1 * answer.seconds);
    const split = this.splits.get(position);
    if (share && 'part' in share && !answer.failure) {
      const next = split?.add(share.part.index, answer);
      if (next) this.urgent.unshift(next);
    } else {
      this.splits.delete(position);
      this.agenda.record(position, {
        ...answer,
        ...(split && { seconds: now() - split.start }),
        ...(share && split?.wasStopped && { covered: split.fractionDone }),
      } as Answer<R>);
    }
    this.wake();
  }

  returned(task: Task): void {
    this.urgent.push(task);
  }

  died(worker: WorkerHandle, failure: Failure): void {
    const seconds = worker.busyFor;
    const task = this.retire(worker);
    if (task !== undefined) this.answered(task, { results: [], failure, seconds });
  }

  close(): void {
    for (const worker of this.workers) worker.stop();
  }

  /** Ends a worker, and gives the task that it had in hand. */
  private retire(worker: WorkerHandle): Task | undefined {
    this.urgent.push(...worker.recall());
    worker.stop();
    this.workers.delete(worker);
    return worker.inHand;
  }

  private isOverdue({ busyFor }: WorkerHandle, { deadline }: Task): boolean {
    return deadline === undefined
      ? busyFor > hardLimit(this.agenda.suite)
      : Date.now() > deadline + 1000 * GRACE;
  }

  /** The parts start from nothing, so together they must have well more time than one worker had. */
  private hasTimeToSplit({ busyFor }: WorkerHandle): boolean {
    const { suite, ctrlC } = this.agenda;
    return !ctrlC.pressed && (1 - busyFor / (suite.timeout ?? Infinity)) * this.jobs >= 1.5;
  }

  private canSplit({ share, patience, query }: Task): boolean {
    return this.jobs > 1 && !share && !patience && this.agenda.suite.queries[query].split !== undefined;
  }

  private hasIdleHands(): boolean {
    if (this.urgent.length > 0 || this.agenda.peek() !== undefined) return false;
    return [...this.workers].filter((worker) => worker.tasks.length > 0).length < this.jobs;
  }

  private nextBatch(size: number): Task[] {
    const batch: Task[] = [];
    while (batch.length < size) {
      // After Ctrl-C only split searches go on. Their parts stop at once, and are joined.
      const isStopping = this.agenda.ctrlC.pressed;
      const task = this.urgent.shift() ?? (isStopping ? undefined : this.agenda.take());
      if (task === undefined) break;
      if (isStopping && !task.share) continue;
      if (!this.agenda.isAnswered(task.position)) batch.push(task);
      if (task.share || task.patience) break;
    }
    return batch;
  }
}
