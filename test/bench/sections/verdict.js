import { megabytes, observations, ratio, seconds } from '../cells.js';
import { ring } from '../generate.js';
import { medians } from '../measure.js';

export const verdict = {
  name: 'verdict',
  title: 'The verdict alone, searched from the condition',
  run(bench) {
    const threads = bench.tiny ? 4 : 64;
    const rcu = bench.tiny
      ? undefined
      : bench.suite('frontier').find(({ name }) => name.startsWith('C-RW-G'));
    const tests = {
      'One small test': [bench.write('small.litmus', ring(2, false))],
      [`Ring of ${threads}, allowed`]: [bench.write('allowed.litmus', ring(threads, false))],
      [`Ring of ${threads}, forbidden`]: [bench.write('forbidden.litmus', ring(threads, true))],
      ...(rcu && { 'RCU, 16 threads': [...rcu.flags, rcu.path] }),
    };
    const jobs = Object.values(tests).map(
      (words) => () => bench.fencepost(['herd', '-speedcheck', 'true', ...words]),
    );
    const runs = medians(jobs, bench.tiny ? 1 : 3 * bench.rounds);
    bench.table(
      ['Test', 'Observation', 'Time', 'Of one small test (target: 5×)', 'Memory'],
      Object.keys(tests),
      (name, i) => {
        const run = runs[i];
        return [
          name,
          observations(run.stdout)[0].word,
          seconds(run.cpu),
          ratio(run.cpu, runs[0].cpu),
          megabytes(run),
        ];
      },
    );
  },
};
