// What a thread does at the start of each iteration: it goes on, waits, or is cut.
import { sameValue } from '../../program/value.js';
import { judgeIteration } from '../reductions/spin-loops.js';
import { isSymbolic, resolve, type Datum } from './datum.js';
import type { ThreadRun } from './thread-run.js';
import { NONE } from './thread-state.js';
import { digest, type Visit } from './visit.js';

/** How many earlier iterations a state is compared with. A spin with a longer period meets the bound instead. */
const LONGEST_PERIOD = 8;

/** With no bound given, a loop is cut once this many of its iterations have gone just as an earlier one did. */
export const MOST_REPEATS = 32;
/** Where the model lets no spin be left out, a repeat is most likely one. */
const MOST_REPEATS_OF_SPINS = 2;
/** There may be very many executions on the way to that, so a search makes only so many repeats past a loop's first few. */
const LATE_REPEATS = { after: 4, most: 2000 };
/** The same for retries, which read new values each time. On matrices, their cost grows with the graph. */
const LATE_RETRIES = { after: 32, most: 100_000 };

/** Notes a branch whose outcome depends on no read: the loops that it can leave are counting their trips. */
export function noteExitTest({ state, facts }: ThreadRun, target: number): void {
  for (const [first, last] of facts.loops) {
    const leaves = target < first || target > last || state.pc === last;
    if (leaves && first <= state.pc && state.pc <= last && !state.counting.includes(first))
      state.counting = [...state.counting, first];
  }
}

/** Handles the start of an iteration of the thread's `loop`th loop. It may halt the thread. */
export function arriveAtLoop(run: ThreadRun, loop: number): void {
  const { state, context } = run;
  const { unroll } = context.settings;
  const before = state.from >= state.pc ? state.loops[loop] : undefined;
  const earlier = before?.visits ?? NONE;
  const now = visitNow(run, earlier[0]);
  const iteration = before && judgeIteration(run, now, earlier);
  if (run.halted) return;

  let iterations = before?.iterations ?? 0;
  let retries = before?.retries ?? 0;
  if (iteration === 'has effects') {
    let repeats = unroll !== undefined && !isCounting(run, now, earlier);
    let isRetry = false;
    for (let i = 0; unroll === undefined && i < earlier.length; i++) {
      repeats ||= earlier[i].course === now.course;
      isRetry ||= earlier[i].ownCourse === now.ownCourse;
    }
    const most = unroll ?? (context.settings.spins.dropsReads ? MOST_REPEATS : MOST_REPEATS_OF_SPINS);
    if (repeats && ++iterations > most) return cut(run, iterations - 1);
    const isLate = repeats && unroll === undefined && iterations > LATE_REPEATS.after;
    if (isLate && ++context.lateRepeats > LATE_REPEATS.most) return cut(run, iterations - 1);
    if (isRetry && ++retries > LATE_RETRIES.after) {
      context.lateRetries += context.settings.eager ? 1 : (context.graph.size / 8) ** 2;
      if (context.lateRetries > LATE_RETRIES.most) return cut(run, retries - 1);
    }
  }
  const loops = state.loops.slice();
  const visits = new Array<Visit>(
    iteration === 'has effects' ? Math.min(earlier.length + 1, LONGEST_PERIOD) : 1,
  );
  for (let i = 0; i < visits.length; i++) visits[i] = i === 0 ? now : earlier[i - 1];
  loops[loop] = { visits, iterations, retries };
  state.loops = loops;
  if (state.counting.length > 0) state.counting = state.counting.filter((first) => first !== state.pc);
  state.loopsEntered = context.settings.spins.comparesPaths;
  state.arrived = true;
  run.forgetAnswers();
}

function cut(run: ThreadRun, repeats: number): void {
  const where = run.context.program.source.where(run.span.start);
  const cause = `the loop at ${where} of thread ${run.state.thread} can go on having effects, and was cut after ${repeats} repeats`;
  run.halt({ kind: 'cut', cause, atUnroll: true });
}

function visitNow(run: ThreadRun, last: Visit | undefined): Visit {
  const { state, facts, context, events } = run;
  const live = facts.liveAt(state.pc);
  const values = new Array<Datum>(live.length);
  for (let i = 0; i < live.length; i++) values[i] = resolve(state.values[live[i]]) ?? state.values[live[i]];
  let course = 0;
  let ownCourse = 0;
  if (last && context.settings.unroll === undefined) {
    const loaded = facts.loadedInLoop(state.pc);
    ownCourse = (state.steering - last.steering) | 0;
    for (let i = 0; i < live.length; i++) {
      if (!facts.steers(live[i])) continue;
      if (loaded.has(live[i])) course = digest(course, values[i]);
      else ownCourse = digest(ownCourse, values[i]);
    }
    for (let i = last.events; i < events.length; i++) {
      const { span, location, steers, result } = events[i];
      ownCourse = digest(ownCourse, span.start + (location?.offset ?? 0));
      if (steers) course = digest(course, result);
    }
    course = digest(course, ownCourse);
  }
  return {
    values,
    dependencies: context.settings.tracksDependencies
      ? live.map((register) => state.dependencies[register])
      : NONE,
    events: events.length,
    graphSize: context.graph.size,
    changes: state.changes,
    threadOperations: state.history.spawns + state.joins,
    spuriousFailures: state.history.spuriousFailures,
    reservation: state.reservation,
    path: state.path,
    steering: state.steering,
    course,
    ownCourse,
    idleSince: undefined,
  };
}

/** Whether the loop counts its own trips, in a register that depends on no read and has not come round. */
function isCounting({ state }: ThreadRun, now: Visit, earlier: readonly Visit[]): boolean {
  const hasMovedOn = ({ values, dependencies }: Visit): boolean =>
    now.values.some(
      (value, i) => now.dependencies[i].length + dependencies[i].length === 0 && differs(value, values[i]),
    );
  // A count of failures for no reason does not bring the end nearer.
  return (
    state.counting.includes(state.pc) &&
    now.spuriousFailures === earlier[0].spuriousFailures &&
    earlier.every(hasMovedOn)
  );
}

function differs(a: Datum, b: Datum): boolean {
  return !isSymbolic(a) && !isSymbolic(b) && !sameValue(a, b);
}
