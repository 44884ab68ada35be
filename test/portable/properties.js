// What the property tests share.
import { listModels } from '../../src/index.js';

/** The shipped models that run portable programs, but for `c11`, where a racing read never sees the other write. */
export const PORTABLE_MODELS = listModels()
  .map(({ name }) => name)
  .filter((name) => !['bpf', 'lisa', 'c11'].includes(name));

/** Set FENCEPOST_RUNS to multiply the number of programs, and FENCEPOST_SEED for others. */
export const runs = (count) => ({
  seed: Number(process.env.FENCEPOST_SEED ?? 1),
  numRuns: Math.ceil(count * Number(process.env.FENCEPOST_RUNS ?? 1)),
});

/** A result's final states as machine.js gives them. */
export const statesOf = ({ states }) =>
  states
    .map((state) =>
      Object.entries(state)
        .map(([name, value]) => `${name}=${value}`)
        .sort()
        .join(' '),
    )
    .sort();
