import { count, megabytes, seconds } from '../cells.js';

const SYSTEMS = ['lock', 'tl2', 'tl2-unchecked', 'lazy', 'undo', '2pl', 'htm', 'hle', 'asf', 'lsq', 'ostm'];

const samePair = (threads) => `test same-pair
shared x, y;
thread[${threads}] { atomic { x++; y++; } }
forall (x == ${threads} && y == ${threads})
`;

const ringOfPairs = (threads) => `test ring-of-pairs
shared a[${threads}];
thread[${threads}] { atomic { a[tid]--; a[(tid + 1) % ${threads}]++; } }
forall (a[0] == 0)
`;

export const tm = {
  name: 'tm',
  title: 'Transactional memory',
  run(bench) {
    const threads = bench.tiny ? 2 : 3;
    const cases = [
      ['the same two cells', threads, samePair],
      ['two cells of a ring', threads, ringOfPairs],
      ...(bench.tiny ? [] : [['the same two cells', 4, samePair]]),
    ];
    bench.say(
      'Each thread runs one transaction that updates two cells. The time also covers start-up, ' +
        'both references, opacity and the search for deadlock and livelock, but no traces.',
    );
    bench.table(
      ['Cells', 'Threads', 'System', 'Verdict', 'States', 'Time', 'States a second', 'Memory'],
      cases.flatMap((each) => (bench.tiny ? ['tl2', 'htm'] : SYSTEMS).map((system) => [...each, system])),
      ([cells, size, generate, system]) => {
        const path = bench.write('tm.litmus', generate(size));
        const words = ['tm', path, '--system', system, '--brief', '--format', 'json'];
        const run = bench.fencepost(words, { statuses: [0, 1, 3] });
        const { verdict, visited } = JSON.parse(run.stdout);
        const rate = count(Math.round(visited / run.cpu));
        return [cells, size, system, verdict, count(visited), seconds(run.cpu), rate, megabytes(run)];
      },
    );
  },
};
