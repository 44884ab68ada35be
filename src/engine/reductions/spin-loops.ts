import { sameValue } from '../../program/value.js';
import { chosen, combined, isSymbolic, resolve, type Datum } from '../threads/datum.js';
import { NO_DEPENDENCIES, type Event, type Located } from '../graph/event.js';
import type { ThreadRun } from '../threads/thread-run.js';
import type { Visit } from '../threads/thread-state.js';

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
  const repeated = typeof which === 'number' && which > 0 ? earlier[which - 1] : undefined;
  const renewed = !!repeated && changesReservation(run, repeated);
  const spin = !!repeated && !renewed;
  if (spin && !passOverSpin(run, repeated)) return false;

  const [last] = earlier;
  const movedOn = (visit: Visit): boolean =>
    values.some((value, i) => independent[i] && visit.independent[i] && differs(value, visit.values[i]));
  // Neither a local that goes round nor a count of failures for no reason brings the end nearer.
  const counts =
    state.counting.includes(state.pc) &&
    state.spuriousFailures === last?.spuriousFailures &&
    earlier.every(movedOn);
  const free = !last || spin || counts;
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
    spuriousFailures: state.spuriousFailures,
    reservation: state.reservation,
    renewed,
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

/**
 * A reservation that a store-conditional may still use is state too. But of two idle iterations
 * that each reserve the same locations, the first can be left out.
 */
function changesReservation({ state, context }: ThreadRun, visit: Visit): boolean {
  const [before, now] = [visit.reservation, state.reservation];
  const same = (read: Located, i: number): boolean =>
    visit.renewed ? read.location === before[i].location : read === before[i];
  if (now.length === before.length && now.every(same)) return false;
  return context.facts[state.thread].mayUseReservation(state.pc);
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
      state.spuriousFailures > visit.spuriousFailures
        ? { kind: 'discarded' }
        : { kind: 'waiting', reads, span: run.span },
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
    else if (!write.writes) return 0;
    // Writing back what was read changes nothing if no other write can come between.
    else if (write.partner) require(write.value, write.partner.result);
    else {
      const others = context.facts.filter((_, thread) => thread !== state.thread);
      if (others.some((facts) => facts.mayWrite(0, location))) return 0;
      const writes = location.writes.filter((each) => each.writes);
      const before = writes.findLast((each) => !events.includes(each))!;
      // What no other thread reads is as good as a register. Others cannot tell a store from its repeat.
      if (!others.some((facts) => facts.mayRead(location))) require(writes.at(-1)!.value, before.value);
      else if (before.thread === write.thread && before.span.start === write.span.start)
        require(write.value, before.value);
      else return 0;
    }
  }
  return held.length === 0 ? unchanged : 0;
}
