import { count, megabytes, ratio, seconds } from '../cells.js';
import { fetchAdds, writers } from '../generate.js';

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
      const { one, two } = bench.oneAndTwoJobs(bench.write('large.litmus', text));
      const { test, executions } = JSON.parse(one.stdout);
      const times = [seconds(one.wall), seconds(two.wall), ratio(one.wall, two.wall)];
      return [test, count(executions.positive + executions.negative), ...times, megabytes(two)];
    });
  },
};
