import { count, observations, ratio, seconds } from '../cells.js';
import { fetchAdds } from '../generate.js';
import { medians } from '../measure.js';

export const genmc = {
  name: 'genmc',
  title: "Against GenMC, with herd7's time as the yardstick",
  run(bench) {
    const [large, small] = bench.tiny ? [3, 2] : [8, 5];
    const words = (threads) => [
      '-model',
      'rc11.cat',
      bench.write(`add-${threads}.litmus`, fetchAdds(threads)),
    ];
    const [ours] = medians([() => bench.fencepost(['herd', ...words(large)])], bench.rounds);
    const theirs = bench.herd7(words(small));
    const executions = (run) => (run ? count(observations(run.stdout)[0].executions) : '-');
    bench.table(
      ['Run', 'Executions', 'Time', "Of herd7's"],
      [
        [
          `herd7, ${small} fetch-and-adds`,
          executions(theirs),
          seconds(theirs?.cpu),
          ratio(theirs?.cpu, theirs?.cpu),
        ],
        [
          `Fencepost, ${large} fetch-and-adds`,
          executions(ours),
          seconds(ours.cpu),
          ratio(ours.cpu, theirs?.cpu),
        ],
      ],
    );
    bench.say('Target: 0.25×, which is what GenMC 0.10 has been reported to take.');
  },
};
