import { fstatSync, statSync } from 'node:fs';
import type { TestResult } from '../report/result-record.js';
import { languageOf } from '../suite/clang/compile.js';
import { withCompiler } from '../suite/clang/programs.js';
import { findTests } from '../suite/find-tests.js';
import { runSuite } from '../suite/run-suite.js';
import type { Query } from '../suite/query.js';
import { bundledTest } from './bundled-test.js';
import { formatOfFile, type Formats } from './formats.js';
import { usageError, type OptionTable } from './options.js';
import { compilerOf, takesPrograms, type ProgramValues } from './program-options.js';
import { Reporter } from './reporter.js';
import { checkPartOptions, parseShare, partOf } from './search-parts.js';
import type { SuiteValues } from './suite-options.js';
import { outputStyle } from './terminal.js';
import type { Settings, TestCommand } from './command.js';
import { PLAIN } from '../report/style.js';

/** Options that name models, which each query's identity covers, or that only say where to write. */
const NOT_DECIDING = ['model', 'models', 'relax', 'conf', 'include', 'system', 'svg', 'dot'];

/** A command's queries, each with all that decides its answers as its identity. */
export function queriesOf<T extends OptionTable, R extends TestResult>(
  spec: TestCommand<T, R>,
  settings: Settings<T>,
): Query<R>[] {
  const deciding = [...Object.keys(spec.options), 'timeout'].filter((name) => !NOT_DECIDING.includes(name));
  const identityOf = (query: Query<R>, names: readonly string[]): string =>
    JSON.stringify([VERSION, spec.name, names.map((name) => settings[name])]) +
    (query.identity ?? query.name ?? '');
  // A part that ran out of time may be run again with more.
  const shared = deciding.filter((name) => name !== 'part' && name !== 'timeout');
  const { part } = settings as { part?: string };
  return spec.queries(settings).map((query) => ({
    ...(part === undefined ? query : partOf(query, part, identityOf(query, shared))),
    identity: identityOf(query, deciding),
  }));
}

/** One run of a command on tests, from its arguments to its exit code. */
export async function runTests<T extends OptionTable, R extends TestResult>(
  spec: TestCommand<T, R> & { readonly formats: Formats },
  settings: Settings<T>,
  values: SuiteValues & ProgramValues,
  operands: readonly string[],
): Promise<number> {
  const { name, presentation, formats } = spec;
  const { jobs, timeout, resume, force } = values;
  const output = values.output === '-' ? undefined : values.output;
  let { expect } = values;
  // In `--expect litmus/` the option has no value, and the rest is a test.
  if (expect !== undefined && expect !== 'comments' && isTestPath(expect)) {
    [operands, expect] = [[expect, ...operands], 'comments'];
  }
  if (resume && output === undefined) throw usageError('--resume needs --output, the file to go on with');
  if (operands.length === 0 && !isPiped()) {
    const hint =
      expect === undefined || expect === 'comments'
        ? `'fencepost ${name} --help' has examples`
        : `--expect took '${expect}' as its file, so put the tests before it`;
    throw usageError(`no test is named; ${hint}`);
  }
  const part = values.shard === undefined ? undefined : parseShare('shard', values.shard);
  const queries = queriesOf(spec, settings);
  const expectations =
    expect === undefined ? undefined : (await import('./expectations.js')).expectationsFrom(expect);
  const all = await findTests(operands.length > 0 ? operands : ['-'], bundledTest);
  const run = queries.map(({ identity }) => identity).join();
  const shard = part && (await import('../suite/shard.js')).shardOf(all, run, ...part);
  const tests = withCompiler(
    shard?.tests ?? all,
    takesPrograms(name) ? compilerOf(values) : undefined,
    timeout,
  );

  const format = values.format ?? (output === undefined ? 'text' : formatOfFile(output, formats));
  if (settings.part !== undefined) checkPartOptions({ ...settings, ...values }, format);
  if (format === 'herd' && settings['verdict-only'])
    throw usageError("herd7's log lists every final state, so it cannot be written with --verdict-only");
  const style = output === undefined ? outputStyle() : PLAIN;
  const quiet = values.quiet ?? (expect !== undefined && tests.length > 1);
  const report = await formats[format]({ command: name, presentation, style, tests: tests.length, quiet });
  const destination =
    output === undefined
      ? undefined
      : new (await import('./destination.js')).Destination(
          { path: output, isJson: format === 'json', presentation, resume, force },
          tests,
          queries,
        );
  const explains = format === 'html' && spec.explain !== undefined;
  const showsUnmet = format === 'text' && output === undefined;
  const reporter = new Reporter({
    spec,
    settings,
    tests,
    queries,
    report,
    destination,
    expectations,
    shard,
    explains,
    showsUnmet,
    logsProgress: values.progress,
  });
  const oneSearchEach = ['check', 'races', 'verify'].includes(name) && !settings['verdict-only'];
  const recipe = { command: name, settings };
  await runSuite(
    {
      tests,
      queries,
      recipe,
      jobs,
      timeout,
      kept: destination?.earlier,
      // A search that moved to a worker would be compiled again.
      workersOnly: explains || tests.some(({ compiler, compiled }) => compiler && !compiled),
      oneSearchEach,
    },
    reporter,
  );
  const { expected, exitCode } = reporter.finish();
  if (expect === undefined || expected > 0 || exitCode > 1 || shard) return exitCode;
  const source =
    expect === 'comments'
      ? `no test has a Result: comment for ${name}`
      : `${expect} has no result of ${name} for these tests`;
  throw usageError(`nothing was compared: ${source} and this model`);
}

function isTestPath(path: string): boolean {
  if (/\.litmus$|^@/.test(path) || languageOf(path)) return true;
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function isPiped(): boolean {
  return !fstatSync(0).isCharacterDevice();
}
