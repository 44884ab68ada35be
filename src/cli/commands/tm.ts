import { TM_PRESENTATION } from '../../report/tm-report.js';
import { LIMITS } from '../../source/limits.js';
import type { TmResult } from '../../tm/results.js';
import { CATALOGUE } from '../../tm/systems/catalogue.js';
import { tm as runTest } from '../../tm/tm.js';
import type { Query } from '../../suite/query.js';
import { usageError } from '../options.js';
import { testCommand } from '../test-command.js';

export const tm = testCommand({
  name: 'tm',
  summary: 'Run a program on transactional-memory systems, and judge them against SLA, TSC and opacity',
  options: {
    system: {
      type: 'list',
      alias: 's',
      choices: CATALOGUE.map(({ name }) => name),
      describe: 'The systems to run; by default, all that can run the program',
    },
    'line-size': {
      type: 'integer',
      min: 1,
      describe: 'Cells in a cache line, or under one lock of a software system; by default 1',
    },
    capacity: {
      type: 'integer',
      min: 1,
      describe: 'Lines that a hardware transaction can hold; by default there is no limit',
    },
    'max-states': {
      type: 'integer',
      min: 1,
      describe: `States after which a search stops, and its answers are unknown; by default ${LIMITS.tmStates}`,
    },
    runs: { type: 'integer', min: 1, describe: 'Run this many random schedules instead of all' },
    seed: { type: 'integer', describe: 'Picks the random schedules of --runs; by default 0' },
    brief: { type: 'boolean', describe: 'Leave out traces' },
  },
  examples: [
    ['privatization --brief', 'A bundled program on every system, as a table'],
    ['zombie --system lazy', 'One system, with a shortest trace of each failure'],
    ['false-sharing --system htm --line-size 2', 'With two cells in each cache line'],
    ['lock-ticket --system htm --runs 1000 --seed 1', 'Random schedules, with their bus traffic'],
  ],
  presentation: TM_PRESENTATION,
  queries(settings) {
    const { system, capacity, runs, seed, timeout, brief } = settings;
    if (seed !== undefined && runs === undefined)
      throw usageError('--seed needs --runs, the number of schedules');
    const [lineSize, maxStates] = [settings['line-size'], settings['max-states']];
    const options = { lineSize, capacity, maxStates, runs, seed, timeout, traces: !brief };
    const query = (name?: string): Query<TmResult> => ({
      name,
      ask: ({ file, text }) => runTest(text, { ...options, file, systems: name ? [name] : undefined }),
    });
    return system?.length ? [...new Set(system)].map((name) => query(name)) : [query()];
  },
});
