import { parentPort, workerData } from 'node:worker_threads';
import { answer } from './answer.js';
import { sharedTexts } from './read-text.js';
import type { Variant } from './variant.js';
import { READY, type Recipe, type Task, type WorkerSetup } from './worker-messages.js';

/** The life of a worker thread. */
export async function serveWorker(
  variantsOf: (recipe: Recipe) => Promise<readonly Variant<unknown>[]>,
): Promise<void> {
  const port = parentPort!;
  const setup = workerData as WorkerSetup;
  for (const [path, text] of setup.sharedTexts) sharedTexts.set(path, text);
  const variants = await variantsOf(setup.recipe);
  port.on('message', (tasks: readonly Task[]) => {
    for (const { test, variant: index, part } of tasks) {
      const variant = variants[index];
      port.postMessage(answer(test, variant, part && ((loaded) => [variant.split!.ask(loaded, part)])));
    }
  });
  port.postMessage(READY);
}
