import { runInThisContext } from 'node:vm';
import { mostWorkers } from './address-limit.js';
import { Agenda } from './agenda.js';
import { answer, deadlineOf, now } from './answer.js';
import { endByCtrlC } from './ctrl-c.js';
import { hardLimit, timedOut, type Suite, type SuiteListener } from './suite.js';
import { tuneV8 } from './tune-v8.js';
import type { Task } from './worker-messages.js';

/** Seconds of work between two ticks. */
const SLICE = 0.05;
/** Seconds after which a question starts again in workers, which can share it and outlive its faults. */
const PATIENCE = 0.3;
/** With one job a worker brings only safety, so it is not worth losing much work for. */
const PATIENCE_ALONE = 5;
/** To start again loses the time spent, which must not be more than this share of `--timeout`. */
const MOST_LOST = 0.2;
/** Seconds of work left that repay starting workers. */
const WORTH_SHARING = 1;
/** Questions that make a suite of small tests. */
const MANY = 20;

/** Answers every question of a suite. It starts in this thread, and turns to workers if the job proves large. */
export async function runSuite<R>(suite: Suite<R>, listener: SuiteListener<R>): Promise<void> {
  const agenda = new Agenda(suite, listener);
  const work = suite.tests.some(({ compiler }) => compiler) ? 'program' : agenda.remaining >= MANY && 'suite';
  const restoreV8 = work ? await tuneV8(work) : undefined;
  const startsInWorkers = (suite.workersOnly || hasSmallHeap()) && mostWorkers() > 0;
  const brokenOff = startsInWorkers ? undefined : await runInThisThread(agenda);
  if (!agenda.finished && !agenda.ctrlC.pressed)
    await (await import('./run-in-workers.js')).runInWorkers(agenda, brokenOff);
  restoreV8?.();
  if (agenda.finished) return;
  agenda.abandon();
  await endByCtrlC();
}

/** A heap that the user has cut down can fill at once, and only a worker can run out of memory alone. */
const hasSmallHeap = (): boolean =>
  /max.old.space.size=\d{1,3}\b/.test(`${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`);

/** The seconds after which a question leaves this thread. */
function patienceOf({ jobs, tests, queries, timeout = Infinity }: Suite<unknown>): number {
  // The only question of a run can harm no other.
  if (jobs === 1 && tests.length * queries.length === 1) return Infinity;
  const patience = jobs === 1 ? PATIENCE_ALONE : PATIENCE;
  return patience > MOST_LOST * timeout || mostWorkers() === 0 ? Infinity : patience;
}

/** Gives the question that was broken off for taking long, if there is one. */
async function runInThisThread<R>(agenda: Agenda<R>): Promise<Task | undefined> {
  const { suite, ctrlC } = agenda;
  const patience = patienceOf(suite);
  const progress = (fraction: number): boolean => {
    agenda.progress(fraction);
    return ctrlC.pressed;
  };
  const start = now();
  let deadline: number | undefined;
  while (!agenda.finished && !ctrlC.pressed) {
    const [sliceStart, before] = [now(), agenda.remaining];
    const completed = runFor(SLICE + Math.min(patience, hardLimit(suite)), () => {
      for (let task = agenda.peek(); task !== undefined; task = agenda.peek()) {
        deadline = deadlineOf(suite.timeout);
        agenda.record(task.position, answer(task.test, suite.queries[task.query], { deadline, progress }));
        agenda.take();
        if (now() > sliceStart + SLICE || ctrlC.pressed) return;
      }
    });
    const pace = (now() - sliceStart) / (before - agenda.remaining);
    const task = completed ? undefined : agenda.take();
    const isOverdue = task !== undefined && patience === Infinity;
    if (isOverdue)
      agenda.record(task.position, { results: [], failure: timedOut(suite), seconds: hardLimit(suite) });
    await agenda.deliver();
    agenda.tick();
    // What was broken off may have left a cache half made, so this thread searches no more.
    if (!completed) return task && !isOverdue ? { ...task, deadline } : undefined;
    const isLarge = now() - start > 2 * SLICE && pace * agenda.remaining > WORTH_SHARING;
    if (isLarge && suite.jobs !== 1 && mostWorkers() > 1) break;
  }
  return undefined;
}

/** Says whether `work` ended by itself. */
function runFor(seconds: number, work: () => void): boolean {
  if (seconds > 1e6) {
    work();
    return true;
  }
  // Only a script can be given a time limit. A context of its own would take longer to make than a test takes.
  Object.assign(globalThis, { watchedWork: work });
  try {
    runInThisContext('watchedWork()', { timeout: Math.ceil(seconds * 1000) });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  }
}
