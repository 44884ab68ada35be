import type { Presentation } from '../report/presentation.js';
import type { TestResult } from '../report/result-record.js';
import type { Variant } from '../suite/variant.js';
import { command, type Command, type CommandHelp, type Explainer } from './command.js';
import { FORMATS, type Formats } from './formats.js';
import type { OptionTable, Values } from './options.js';
import { runTests, variantsOf } from './run-tests.js';
import { SUITE_OPTIONS, type SuiteValues } from './suite-options.js';

/** `timeout` is in seconds for each test. A variant passes it on to the library, which then answers `unknown`. */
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
  variants(settings: Settings<T>): readonly Variant<R>[];
  /** Runs in the main thread after each test is reported, to write a picture or a repaired test. */
  afterTest?(
    results: readonly R[],
    settings: Settings<T>,
    suite: { readonly questions: number },
  ): void | Promise<void>;
  readonly explain?: Explainer<R, Settings<T>>;
}

export function testCommand<const T extends OptionTable, R extends TestResult>(
  spec: TestCommand<T, R>,
): Command {
  const formats = { ...FORMATS, ...spec.formats };
  const shared: OptionTable = {
    ...SUITE_OPTIONS,
    format: {
      ...SUITE_OPTIONS.format,
      ...('output' in spec.options && { describe: 'How to print results; by default text' }),
      choices: Object.keys(formats),
    },
  };
  const replaced = [...Object.keys(spec.options), ...('output' in spec.options ? ['resume'] : [])];
  const inherited = Object.entries(shared).filter(([name]) => !replaced.includes(name));
  const options: OptionTable = { ...spec.options, ...Object.fromEntries(inherited) };
  const plain = command(
    { operands: 'FILE|DIRECTORY|GLOB|@LIST|- ...', ...spec, options },
    (values, operands) => {
      const suiteValues = Object.fromEntries(
        Object.entries(values).filter(([name]) => !replaced.includes(name)),
      );
      return runTests(
        { ...spec, formats },
        values as Settings<T>,
        { ...spec.defaults, ...suiteValues },
        operands,
      );
    },
  );
  return {
    ...plain,
    formats,
    presentation: spec.presentation,
    explain: spec.explain,
    variants: (settings) => variantsOf(spec, settings as Settings<T>),
  };
}
