import { basename, resolve } from 'node:path';
import { count, megabytes, observations, ratio, seconds, shortened } from '../cells.js';
import { medians } from '../measure.js';

const ASSEMBLY = ['x86', 'x86_64', 'power', 'arm', 'aarch64', 'riscv'];
const HEADING = ['Tests', 'Fencepost', 'Memory', 'herd7', 'Memory', 'Faster by', 'Same verdict'];

/** Fewer than the system's limit on arguments. */
const MOST_FILES = 5000;

/** Gives both tools the same arguments, in one process for each model. */
function sideBySide(bench, tests) {
  const groups = new Map();
  tests.forEach(({ flags, path }, i) => {
    const key = `${flags} ${Math.floor(i / MOST_FILES)}`;
    if (!groups.has(key)) groups.set(key, [...flags]);
    groups.get(key).push(path);
  });
  const parts = [...groups.values()].map((words) => {
    // A test that either tool refuses shows in the last column.
    const [ours] = medians(
      [() => bench.fencepost(['herd', ...words], { statuses: [0, 2, 3] })],
      bench.rounds,
    );
    const theirs = bench.herd7(words);
    const verdicts = ({ stdout }) => observations(stdout).map(({ name, word }) => `${name} ${word}`);
    const known = new Set(theirs ? verdicts(theirs) : []);
    return { ours, theirs, same: verdicts(ours).filter((verdict) => known.has(verdict)).length };
  });
  return { ...total(parts), tests: tests.length };
}

function total(parts) {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const runOf = (side) =>
    parts[0][side] && {
      cpu: sum(parts.map((part) => part[side].cpu)),
      megabytes: parts[0][side].megabytes && Math.max(...parts.map((part) => part[side].megabytes)),
    };
  const [tests, same] = ['tests', 'same'].map((field) => sum(parts.map((part) => part[field] ?? 0)));
  return { ours: runOf('ours'), theirs: runOf('theirs'), tests, same };
}

function row(name, { tests, ours, theirs, same }) {
  const times = [ours, theirs].flatMap((run) => [seconds(run?.cpu), megabytes(run)]);
  return [name, count(tests), ...times, ratio(theirs?.cpu, ours.cpu), theirs ? count(same) : '-'];
}

/** `totals` names sums over some of the rows, besides that over all. */
function* rows(bench, named, totals = {}) {
  const results = new Map();
  for (const [name, tests] of named.filter(([, tests]) => tests.length > 0)) {
    results.set(name, sideBySide(bench, tests));
    yield row(shortened(name), results.get(name));
  }
  for (const [title, names] of Object.entries({ ...totals, Together: [...results.keys()] })) {
    const isWhole = names.length > 0 && names.every((name) => results.has(name));
    if (isWhole) yield row(`**${title}**`, total(names.map((name) => results.get(name))));
  }
}

export const suites = {
  name: 'suites',
  title: 'Suites of small tests',
  run(bench) {
    const names = bench.options.suite?.map((path) => resolve(path)) ?? [...ASSEMBLY, 'c11', 'linux'];
    const named = names.map((name) => [
      basename(name),
      bench.suite(name).slice(0, bench.tiny ? 3 : Infinity),
    ]);
    bench.table(['Suite', ...HEADING], rows(bench, named, { 'The six assembly suites': ASSEMBLY }));
    bench.say('Targets: 20× together, and 4× on each suite of over 300 tests.');
  },
};

/** The kernel's tests are not here, since both tools always run the kernel's own model on them. */
const HERD_MODELS = {
  x86: 'x86tso.cat',
  x86_64: 'x86tso-mixed.cat',
  power: 'ppc.cat',
  arm: 'arm.cat',
  aarch64: 'aarch64.cat',
  riscv: 'riscv.cat',
  c11: 'rc11.cat',
};

export const sameModel = {
  name: 'same-model',
  title: "The same suites, with both tools on herd7's model files",
  run(bench) {
    const folder = bench.options['herd-models'];
    if (!folder) return bench.say('Left out: this needs --herd-models.');
    const named = Object.entries(HERD_MODELS).map(([name, file]) => {
      const flags = ['-I', resolve(folder), '-model', resolve(folder, file)];
      const tests = bench.suite(name).slice(0, bench.tiny ? 3 : Infinity);
      return [`${name}, ${file}`, tests.map((test) => ({ ...test, flags }))];
    });
    bench.table(['Suite and model', ...HEADING], rows(bench, named));
    bench.say('Target: 5× on aarch64.cat.');
  },
};

export const hard = {
  name: 'hard',
  title: 'Tests on which herd7 takes seconds',
  run(bench) {
    const tests = bench.tiny ? bench.suite('x86').slice(0, 2) : bench.suite('hard');
    bench.table(
      ['Test', ...HEADING],
      rows(
        bench,
        tests.map((test) => [test.name, [test]]),
      ),
    );
    bench.say('Each test has a process of its own. Targets: 50× together, and 10× on each.');
  },
};
