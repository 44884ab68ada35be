import { count, megabytes, observations, seconds, shortened } from '../cells.js';
import { medians } from '../measure.js';

const HEAD_START = 100;
const LONGEST = 600;

const testsOf = (bench) => (bench.tiny ? bench.suite('x86').slice(0, 2) : bench.suite('frontier'));

const ourRun = (bench, { flags, path }) =>
  medians([() => bench.fencepost(['herd', ...flags, path])], bench.rounds)[0];

export const frontier = {
  name: 'frontier',
  title: 'Tests that are beyond herd7',
  run(bench) {
    bench.table(
      ['Test', 'Observation', 'Executions', 'Time', 'Memory (target: 500 MB)'],
      testsOf(bench),
      (test) => {
        const run = ourRun(bench, test);
        const [{ word, executions }] = observations(run.stdout);
        return [shortened(test.name), word, count(executions), seconds(run.cpu), megabytes(run)];
      },
    );
  },
};

export const frontierHerd7 = {
  name: 'frontier-herd7',
  title: `herd7 on those tests, given ${HEAD_START} times our time and at most ${LONGEST / 60} minutes`,
  slow: true,
  run(bench) {
    if (bench.herdVersion === undefined) throw new Error('there is no herd7 on PATH');
    bench.table(['Test', 'Fencepost', 'herd7', 'Its time', 'Its memory'], testsOf(bench), (test) => {
      const { cpu } = ourRun(bench, test);
      const theirs = bench.herd7([...test.flags, test.path], { limit: Math.min(LONGEST, HEAD_START * cpu) });
      const end = theirs.stopped
        ? 'did not finish'
        : observations(theirs.stdout).length > 0
          ? 'finished'
          : 'failed';
      return [shortened(test.name), seconds(cpu), end, seconds(theirs.cpu), megabytes(theirs)];
    });
  },
};
