import type { NamedText } from '../models/model-options.js';
import type { Explanation } from '../report/report.js';
import { EXIT, type TestResult } from '../report/result-record.js';
import type { Presentation } from '../report/presentation.js';
import type { Query } from '../suite/query.js';
import type { Formats } from './formats.js';
import type { CommandHelp, OptionTable, Values } from './options.js';
import type { SuiteValues } from './suite-options.js';

/** What the HTML report shows under a failure, besides its text. `query` indexes the queries. */
export type Explainer<R, S> = (
  result: R,
  test: NamedText,
  settings: S,
  query: number,
) => Promise<Explanation | undefined>;

export interface Command extends CommandHelp {
  /** Takes the words after the command's name, and gives the exit code. An `InputError` becomes a message. */
  run(words: readonly string[], commands: CommandTable): Promise<number>;
  /** For a command that calls `runSuite`: makes its queries again, in a worker. */
  queries?(settings: unknown): readonly Query<unknown>[];
  /** For a command on tests: how its results read, so that `merge` can print them. */
  readonly presentation?: Presentation<never>;
  readonly formats?: Formats;
  readonly explain?: Explainer<never, never>;
}

/** Commands by name, in the order of the help. Each is loaded only when it is used. */
export type CommandTable = ReadonlyMap<string, () => Promise<Command>>;

/** `timeout` is in seconds for each test. A query passes it on to the library, which then answers `unknown`. */
export type Settings<T extends OptionTable> = Values<T> & { readonly timeout?: number };

/**
 * A command that asks something of each test. Files, workers, formats, expectations, output files and
 * shards come with it. An option of its own replaces a shared one of the same name.
 */
export interface TestCommand<T extends OptionTable, R extends TestResult> extends CommandHelp<T> {
  readonly presentation: Presentation<R>;
  /** Besides the shared ones, or in their place. */
  readonly formats?: Formats;
  /** What the shared options are when they are not given. */
  readonly defaults?: SuiteValues;
  /** The models or systems to ask under. Runs once in each thread; an `InputError` ends the run. */
  queries(settings: Settings<T>): readonly Query<R>[];
  /** Runs in the main thread after each test is reported, to write a picture or a repaired test. */
  afterTest?(
    results: readonly R[],
    settings: Settings<T>,
    suite: { readonly questions: number },
  ): void | Promise<void>;
  readonly explain?: Explainer<R, Settings<T>>;
}

/** A command with checked options and `--help`. One that asks something of tests uses `testCommand`. */
export function command<const T extends OptionTable>(
  help: CommandHelp<T>,
  run: (values: Values<T>, operands: string[], commands: CommandTable) => number | Promise<number>,
): Command {
  return {
    ...help,
    async run(words, commands) {
      const end = words.indexOf('--');
      if (words.some((word, i) => (word === '--help' || word === '-h') && (end < 0 || i < end))) {
        const { printHelp } = await import('./help.js');
        await printHelp(help);
        return EXIT.ok;
      }
      // Loaded here, so that neither `herd` nor a worker pays for yargs.
      const { parseOptions } = await import('./parse-options.js');
      const { values, operands } = parseOptions(words, help.options);
      return run(values, operands, commands);
    },
  };
}
