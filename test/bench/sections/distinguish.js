import { count, megabytes, seconds } from '../cells.js';

/** In one direction at least, no test tells these apart, so each search goes on to the last size. */
const PAIRS = [
  ['sc', 'tso'],
  ['tso', 'pso'],
  ['tso', 'pc'],
  ['pso', 'wo'],
  ['wo', 'rc'],
  ['pc', 'pc'],
  ['rc', 'rc'],
  ['rc11', 'aarch64'],
];

export const distinguish = {
  name: 'distinguish',
  title: 'Telling two models apart',
  run(bench) {
    const most = bench.tiny ? 3 : 6;
    bench.say(
      `Each search goes up to ${most} accesses. The target for two textbook models is 30 s and 300 MB.`,
    );
    bench.table(
      ['Models', 'Smallest test', 'Bare programs', 'One job', 'Memory', 'Two jobs, elapsed', 'Memory'],
      bench.tiny ? PAIRS.slice(0, 1) : PAIRS,
      (pair) => {
        const words = ['distinguish', ...pair, '--accesses', `${most}`, '--format', 'json'];
        const [one, two] = [1, 2].map((jobs) => bench.fencepost(words, { jobs, statuses: [0] }));
        if (one.stdout !== two.stdout) throw new Error('two jobs gave other results than one');
        const { accesses, searched } = JSON.parse(one.stdout);
        const figures = [seconds(one.cpu), megabytes(one), seconds(two.wall), megabytes(two)];
        return [pair.join(', '), accesses ?? 'none', count(searched.programs), ...figures];
      },
    );
  },
};
