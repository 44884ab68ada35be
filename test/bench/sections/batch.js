import { dirname } from 'node:path';
import { count, megabytes, ratio, seconds } from '../cells.js';
import { randomTest } from '../generate.js';

export const batch = {
  name: 'batch',
  title: 'Many tests in one command',
  run(bench) {
    const sizes = bench.tiny ? [5, 50] : [5000, 50_000];
    const [few, many] = sizes.map((size) => {
      const paths = Array.from({ length: size }, (_, i) =>
        bench.write(`batch-${size}/${i}.litmus`, randomTest(i)),
      );
      return { size, ...bench.oneAndTwoJobs(dirname(paths[0])) };
    });
    const heading = [
      'Tests',
      'One job, elapsed',
      'Two jobs, elapsed',
      'Faster by',
      'Memory, one job',
      'Memory, two jobs',
    ];
    bench.table(heading, [few, many], ({ size, one, two }) => [
      count(size),
      ...[one, two].map(({ wall }) => seconds(wall)),
      ratio(one.wall, two.wall),
      ...[one, two].map(megabytes),
    ]);
    const growth = (jobs) => ratio(many[jobs].megabytes, few[jobs].megabytes);
    bench.say(
      `Ten times the tests take ${growth('one')} the memory with one job, and ${growth('two')} with two. ` +
        'Targets: at most 1.5× the memory, and two jobs 1.6× as fast on the larger suite.',
    );
  },
};
