import { join } from 'node:path';
import { ROOT } from '../bench.js';
import { megabytes, ratio, seconds } from '../cells.js';
import { fetchAdds, ring } from '../generate.js';
import { medians } from '../measure.js';

export const startup = {
  name: 'startup',
  title: 'One small test, whole process',
  run(bench) {
    const x86 = bench.write('small.litmus', ring(2, false));
    const lines = {
      '`check`, x86': ['check', x86],
      '`herd`, x86': ['herd', x86],
      '`check`, C': ['check', bench.write('small-c.litmus', fetchAdds(2))],
      '`check`, portable': ['check', join(ROOT, 'litmus', 'shapes', 'SB.litmus')],
      '`check`, portable, under `aarch64`': [
        'check',
        '-m',
        'aarch64',
        join(ROOT, 'litmus', 'shapes', 'SB.litmus'),
      ],
    };
    // As a user would type them, with no --jobs.
    const jobs = Object.values(lines).map((words) => () => bench.fencepost(words, { jobs: null }));
    const runs = medians([() => bench.node(['-e', '0']), ...jobs], bench.tiny ? 1 : 7 * bench.rounds);
    bench.table(
      ['Command', 'Time', 'Of `node -e 0` (target: 2×)', 'Elapsed', 'Memory'],
      ['`node -e 0`', ...Object.keys(lines)].map((name, i) => {
        const run = runs[i];
        return [name, seconds(run.cpu), ratio(run.cpu, runs[0].cpu), seconds(run.wall), megabytes(run)];
      }),
    );
  },
};
