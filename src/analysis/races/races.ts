import { enumerate } from '../../engine/enumerate.js';
import type { Location } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import { annotationsOf } from '../../program/control-flow.js';
import { operandsOf, type Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { cellName } from '../../program/state.js';
import { isAddress } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import { isAssumedAway, stoppingAtAssumptions } from '../subject/assumptions.js';
import type { RaceOptions } from '../options.js';
import { prepare } from '../subject/prepare.js';
import { RaceTable } from './race-table.js';
import { DATA_RACE, flaggedPairs, racingPairs } from './racing-pairs.js';
import type { RacesResult } from '../results.js';
import { withoutFinalState } from '../subject/without-final-state.js';
import { Synchronization, type Pair } from './synchronization.js';

const NOTES: Partial<Record<Execution['ending'], string>> = {
  failed: "some executions end at a violation, which 'verify' shows",
  deadlock: "some executions end in a deadlock, which 'verify' shows",
};

/** Searches a test's executions for data races: those of SC, unless a model is named. Throws `InputError`. */
export function races(text: string, options: RaceOptions = {}): RacesResult {
  const { written, program, fitted, heading, bounds } = prepare(text, options, 'sc');
  const { sync = [] } = options;
  const synchronization = new Synchronization(program, namedLocations(written, sync));
  const notes = new Set<string>();
  let pairsOf = ({ graph }: Execution): Pair[] => racingPairs(graph, synchronization);
  // What RCU and the kernel's barriers order, only its model can say.
  if (program.dialect === 'kernel' && fitted.specialization.axioms.some(({ name }) => name === DATA_RACE)) {
    notes.add(`a race is what the model's own '${DATA_RACE}' check finds`);
    pairsOf = (execution) => flaggedPairs(execution, synchronization);
  }

  // One table serves every bound on loops, since a race that a search has met is real even if it is given up.
  const table = new RaceTable(fitted, synchronization);
  const { found, incomplete } = enumerate(
    stoppingAtAssumptions(withoutFinalState(program)),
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
  const all = table.races();
  return {
    ...heading,
    incomplete,
    verdict: all.length > 0 ? 'racy' : incomplete.length > 0 ? 'unknown' : 'race-free',
    races: all,
    executions: found.executions,
    weakOrders: sync.length > 0 || usesWeakOrders(written),
    filtered: written.filter !== undefined,
    notes: [...notes].sort(),
  };
}

/** A name stands for a variable, a whole array or one cell. */
function namedLocations(program: Program, names: readonly string[]): (location: Location) => boolean {
  const known = new Set<string>();
  const named = program.objects.map(({ name, initial }, object) =>
    initial.map((_, index) => {
      const cell = cellName(program, object, index);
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

/** Locks, barriers and condition variables do not count: nothing can tell that they are not `seq_cst`. */
function usesWeakOrders({ threads, objects }: Program): boolean {
  const isBlocking = (address: Expression): boolean =>
    address.kind === 'constant'
      ? isAddress(address.value) &&
        ['mutex', 'rwlock', 'barrier', 'condvar'].includes(objects[address.value.object].kind)
      : operandsOf(address).some(isBlocking);
  return threads.some(({ code }) =>
    code.some(
      (access) =>
        'address' in access &&
        !isBlocking(access.address) &&
        annotationsOf(access).some(({ order, sets }) =>
          order === 'plain' ? sets.includes('X') : order !== 'seq_cst',
        ),
    ),
  );
}
