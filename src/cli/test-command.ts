import { describeFailure } from '../report/describe-failure.js';
import type { Presentation } from '../report/presentation.js';
import { printableData } from '../report/printable.js';
import { EXIT, FORMAT_VERSION, type Status, type TestResult } from '../report/result-record.js';
import { findTests } from '../suite/find-tests.js';
import { runSuite } from '../suite/run-suite.js';
import type { Variant } from '../suite/variant.js';
import { command, type Command, type CommandHelp } from './command.js';
import type { OptionTable, Values } from './options.js';
import { errorStyle, outputStyle, print, printError } from './terminal.js';

/** Seconds for each test. A variant passes it on to the library, which then answers `unknown`. */
export type Settings<T extends OptionTable> = Values<T> & { readonly timeout?: number };

/**
 * A command that asks something of each test. Files, workers, formats, expectations, output files and
 * shards come with it. An option of its own replaces a shared one of the same name.
 */
export interface TestCommand<T extends OptionTable, R extends TestResult> extends CommandHelp<T> {
  readonly presentation: Presentation<R>;
  /** The models or systems to ask under. Runs once in each thread; an `InputError` ends the run. */
  variants(settings: Settings<T>): readonly Variant<R>[] | Promise<readonly Variant<R>[]>;
  /** Runs in the main thread after each test is reported, to write a picture or a repaired test. */
  afterTest?(
    results: readonly R[],
    settings: Settings<T>,
    suite: { readonly questions: number },
  ): void | Promise<void>;
}

const SUITE_OPTIONS = {
  format: { type: 'string', alias: 'f', choices: ['text', 'json'], describe: 'How to print results' },
  timeout: { type: 'number', describe: 'Seconds for each test, after which its answer is unknown' },
} as const;

export function testCommand<const T extends OptionTable, R extends TestResult>(
  spec: TestCommand<T, R>,
): Command {
  const { name, presentation } = spec;
  const options = { ...spec.options, ...SUITE_OPTIONS, ...spec.options };
  const plain = command({ operands: 'FILE...', ...spec, options }, async (values, operands) => {
    const settings = values as Settings<T>;
    const variants = await spec.variants(settings);
    const tests = await findTests(operands);
    const seen = new Set<Status>();
    await runSuite(
      { tests, variants, recipe: { command: name, settings } },
      {
        async answered({ file }, answers) {
          const results = answers.flatMap((answer) => answer.results);
          for (const { failure } of answers) {
            if (failure) printError(describeFailure(failure, file, errorStyle()));
            if (failure) seen.add('badInput');
          }
          for (const result of results) seen.add(presentation.status(result));
          if (values.format === 'json') {
            for (const result of results)
              print(`${JSON.stringify({ version: FORMAT_VERSION, command: name, ...result })}\n`);
          } else if (results.length > 0) print(presentation.text(printableData(results), outputStyle()));
          await spec.afterTest?.(results, settings, { questions: tests.length * variants.length });
        },
      },
    );
    return EXIT[(['badInput', 'failed', 'unknown'] as const).find((status) => seen.has(status)) ?? 'ok'];
  });
  return { ...plain, presentation, variants: (settings) => spec.variants(settings as Settings<T>) };
}
