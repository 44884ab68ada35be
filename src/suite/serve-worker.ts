import { parentPort, workerData } from 'node:worker_threads';
import { answer, type Answer } from './answer.js';
import { sharedTexts } from './read-text.js';
import type { Variant } from './variant.js';
import { READY, SKIPPED, type Batch, type Recipe, type Task, type WorkerSetup } from './worker-messages.js';

/** The life of a worker thread. */
export async function serveWorker(
  variantsOf: (recipe: Recipe) => Promise<readonly Variant<unknown>[]>,
): Promise<void> {
  const port = parentPort!;
  const setup = workerData as WorkerSetup;
  for (const [path, text] of setup.sharedTexts) sharedTexts.set(path, text);
  const variants = await variantsOf(setup.recipe);
  port.on('message', ({ number, tasks }: Batch) => {
    for (const task of tasks) {
      const isRecalled = number <= Atomics.load(setup.recalled, 0);
      port.postMessage(isRecalled ? SKIPPED : perform(task, variants[task.variant]));
    }
  });
  port.postMessage(READY);
}

function perform({ test, share }: Task, variant: Variant<unknown>): Answer<unknown> {
  if (share === undefined) return answer(test, variant);
  const timeout = share.deadline && Math.max(0, share.deadline - Date.now()) / 1000;
  return answer(test, variant, (loaded) => [
    'part' in share
      ? variant.split!.ask(loaded, share.part, timeout)
      : variant.split!.join(loaded, share.parts, timeout),
  ]);
}
