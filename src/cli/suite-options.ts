import type { Values } from './options.js';

/** The options of every command on tests. Only `timeout` can change an answer. */
export const SUITE_OPTIONS = {
  format: {
    type: 'string',
    value: 'FORMAT',
    alias: 'f',
    describe: 'How to print results; by default text, or what the name of --output asks for',
  },
  timeout: {
    type: 'number',
    value: 'SECONDS',
    min: 0.001,
    describe: 'Seconds for each test, after which its answer is unknown',
  },
  jobs: {
    type: 'integer',
    alias: 'j',
    min: 1,
    describe: 'How many threads to use; by default, one for each core',
  },
  expect: {
    type: 'string',
    value: 'FILE',
    implied: 'comments',
    describe:
      "Compare with JSON results, a herd7 log or a kinds file; without a file, with the tests' own Result: lines",
  },
  quiet: { type: 'boolean', alias: 'q', describe: 'In text, show only what is wrong or unknown' },
  progress: {
    type: 'boolean',
    describe: 'Show progress also where standard error is no terminal, as in a log',
  },
  output: {
    type: 'string',
    value: 'FILE',
    alias: 'o',
    describe: 'Write results to this file as they arrive',
  },
  resume: { type: 'boolean', describe: 'Keep the results in --output that still hold, and run the rest' },
  force: { type: 'boolean', describe: 'Overwrite --output' },
  shard: { type: 'string', value: 'I/N', describe: 'Run only part I/N of the tests, counted from 1' },
} as const;

export type SuiteValues = Values<typeof SUITE_OPTIONS>;
