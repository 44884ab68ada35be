// Loaded with --require. It makes a thread fail as it opens the test that FAULTS names for that fault.
const fs = require('node:fs');
const { isMainThread, parentPort } = require('node:worker_threads');

const FAULTS = {
  hang() {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
  /** The test then counts as long, and is split. */
  hangInMain: () => isMainThread && FAULTS.hang(),
  slow: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4000),
  exit: () => process.exit(1),
  memory() {
    for (const kept = []; ;) kept.push(new Array(100_000).fill(kept.length));
  },
};

const planned = JSON.parse(process.env.FAULTS);
const { openSync } = fs;
fs.openSync = (path, ...rest) => {
  FAULTS[planned[path]]?.();
  return openSync(path, ...rest);
};

// A worker then takes as long to read the parts of a search as it does when they hold many states.
if (planned.slowJoin && !isMainThread) {
  const { on } = parentPort;
  parentPort.on = (event, listener) =>
    on.call(parentPort, event, (batch) => {
      if (batch.tasks[0].share?.parts) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
      listener(batch);
    });
}
