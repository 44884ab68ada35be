import { sameValue } from '../program/value.js';
import { chosen, combined, isSymbolic, resolve, type Datum } from './datum.js';
import { NO_DEPENDENCIES, type Event, type Located } from './event.js';
import type { ThreadRun } from './thread-run.js';
import type { Visit } from './thread-state.js';

/** How many earlier iterations a state is compared with. A longer period meets the bound instead. */
const LONGEST_PERIOD = 8;

/** Notes a branch whose outcome depends on no read: the loops that it can leave are counting their trips. */
export function noteExitTest({ state, context }: ThreadRun, target: number): void {
  for (const [first, last] of context.facts[state.thread].loops) {
    const leaves = target < first || target > last || state.pc === last;
    if (leaves && first <= state.pc && state.pc <= last && !state.counting.includes(first))
      state.counting = [...state.counting, first];
  }
}

/**
 * Handles the start of an iteration, and returns whether the thread goes on.
 *
 * An iteration that changed neither memory nor a live register is a spin. Every execution that goes
 * on after it has a twin without it, so the thread stops here, waiting. Other iterations count
 * towards the bound, unless the loop is counting its own trips.
 */
export function arriveAtLoop(run: ThreadRun): boolean {
  const { state, context } = run;
  const live = context.facts[state.thread].liveAt(state.pc);
  const values = live.map((register) => resolve(state.values[register]) ?? state.values[register]);
  const independent = live.map((register) => state.dependencies[register].length === 0);
  const earlier: Visit[] = [];
  for (
    let visit = state.visits;
    visit && state.from >= state.pc && earlier.length < LONGEST_PERIOD;
    visit = visit.earlier
  ) {
    if (visit.pc === state.pc) earlier.push(visit);
    if (visit.pc === state.pc && visit.entry) break;
  }
  const repeats = earlier.reduceRight<Datum>(
    (other, visit, i) => chosen(isUnchanged(run, visit, values), i + 1, other),
    0,
  );
  const which =
    repeats === 0 || !context.cutSpins
      ? 0
      : run.need(repeats, () => [0, ...earlier.map((_, i) => i + 1)], NO_DEPENDENCIES);
  if (which === undefined) return false;
  const spin = typeof which === 'number' && which > 0;
  if (spin && !passOverSpin(run, earlier[which - 1])) return false;

  const [last] = earlier;
  const counted = (value: Datum, i: number): boolean =>
    independent[i] && last.independent[i] && differs(value, last.values[i]);
  const free = !last || spin || (state.counting.includes(state.pc) && values.some(counted));
  const iterations = (last?.iterations ?? 0) + (free ? 0 : 1);
  if (iterations > context.unroll) {
    const { source } = context.graph.program;
    const cause = `the loop at line ${source.position(run.span.start).line} of thread ${state.thread} can go on having effects, and was cut after ${context.unroll} repeats`;
    return run.halt({ kind: 'cut', cause, atUnroll: true }) ?? false;
  }
  state.counting = state.counting.filter((first) => first !== state.pc);
  state.visits = {
    pc: state.pc,
    entry: !last || spin,
    values,
    independent,
    events: context.graph.threads[state.thread].length,
    flukes: state.flukes,
    assertions: state.assertions.length,
    iterations,
    earlier: state.visits,
  };
  run.forgetAnswers();
  return true;
}

function differs(a: Datum, b: Datum): boolean {
  return !isSymbolic(a) && !isSymbolic(b) && !sameValue(a, b);
}

/** Halts a thread that has spun, unless this is the one spin that it may keep. */
function passOverSpin(run: ThreadRun, visit: Visit): boolean {
  const { state, context } = run;
  for (const assertion of state.assertions.slice(visit.assertions)) {
    const holds = run.decide(assertion.condition, NO_DEPENDENCIES);
    if (!holds) return (holds === false && run.halt({ kind: 'failed', assertion })) ?? false;
  }
  const events = context.graph.threads[state.thread].slice(visit.events);
  const mayRace = ({ location }: Event): boolean =>
    !!location && context.facts.some((facts) => facts.mayAccessPlainly(location));
  if (context.keepSpins && !state.keptSpin && events.some(mayRace)) return (state.keptSpin = true);
  const reads = events.filter((event): event is Located => event.reads && event.holds === 0);
  // After a failure for no reason, the same try can succeed, and another execution has it do so.
  return (
    run.halt(
      state.flukes > visit.flukes ? { kind: 'discarded' } : { kind: 'waiting', reads, span: run.span },
    ) ?? false
  );
}

/** Whether the live registers and memory are as they were at the visit. */
function isUnchanged({ state, context }: ThreadRun, visit: Visit, values: readonly Datum[]): Datum {
  let unchanged: Datum = 1;
  const require = (a: Datum, b: Datum): Datum =>
    (unchanged =
      a === b ? unchanged : combined('both', unchanged, combined('equal', resolve(a) ?? a, resolve(b) ?? b)));
  if (values.some((value, i) => require(value, visit.values[i]) === 0)) return 0;
  const events = context.graph.threads[state.thread].slice(visit.events);
  const held: Event['location'][] = [];
  for (const write of events) {
    const { location } = write;
    if (!location || !context.graph.isOrdered(write)) continue;
    if (write.holds > 0) held.push(location);
    else if (write.holds < 0 && held.includes(location)) held.splice(held.indexOf(location), 1);
    else {
      // Writing back what was read changes nothing if no other write can come between.
      const isPrivate = (): boolean =>
        context.facts.every((facts, thread) => thread === state.thread || !facts.mayWrite(0, location));
      const read = write.partner ?? events.find((event) => event.location === location);
      if (!read?.reads || !write.writes || (!write.partner && !isPrivate())) return 0;
      require(write.value, read.result);
    }
  }
  return held.length === 0 ? unchanged : 0;
}
