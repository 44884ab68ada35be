import { join } from 'node:path';
import { check } from '../../analysis/check.js';
import type { CheckResult } from '../../analysis/results.js';
import { describeFailure } from '../../report/describe-failure.js';
import { herdLog } from '../../report/herd-log.js';
import { printable, printableName } from '../../report/printable.js';
import { EXIT, isBadInput } from '../../report/result-record.js';
import { findTests } from '../../suite/find-tests.js';
import { runSuite } from '../../suite/run-suite.js';
import type { Variant } from '../../suite/variant.js';
import type { Command } from '../command.js';
import { findModel } from '../find-model.js';
import { parseHerdArguments } from '../herd/herd-arguments.js';
import { HERD_EXAMPLES, HERD_SUMMARY, herdHelp } from '../herd/herd-help.js';
import type { HerdSettings } from '../herd/herd-options.js';
import { checkVariants } from '../herd/herd-variants.js';
import { errorStyle, flushOutput, isTerminal, print, printError } from '../terminal.js';

function variants(settings: HerdSettings): Variant<CheckResult>[] {
  const { unroll, timeout, verdictOnly } = settings;
  // Macros, a bell file or a skipped check without a model go with the default model of C.
  const needsModel = settings.macros !== undefined || settings.bell !== undefined;
  const name = settings.model ?? (needsModel ? 'rc11' : undefined);
  const model = name === undefined ? undefined : findModel(name, settings).model;
  checkVariants(settings.variants);
  return [{ ask: ({ file, text }) => check(text, { file, model, unroll, timeout, verdictOnly }) }];
}

async function run(words: readonly string[]): Promise<number> {
  const { settings, operands, request } = parseHerdArguments(words);
  if (request === 'version') print(`${VERSION}, Rev: fencepost\n`);
  else if (request === 'libdir') print(`${join(__dirname, '../../models')}\n`);
  else if (request === 'help') print(herdHelp());
  if (request) return EXIT.ok;
  if (operands.length === 0 && isTerminal(0)) {
    printError(herdHelp());
    return EXIT.badInput;
  }
  const { jobs = 1, timeout, hexa } = settings;
  const asked = variants(settings);
  const tests = await findTests(operands.length > 0 ? operands : ['@-']);
  let [refused, unknown] = [false, false];
  await runSuite(
    { tests, variants: asked, recipe: { command: 'herd', settings }, jobs, timeout },
    {
      answered({ file }, [{ results, failure, seconds }]) {
        if (failure) {
          printError(describeFailure(failure, file, errorStyle()));
          if (isBadInput(failure)) refused = true;
          else unknown = true;
        }
        for (const result of results) {
          print(herdLog(result, { seconds, hexa }));
          const warnings = [
            ...result.incomplete.map((why) => `${why}; outcomes may be missing`),
            ...result.notes,
          ];
          for (const warning of warnings)
            printError(`Warning: File "${printableName(file)}": ${printable(warning)}\n`);
          unknown ||= result.observation === 'unknown';
        }
      },
      tick: flushOutput,
    },
  );
  return refused ? EXIT.badInput : unknown ? EXIT.unknown : EXIT.ok;
}

export const herd: Command = {
  name: 'herd',
  summary: HERD_SUMMARY,
  operands: 'FILE...',
  options: {},
  examples: HERD_EXAMPLES,
  run,
  variants: (settings) => variants(settings as HerdSettings),
};
