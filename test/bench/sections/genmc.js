import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { count, megabytes, ratio, seconds } from '../cells.js';
import { medians } from '../measure.js';

const GENMC_FLAGS = ['--rc11', '--disable-estimation', '--disable-mm-detector', '--check-liveness'];

/** GenMC gives no verdict on this program unless two of its reductions are off. */
const MORE_FLAGS = { 'ttas-lock.c': ['--disable-ipr', '--disable-sr'] };

function programsFolder(bench) {
  const folder = resolve(bench.options.programs);
  if (existsSync(folder)) return folder;
  bench.say('Left out: there is no folder at --programs.');
}

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** A time counts only if the tool found the program correct. */
function sideBySide(bench, path) {
  const verify = (flags) => () => {
    const run = bench.fencepost(['verify', '-m', 'rc20', '-f', 'json', ...flags, path], { statuses: [0] });
    return { ...run, executions: JSON.parse(run.stdout).executions };
  };
  const peer = () => {
    const run = bench.genmc([...GENMC_FLAGS, ...(MORE_FLAGS[basename(path)] ?? []), path]);
    if (!run) return undefined;
    if (run.status !== 0) throw new Error(`genmc ended with status ${run.status} on ${basename(path)}`);
    return { ...run, executions: Number(/complete executions explored: (\d+)/.exec(run.stdout)[1]) };
  };
  return medians([peer, verify([]), verify(['--all-executions'])], bench.rounds);
}

function* rows(bench, paths) {
  const shares = [[], []];
  const figures = (run) => [run ? count(run.executions) : '-', seconds(run?.cpu)];
  for (const path of paths) {
    const [theirs, ...ours] = sideBySide(bench, path);
    ours.forEach(({ cpu }, i) => shares[i].push(cpu / theirs?.cpu));
    const cells = ours.flatMap((run) => [...figures(run), ratio(run.cpu, theirs?.cpu), megabytes(run)]);
    yield [basename(path), ...figures(theirs), ...cells];
  }
  const means = shares.flatMap((each) => ['', '', ratio(geometricMean(each), 1), '']);
  yield ['**Geometric mean**', '', '', ...means];
}

export const genmc = {
  name: 'genmc',
  title: 'C programs against GenMC',
  run(bench) {
    const folder = programsFolder(bench);
    if (!folder) return;
    const names = readdirSync(folder).filter((name) => name.endsWith('.c'));
    const paths = (bench.tiny ? names.slice(-1) : names).map((name) => join(folder, name));
    const columns = (title) => ['Executions', title, "Of GenMC's", 'Memory'];
    bench.table(
      ['Program', 'Executions', 'GenMC', ...columns('Fencepost'), ...columns('`--all-executions`')],
      rows(bench, paths),
    );
    bench.say(
      "Times include clang. Targets: half of GenMC's time by geometric mean, never twice, and 300 MB.",
    );
  },
};

export const reductions = {
  name: 'reductions',
  title: 'Programs that only a reduction can finish',
  run(bench) {
    const folder = programsFolder(bench);
    if (!folder) return;
    const lines = readFileSync(join(folder, 'cases.jsonl'), 'utf8').trim().split('\n');
    const cases = lines.map((line) => JSON.parse(line)).filter(({ why }) => why !== undefined);
    bench.table(
      ['Command', 'Verdict', 'Decided by', 'Executions or states', 'Time (target: 5 s)', 'Memory'],
      bench.tiny ? cases.slice(0, 1) : cases,
      ({ args: [command, file, ...flags] }) => {
        const words = [command, join(folder, file), ...flags, '-f', 'json'];
        const [run] = medians([() => bench.fencepost(words)], bench.rounds);
        const { verdict, method, executions, statesSearched } = JSON.parse(run.stdout);
        const line = `\`${[command, file, ...flags].join(' ')}\``;
        return [line, verdict, method, count(statesSearched ?? executions), seconds(run.cpu), megabytes(run)];
      },
    );
  },
};
