import { count, megabytes, ratio, seconds } from '../cells.js';
import { fetchAdds, writers } from '../generate.js';
import { medians } from '../measure.js';

export const split = {
  name: 'split',
  title: 'One large test, split over jobs',
  run(bench) {
    const tests = bench.tiny ? [writers(2, 2)] : [writers(5, 2), fetchAdds(10)];
    const heading = [
      'Test',
      'Executions',
      'One job, elapsed',
      'Two jobs, elapsed',
      'Faster by (target: 1.6×)',
      'Memory, two jobs',
    ];
    bench.table(heading, tests, (text) => {
      const path = bench.write('large.litmus', text);
      const runs = [1, 2].map((jobs) => () => bench.fencepost(['check', '-f', 'json', path], { jobs }));
      const [one, two] = medians(runs, bench.rounds, 'wall');
      if (one.stdout !== two.stdout) throw new Error('two jobs gave another result than one');
      const { test, executions } = JSON.parse(one.stdout);
      const times = [seconds(one.wall), seconds(two.wall), ratio(one.wall, two.wall)];
      return [test, count(executions.positive + executions.negative), ...times, megabytes(two)];
    });
  },
};
