import { expect, test, vi } from 'vitest';
import { Agenda } from '../../src/suite/agenda.ts';
import { runInWorkers } from '../../src/suite/run-in-workers.ts';

/** For each batch that a worker finished: its last position, and how many tasks waited behind it. */
const finished = vi.hoisted(() => []);

// Like a real worker, it replies to a whole batch at once.
vi.mock('../../src/suite/worker-handle.ts', () => ({
  WorkerHandle: class {
    tasks = [];
    batches = [];
    busyFor = 0;

    constructor(_setup, _limits, events) {
      this.timer = setInterval(() => {
        const batch = this.tasks.splice(0, this.batches.shift() ?? 0);
        finished.push({ position: batch.at(-1)?.position, waiting: this.tasks.length });
        for (const task of batch) events.answered(task, { results: [], seconds: 1e-5 });
      }, 1);
    }

    send(batch) {
      this.tasks.push(...batch);
      this.batches.push(batch.length);
    }

    stop() {
      clearInterval(this.timer);
    }
  },
}));

test.each([2, 16])('each of %i workers has more quick tests queued when it ends a batch', async (jobs) => {
  finished.length = 0;
  const tests = Array.from({ length: 20_000 }, (_, i) => ({ file: `${i}.litmus` }));
  const delivered = [];
  const listener = { answered: (test) => void delivered.push(test) };
  await runInWorkers(new Agenda({ tests, queries: [{}], jobs }, listener), false);

  expect(delivered).toEqual(tests);
  const midway = finished.filter(({ position }) => position > 5000 && position < 15_000);
  expect(midway.length).toBeGreaterThan(0);
  expect(midway.filter(({ waiting }) => waiting === 0).length).toBe(0);
});
