import type { NamedText } from '../models/model-options.js';
import type { Explanation } from '../report/report.js';
import { EXIT } from '../report/result-record.js';
import type { Presentation } from '../report/presentation.js';
import type { Variant } from '../suite/variant.js';
import type { Formats } from './formats.js';
import { parseOptions, type OptionTable, type Values } from './options.js';

/** What the help says of a command. */
export interface CommandHelp<T extends OptionTable = OptionTable> {
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** What follows the name in the usage line, such as `FILE...`. */
  readonly operands?: string;
  readonly options: T;
  /** The words after the command's name, and what they do. */
  readonly examples: readonly (readonly [string, string])[];
}

/** What the HTML report shows under a failure, besides its text. `variant` indexes the variants. */
export type Explainer<R, S> = (
  result: R,
  test: NamedText,
  settings: S,
  variant: number,
) => Promise<Explanation | undefined>;

export interface Command extends CommandHelp {
  /** Takes the words after the command's name, and gives the exit code. An `InputError` becomes a message. */
  run(words: readonly string[]): Promise<number>;
  /** For a command that calls `runSuite`: makes its variants again, in a worker. */
  variants?(settings: unknown): readonly Variant<unknown>[];
  /** For a command on tests: how its results read, so that `merge` can print them. */
  readonly presentation?: Presentation<never>;
  readonly formats?: Formats;
  readonly explain?: Explainer<never, never>;
}

/** A command with checked options and `--help`. One that asks something of tests uses `testCommand`. */
export function command<const T extends OptionTable>(
  help: CommandHelp<T>,
  run: (values: Values<T>, operands: string[]) => number | Promise<number>,
): Command {
  return {
    ...help,
    async run(words) {
      const end = words.indexOf('--');
      if (words.some((word, i) => (word === '--help' || word === '-h') && (end < 0 || i < end))) {
        const { printHelp } = await import('./help.js');
        await printHelp(help);
        return EXIT.ok;
      }
      const { values, operands } = parseOptions(words, help.options);
      return run(values, operands);
    },
  };
}
