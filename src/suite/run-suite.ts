import { runInThisContext } from 'node:vm';
import { Agenda } from './agenda.js';
import { answer, now } from './answer.js';
import { hardLimit, timedOut, type Suite, type SuiteListener } from './suite.js';
import { tuneForSuite } from './tune-v8.js';

/** Seconds of work between two ticks. */
const SLICE = 0.05;
/** Seconds after which a question starts again in workers, which can share it and outlive its faults. */
const PATIENCE = 0.3;
/** With one job a worker brings only safety, so it is not worth losing much work for. */
const PATIENCE_ALONE = 5;
/** Seconds of work left that repay starting workers. */
const WORTH_SHARING = 1;
/** Questions that make a suite of small tests. */
const MANY = 20;

/** Answers every question of a suite. It starts in this thread, and turns to workers if the job proves large. */
export async function runSuite<R>(suite: Suite<R>, listener: SuiteListener<R>): Promise<void> {
  const agenda = new Agenda(suite, listener);
  const restoreV8 = agenda.remaining >= MANY ? await tuneForSuite() : undefined;
  const brokenOff = !suite.workersOnly && !hasSmallHeap() && (await runInThisThread(agenda));
  if (!agenda.finished) await (await import('./run-in-workers.js')).runInWorkers(agenda, brokenOff);
  restoreV8?.();
}

/** A heap that the user has cut down can fill at once, and only a worker can run out of memory alone. */
const hasSmallHeap = (): boolean =>
  /max.old.space.size=\d{1,3}\b/.test(`${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`);

/** Says whether the next question is one that was broken off for taking long. */
async function runInThisThread<R>(agenda: Agenda<R>): Promise<boolean> {
  const { suite } = agenda;
  const alone = suite.jobs === 1;
  // The only question of a run can harm no other.
  const patience = alone
    ? suite.tests.length * suite.queries.length > 1
      ? PATIENCE_ALONE
      : Infinity
    : PATIENCE;
  const start = now();
  while (!agenda.finished) {
    const [sliceStart, before] = [now(), agenda.remaining];
    const completed = runFor(SLICE + Math.min(patience, hardLimit(suite)), () => {
      for (let task = agenda.peek(); task !== undefined; task = agenda.peek()) {
        agenda.record(task.position, answer(task.test, suite.queries[task.query]));
        agenda.take();
        if (now() > sliceStart + SLICE) return;
      }
    });
    const pace = (now() - sliceStart) / (before - agenda.remaining);
    const overdue = !completed && hardLimit(suite) <= patience;
    const stopped = overdue ? agenda.take() : undefined;
    if (stopped)
      agenda.record(stopped.position, { results: [], failure: timedOut(suite), seconds: hardLimit(suite) });
    await agenda.deliver();
    agenda.tick();
    // What was broken off may have left a cache half made, so this thread searches no more.
    if (!completed) return !overdue;
    if (!alone && now() - start > 2 * SLICE && pace * agenda.remaining > WORTH_SHARING) break;
  }
  return false;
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
