import { count, megabytes, seconds } from '../cells.js';
import { mutexCounter, ticketLock } from '../generate.js';
import { medians } from '../measure.js';

const WORK = [
  ['Counter under a mutex', mutexCounter, 7, 'verify', 'sc'],
  ['Counter under a mutex', mutexCounter, 7, 'races', 'sc'],
  ['Ticket lock', ticketLock, 6, 'verify', 'sc'],
  ['Ticket lock', ticketLock, 4, 'verify', 'power'],
];

export const locks = {
  name: 'locks',
  title: 'Every execution of a lock',
  run(bench) {
    const heading = [
      'Program',
      'Threads',
      'Command',
      'Model',
      'Verdict',
      'Executions',
      'Time',
      'Memory (target: 300 MB)',
    ];
    bench.table(heading, WORK, ([name, generate, size, command, model]) => {
      const threads = bench.tiny ? 2 : size;
      const words = [
        command,
        '-m',
        model,
        '--all-executions',
        '-f',
        'json',
        bench.write('lock.litmus', generate(threads)),
      ];
      const [run] = medians([() => bench.fencepost(words)], bench.rounds);
      const { verdict, executions } = JSON.parse(run.stdout);
      return [name, threads, command, model, verdict, count(executions), seconds(run.cpu), megabytes(run)];
    });
  },
};
