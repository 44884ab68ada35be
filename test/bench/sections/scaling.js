import { count, megabytes, observations, seconds } from '../cells.js';
import { fetchAdds, ring, writers } from '../generate.js';

/** Seconds that herd7 is given for each test. */
const LIMIT = 20;

const FAMILIES = [
  ['Ring of fenced store buffering', 'Threads', [4, 8, 12, 14, 16], (threads) => ring(threads, true)],
  [
    'Two writers and a reader of one location',
    'Writes each',
    [2, 3, 4, 6, 8],
    (writes) => writers(2, writes),
  ],
  ['Fetch-and-adds of one counter', 'Threads', [2, 4, 5, 6, 8, 9], fetchAdds],
];

export const scaling = {
  name: 'scaling',
  title: 'Growth with threads and writes',
  run(bench) {
    for (const [title, unit, sizes, generate] of FAMILIES) {
      bench.say(`${title}:`);
      let gaveUp = false;
      bench.table(
        [unit, 'Executions', 'Fencepost', 'Memory', 'herd7', 'Memory'],
        sizes.slice(0, bench.tiny ? 1 : Infinity),
        (size) => {
          const { flags, path } = bench.testAt(bench.write('scaled.litmus', generate(size)));
          const ours = bench.fencepost(['herd', ...flags, path]);
          const theirs = gaveUp ? undefined : bench.herd7([...flags, path], { limit: LIMIT });
          gaveUp ||= theirs?.stopped;
          const peer = theirs?.stopped ? [`over ${LIMIT} s`, '-'] : [seconds(theirs?.cpu), megabytes(theirs)];
          return [
            size,
            count(observations(ours.stdout)[0].executions),
            seconds(ours.cpu),
            megabytes(ours),
            ...peer,
          ];
        },
      );
    }
  },
};
