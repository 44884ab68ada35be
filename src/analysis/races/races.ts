import { enumerate, type EnumerateOptions } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import type { Program } from '../../program/program.js';
import { cellName } from '../../program/state.js';
import { errorAt } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import type { RaceRules } from '../../states/race-detector.js';
import { MethodChoice } from '../states/method.js';
import { racesByStates } from '../states/races-by-states.js';
import { isAssumedAway, withStoppingAssumptions } from '../subject/assumptions.js';
import type { RaceOptions } from '../options.js';
import { omissionsOf } from '../parts/one-part.js';
import { prepare, type Subject } from '../subject/prepare.js';
import { RaceTable } from './race-table.js';
import { DATA_RACE, flaggedPairs, racingPairs } from './racing-pairs.js';
import type { RacesResult } from '../results.js';
import { withoutFinalState } from '../subject/without-final-state.js';
import { Synchronization, type Pair } from './synchronization.js';
import { usesWeakOrders } from './weak-orders.js';

const NOTES: Partial<Record<Execution['ending'], string>> = {
  failed: "some executions end at a violation, which 'verify' shows",
  deadlock: "some executions end in a deadlock, which 'verify' shows",
};

/** Searches a test's executions for data races: those of SC, unless a model is named. Throws `InputError`. */
export function races(text: string, options: RaceOptions = {}): RacesResult {
  const subject = prepare(text, options, 'sc');
  const { written, program, fitted, heading } = subject;
  const { sync = [] } = options;
  const synchronization = new Synchronization(program, namedLocations(written, sync));
  // Each method has a table of its own, so that a trace does not depend on how far the other had come.
  const [table, stateTable] = [0, 1].map(() => new RaceTable(fitted, synchronization));
  const choice = new MethodChoice(subject, options, (searched, underScOnly) =>
    racesByStates(searched, underScOnly, synchronization, stateTable),
  );
  const enumerated = choice.decided
    ? undefined
    : enumerateRaces(subject, choice.bounds, synchronization, table);
  const decided = enumerated?.incomplete.length === 0 ? undefined : choice.finish();
  const incomplete = decided ? [] : enumerated!.incomplete;
  // A race is real even if the search that met it was given up.
  if (!decided && incomplete.length > 0) table.addMissing(stateTable);
  const all = (decided ? stateTable : table).races();
  const notes = decided ? decided.endings.map((ending) => NOTES[ending]!) : [...enumerated!.notes];
  return {
    ...heading,
    incomplete,
    verdict: all.length > 0 ? 'racy' : incomplete.length > 0 ? 'unknown' : 'race-free',
    method: decided?.method ?? 'enumeration',
    ...(decided && { statesSearched: decided.statesSearched }),
    races: all,
    executions: enumerated?.executions ?? 0,
    weakOrders: sync.length > 0 || usesWeakOrders(written),
    filtered: written.filter !== undefined,
    notes: [...notes.sort(), ...(incomplete.length > 0 ? choice.notes() : [])],
  };
}

/** Adds the races of each execution to the table. */
function enumerateRaces(
  { program, fitted }: Subject,
  bounds: EnumerateOptions,
  synchronization: Synchronization,
  table: RaceTable,
): { executions: number; notes: ReadonlySet<string>; incomplete: readonly string[] } {
  const notes = new Set<string>();
  let pairsOf = ({ graph }: Execution): Pair[] => racingPairs(graph, synchronization);
  // What RCU and the kernel's barriers order, only its model can say.
  if (program.dialect === 'kernel' && fitted.specialization.axioms.some(({ name }) => name === DATA_RACE)) {
    notes.add(`a race is what the model's own '${DATA_RACE}' check finds`);
    pairsOf = (execution) => flaggedPairs(execution, synchronization);
  }

  const enumerated = enumerate(
    withStoppingAssumptions(withoutFinalState(program)),
    fitted,
    { ...bounds, keepSpins: true },
    () => ({
      executions: 0,
      visit(execution: Execution): void {
        const [pairs, isStopped] = [pairsOf(execution), isAssumedAway(execution)];
        for (const pair of pairs) table.add(execution, pair);
        if (!execution.repeated && (!isStopped || pairs.length > 0)) this.executions++;
        const note = !isStopped && NOTES[execution.ending];
        if (note) notes.add(note);
      },
    }),
  );
  return { executions: enumerated.found.executions, notes, incomplete: omissionsOf(enumerated, bounds) };
}

/** A name stands for a variable, a whole array or one cell. */
function namedLocations(program: Program, names: readonly string[]): RaceRules['isNamed'] {
  const known = new Set<string>();
  const named = program.objects.map(({ name, kind, initial }, object) =>
    (kind === 'bytes' ? [0] : initial).map((_, index) => {
      const cell = kind === 'bytes' ? name : cellName(program, object, index);
      known.add(name).add(cell);
      return names.includes(name) || names.includes(cell);
    }),
  );
  const stray = names.find((name) => !known.has(name));
  if (stray !== undefined) {
    const message = `'${stray}' is to synchronize, but this test has no such variable`;
    const start = Math.max(0, program.source.text.indexOf(program.name));
    throw errorAt(program.source, start, 'invalid', message + didYouMean(stray, [...known]));
  }
  return ({ object, index }) => named[object]?.[index] === true;
}
