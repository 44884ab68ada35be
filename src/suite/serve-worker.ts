import { parentPort, workerData } from 'node:worker_threads';
import { answer, now, type Answer } from './answer.js';
import { sharedTexts } from './read-text.js';
import type { Query } from './query.js';
import {
  Counter,
  READY,
  SKIPPED,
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
  port.on('message', ({ number, tasks }: Batch) => {
    const { counters } = setup;
    const replies: (Answer<unknown> | typeof SKIPPED)[] = [];
    let due = now() + HOLD;
    for (const task of tasks) {
      Atomics.add(counters, Counter.Begun, 1);
      const isRecalled = number <= Atomics.load(counters, Counter.Recalled);
      replies.push(isRecalled ? SKIPPED : perform(task, queries[task.query]));
      if (now() < due && task !== tasks.at(-1)) continue;
      port.postMessage(replies);
      Atomics.add(counters, Counter.Posted, replies.splice(0).length);
      due = now() + HOLD;
    }
  });
  port.postMessage(READY);
}

function perform({ test, share }: Task, query: Query<unknown>): Answer<unknown> {
  if (share === undefined) return answer(test, query);
  const timeout = share.deadline && Math.max(0, share.deadline - Date.now()) / 1000;
  return answer(test, query, (loaded) => [
    'part' in share
      ? query.split!.ask(loaded, share.part, timeout)
      : query.split!.join(loaded, share.parts, timeout),
  ]);
}
