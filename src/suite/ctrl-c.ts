// Lets a search stop in good order on Ctrl-C. A search never returns to the event loop, so a handler of
// SIGINT would not run. Instead a small thread waits for the signal, and sets a flag that searches look at.
import { mostWorkers } from './address-limit.js';

/** Seconds into the process from which there is enough to report to be worth a thread. */
const WORTH_REPORTING = 1;
/** Seconds after Ctrl-C at which the process ends, even if the search has not stopped. */
const GRACE = 3;

/** Only a script can be broken off by SIGINT. After that, a second Ctrl-C ends the process at once. */
const WATCHER = `
  globalThis.flag = require('node:worker_threads').workerData;
  try {
    require('node:vm').runInThisContext('Atomics.wait(flag, 0, 0)', { breakOnSigint: true });
  } catch {
    Atomics.store(flag, 0, 1);
    setTimeout(() => process.kill(process.pid, 'SIGINT'), ${GRACE * 1000});
  }`;

/** Shared by all threads. */
export class CtrlC {
  private watching = false;

  constructor(readonly flag: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get pressed(): boolean {
    return Atomics.load(this.flag, 0) === 1;
  }

  /** Call it now and then, in the main thread. Until it takes effect, Ctrl-C just ends the process. */
  watch(): void {
    if (this.watching || process.uptime() < WORTH_REPORTING) return;
    this.watching = true;
    if (mostWorkers() === 0) return;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a search cannot wait for `import()`
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    const resourceLimits = { codeRangeSizeMb: 4, maxYoungGenerationSizeMb: 2 };
    new Worker(WATCHER, { eval: true, workerData: this.flag, resourceLimits, execArgv: [] }).unref();
  }
}

/** Ends the process by the signal, so that a shell's loop or `make` stops too. */
export function endByCtrlC(): Promise<never> {
  process.kill(process.pid, 'SIGINT');
  return new Promise(() => setTimeout(() => process.exit(130), 1000));
}
