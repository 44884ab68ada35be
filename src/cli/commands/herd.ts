import { join } from 'node:path';
import type { CheckOptions } from '../../analysis/options.js';
import { prepare } from '../../analysis/subject/prepare.js';
import type { CheckResult, Witness } from '../../analysis/results.js';
import { shownExecutions } from '../../analysis/witness/shown-executions.js';
import { checkPart, joinParts, type CheckPart } from '../../analysis/check/split-check.js';
import { checkWithoutStrayReads } from '../../analysis/check/without-stray-reads.js';
import { NOT_ALL_LISTED } from '../../analysis/check/listing.js';
import { herdHash } from '../../dialects/herd-hash/herd-hash.js';
import { TIMED_OUT } from '../../engine/enumerate.js';
import type { NamedText } from '../../models/model-options.js';
import { UNCONSTRAINED, type State } from '../../program/state.js';
import { describeFailure } from '../../report/describe-failure.js';
import { herdLog, type Widths } from '../../report/herd-log.js';
import { printable, printableName } from '../../report/printable.js';
import { EXIT, isBadInput } from '../../report/result-record.js';
import { findTests } from '../../suite/find-tests.js';
import { runSuite } from '../../suite/run-suite.js';
import type { Query } from '../../suite/query.js';
import type { Command } from '../command.js';
import { parseHerdArguments } from '../herd/herd-arguments.js';
import { HERD_EXAMPLES, HERD_SUMMARY, herdHelp } from '../herd/herd-help.js';
import { carriesOver, firstModels } from '../herd/race-free-first.js';
import { herdModels } from '../herd/herd-models.js';
import type { HerdSettings } from '../herd/herd-options.js';
import { errorStyle, flushOutput, isTerminal, print, printError } from '../terminal.js';

interface HerdAnswer {
  readonly result: CheckResult;
  readonly hash?: string;
  /** Only for `-hexa`. */
  readonly hexa?: Widths;
  /** The executions to draw, and one more if there are too many. */
  readonly shown?: readonly Witness[];
}

/** Graphs for one test, unless `-nshow` gives another number. */
const MOST_SHOWN = 1000;

const THIN_AIR =
  'S0 is a value out of thin air. The condition is tried with each value that it can have, where herd7 takes it to equal no number';

const NO_VIEWER =
  "starts no viewer; '-show prop -o DIR' writes the graphs as DOT files, " +
  "and 'fencepost explain FILE --svg FILE.svg' draws one with no need of Graphviz";

const ranOutOfTime = ({ incomplete }: CheckResult): boolean =>
  incomplete.includes(TIMED_OUT) || incomplete.includes(NOT_ALL_LISTED);

function queries(settings: HerdSettings): Query<HerdAnswer>[] {
  const { unroll, timeout, verdictOnly, show, mostShown } = settings;
  const modelOf = herdModels(settings);
  const optionsOf = (test: NamedText): CheckOptions => ({
    file: test.file,
    model: modelOf(test),
    unroll,
    timeout,
    verdictOnly,
  });
  const firstModelOf = firstModels(settings);
  const firstOptionsOf = (test: NamedText): CheckOptions => ({
    ...optionsOf(test),
    model: firstModelOf(test, modelOf(test)),
  });
  /** Runs `search` under the first model, and then the test's own if need be. */
  const settle = (
    test: NamedText,
    search = checkWithoutStrayReads,
  ): { result: CheckResult; options: CheckOptions } => {
    const [first, own] = [firstOptionsOf(test), optionsOf(test)];
    const result = search(test.text, first);
    if (first.model === own.model || carriesOver(result)) return { result, options: first };
    return { result: checkWithoutStrayReads(test.text, own), options: own };
  };
  const answer = (test: NamedText, result: CheckResult): HerdAnswer => {
    const hash = herdHash(test.text, result.dialect);
    if (!settings.hexa) return { result, hash };
    const { observables } = prepare(test.text, optionsOf(test)).program;
    return { result, hash, hexa: Object.fromEntries(observables.map(({ name, type }) => [name, type.bits])) };
  };
  if (show && settings.pictures !== undefined) {
    const ask = (test: NamedText): HerdAnswer => {
      const { result, options } = settle(test);
      if (ranOutOfTime(result)) return { result };
      const shown = shownExecutions(test.text, options, show, mostShown ?? MOST_SHOWN + 1);
      return { ...answer(test, result), shown };
    };
    return [{ ask }];
  }
  const split: Query<HerdAnswer>['split'] = {
    ask: (test, part) => checkPart(test.text, firstOptionsOf(test), part),
    join: (test, parts) =>
      answer(
        test,
        settle(test, (text, options = {}) => joinParts(text, options, parts as CheckPart[])).result,
      ),
  };
  return [
    {
      ask: (test) => answer(test, settle(test).result),
      split: verdictOnly ? undefined : split,
    },
  ];
}

function hasThinAir(state: State): boolean {
  for (const name in state) if (state[name] === UNCONSTRAINED) return true;
  return false;
}

function warn(file: string, warning: string): void {
  printError(`Warning: File "${printableName(file)}": ${printable(warning)}\n`);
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
  const { jobs = 1, timeout, mostShown = MOST_SHOWN } = settings;
  const asked = queries(settings);
  if (settings.viewer !== undefined) printError(`Warning: ${settings.viewer} ${NO_VIEWER}\n`);
  const folder =
    settings.pictures === undefined
      ? undefined
      : new (await import('../herd/herd-pictures.js')).PictureFolder(settings.pictures, settings.suffix);
  const tests = await findTests(operands.length > 0 ? operands : ['@-']);
  let [refused, unknown] = [false, false];

  function report(file: string, { result, hash, hexa, shown }: HerdAnswer, seconds: number): void {
    // Scripts know a time-out by its missing block, and would take the states found so far for all.
    if (ranOutOfTime(result)) {
      unknown = true;
      return warn(file, `test ${result.test} timed out after ${timeout} s, so its answer is unknown`);
    }
    unknown ||= result.observation === 'unknown';
    if (shown) folder?.write(file, result.test, shown.slice(0, mostShown));
    print(herdLog(result, { seconds, hexa, hash }));
    for (const why of result.incomplete) warn(file, `${why}; outcomes may be missing`);
    for (const note of result.notes) warn(file, note);
    if (result.states.some(hasThinAir)) warn(file, THIN_AIR);
    if (shown && shown.length > mostShown)
      warn(file, `only the first ${mostShown} executions are drawn; -nshow sets that number`);
  }

  await runSuite(
    { tests, queries: asked, recipe: { command: 'herd', settings }, jobs, timeout },
    {
      answered({ file }, [{ results, failure, seconds }]) {
        for (const answer of results) report(file, answer, seconds);
        if (!failure) return;
        printError(describeFailure(failure, file, errorStyle()));
        if (isBadInput(failure)) refused = true;
        else unknown = true;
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
  queries: (settings) => queries(settings as HerdSettings),
};
