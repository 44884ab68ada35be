import { parentPort, workerData } from 'node:worker_threads';
import { answer } from './answer.js';
import { sharedTexts } from './read-text.js';
import type { Variant } from './variant.js';
import { READY, SKIPPED, type Batch, type Recipe, type WorkerSetup } from './worker-messages.js';

/** The life of a worker thread. */
export async function serveWorker(
  variantsOf: (recipe: Recipe) => Promise<readonly Variant<unknown>[]>,
): Promise<void> {
  const port = parentPort!;
  const setup = workerData as WorkerSetup;
  for (const [path, text] of setup.sharedTexts) sharedTexts.set(path, text);
  const variants = await variantsOf(setup.recipe);
  port.on('message', ({ number, tasks }: Batch) => {
    for (const { test, variant: index, part } of tasks) {
      const variant = variants[index];
      if (number <= Atomics.load(setup.recalled, 0)) port.postMessage(SKIPPED);
      else port.postMessage(answer(test, variant, part && ((loaded) => [variant.split!.ask(loaded, part)])));
    }
  });
  port.postMessage(READY);
}
