import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure, medians } from './measure.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** What a section of the benchmark works with. */
export class Bench {
  /** `tiny` asks for inputs that only show that the section runs. */
  constructor(options, scratch) {
    this.options = options;
    this.scratch = scratch;
    this.tiny = options.tiny;
    this.rounds = this.tiny ? 1 : Number(options.rounds);
    this.herdVersion = spawnSync('herd7', ['-version'], { encoding: 'utf8' }).stdout?.trim();
    this.genmcVersion = /GenMC v([\d.]+)/.exec(
      spawnSync('genmc', ['--version'], { encoding: 'utf8' }).stdout,
    )?.[1];
  }

  /** Writes a generated file, and gives its path. */
  write(name, text) {
    const path = join(this.scratch, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  node(words) {
    return measure([process.execPath, ...words], this.scratch);
  }

  /** Gives what `measure` does. A run that ends with a status not in `statuses` counts for nothing. */
  fencepost([command, ...words], { jobs = 1, statuses = [0, 1] } = {}) {
    const run = this.node([
      join(ROOT, 'bin', 'fencepost.js'),
      command,
      ...(jobs ? ['-j', `${jobs}`] : []),
      ...words,
    ]);
    if (statuses.includes(run.status)) return run;
    throw new Error(`fencepost ${command} ended with status ${run.status}:\n${run.stderr.slice(0, 2000)}`);
  }

  /** Checks `path` with one job and with two, which must agree. Gives each one's median run by elapsed time. */
  oneAndTwoJobs(path) {
    const runs = [1, 2].map((jobs) => () => this.fencepost(['check', '-f', 'json', path], { jobs }));
    const [one, two] = medians(runs, this.rounds, 'wall');
    if (one.stdout !== two.stdout) throw new Error('two jobs gave other results than one');
    return { one, two };
  }

  /** Gives nothing if there is no herd7 on PATH. */
  herd7(words, options) {
    return this.herdVersion === undefined ? undefined : measure(['herd7', ...words], this.scratch, options);
  }

  /** Gives nothing if there is no genmc on PATH. */
  genmc(words) {
    return this.genmcVersion === undefined ? undefined : measure(['genmc', ...words], this.scratch);
  }

  /** The tests of a folder, or of the one with that name under --suites. Each has its `path` and herd7's `flags`. */
  suite(name) {
    const folder = resolve(this.options.suites, name);
    if (!existsSync(folder)) {
      this.say(`Left out: there is no ${name} under --suites.`);
      return [];
    }
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.litmus'));
    const all = files.sort().map((file) => this.testAt(join(folder, file)));
    const tests = all.filter(({ flags }) => flags !== undefined);
    if (tests.length < all.length)
      this.say(`Left out: ${all.length - tests.length} kernel tests of ${name}, which need --kernel-model.`);
    return tests;
  }

  testAt(path) {
    const text = readFileSync(path, 'latin1');
    const name = basename(path, '.litmus');
    if (!/^C\s/m.test(text)) return { name, path, flags: [] };
    const isKernel =
      /_ONCE|\b(smp_|s?rcu_|spin_|(cmp)?xchg|synchronize_|atomic(64)?_t\b)/.test(text) ||
      basename(dirname(path)) === 'linux';
    const kernel = this.options['kernel-model'];
    if (!isKernel) return { name, path, flags: ['-model', 'rc11.cat'] };
    return { name, path, flags: kernel ? ['-I', resolve(kernel), '-conf', 'linux-kernel.cfg'] : undefined };
  }

  say(text) {
    console.log(`${text}\n`);
  }

  /** Prints a Markdown table, each row as soon as it is known. */
  table(heading, items, rowOf = (item) => item) {
    const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
    print(heading);
    print(heading.map((_, column) => (column === 0 ? '---' : '---:')));
    let index = 0;
    for (const item of items) print(rowOf(item, index++));
    console.log();
  }
}
