import { parentPort, workerData } from 'node:worker_threads';
import { answer, deadlineOf, now, type Answer, type Control } from './answer.js';
import { CtrlC } from './ctrl-c.js';
import { sharedTexts } from './read-text.js';
import type { Query } from './query.js';
import {
  Counter,
  READY,
  SKIPPED,
  WHOLE,
  type Batch,
  type Recipe,
  type Task,
  type WorkerSetup,
} from './worker-messages.js';

/** Seconds for which replies may wait to share a message. Each message wakes the main thread. */
const HOLD = 0.05;

/** The life of a worker thread. */
export async function serveWorker(
  queriesOf: (recipe: Recipe) => Promise<readonly Query<unknown>[]>,
): Promise<void> {
  const port = parentPort!;
  const setup = workerData as WorkerSetup;
  for (const [path, text] of setup.sharedTexts) sharedTexts.set(path, text);
  const queries = await queriesOf(setup.recipe);
  const { counters, timeout } = setup;
  const ctrlC = new CtrlC(setup.ctrlC);
  const progress = (fraction: number): boolean => {
    Atomics.store(counters, Counter.Progress, fraction * WHOLE);
    return ctrlC.pressed;
  };
  port.on('message', ({ number, tasks }: Batch) => {
    const replies: (Answer<unknown> | typeof SKIPPED)[] = [];
    let due = now() + HOLD;
    for (const task of tasks) {
      const ordinal = Atomics.add(counters, Counter.Begun, 1) + 1;
      const isRecalled =
        number <= Atomics.load(counters, Counter.Recalled) &&
        ordinal !== Atomics.load(counters, Counter.Kept);
      const control = { deadline: task.deadline ?? deadlineOf(timeout), progress };
      const isWanted = !isRecalled && (task.share !== undefined || !ctrlC.pressed);
      replies.push(isWanted ? perform(task, queries[task.query], control) : SKIPPED);
      Atomics.store(counters, Counter.Progress, 0);
      if (now() < due && task !== tasks.at(-1)) continue;
      port.postMessage(replies);
      Atomics.add(counters, Counter.Posted, replies.splice(0).length);
      due = now() + HOLD;
    }
  });
  port.postMessage(READY);
}

function perform({ test, share }: Task, query: Query<unknown>, control: Control): Answer<unknown> {
  if (share === undefined) return answer(test, query, control);
  return answer(test, query, control, (loaded) => [
    'part' in share ? query.split!.ask(loaded, share.part) : query.split!.join(loaded, share.parts),
  ]);
}
