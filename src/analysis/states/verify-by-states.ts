import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import type { Event, Located } from '../../engine/graph/event.js';
import { isEnabled } from '../../engine/reductions/reductions.js';
import { evaluate } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { cellName } from '../../program/state.js';
import { MEANINGLESS } from '../../program/value.js';
import { Interleaver, LOCK_EFFECT, MEMORY_EFFECT } from '../../states/interleaver.js';
import { Liveness, type Lasso } from '../../states/liveness.js';
import { Abandoned } from '../../states/state-layout.js';
import { StateSearch } from '../../states/state-search.js';
import { Synchronization } from '../races/synchronization.js';
import type { Counterexample } from '../results.js';
import { counterexampleOf } from '../verify/counterexample.js';
import { witnessOf } from '../witness/witness.js';
import { completes, type Resumable } from './method.js';
import { HAS_RACE } from './races-by-states.js';
import { Replay } from './replay.js';

export interface VerifiedByStates {
  readonly statesSearched: number;
  readonly counterexample?: Counterexample;
  /** Some execution goes on for ever, though every thread keeps running. */
  readonly isEndless: boolean;
  /** Some execution ends. */
  readonly ends: boolean;
  /** Some execution ends in a state in which the condition's proposition holds. */
  readonly matches: boolean;
}

/** Checks assertions, the condition and deadlocks under SC, and with `fairness` starvation too. */
export function* verifyByStates(
  written: Program,
  underScOnly: boolean,
  model: FittedModel,
  fairness: boolean,
): Resumable<VerifiedByStates> {
  const { condition } = written;
  const program = condition ? written : { ...written, observables: [] };
  const counters = !isEnabled('counters') ? undefined : fairness ? 'all' : 'compared';
  // Most programs are race-free, and then far fewer interleavings need be tried.
  let search = new StateSearch(program, {
    races: { ...new Synchronization(program, () => false).rules, findsAll: false },
    mergesRegular: isEnabled('merged-accesses'),
    counters,
  });
  let wrong: number | undefined;
  let [ends, matches] = [false, false];

  function goesWrong({ interleaver }: StateSearch): boolean {
    if (interleaver.hasFailed()) return true;
    if (!interleaver.hasFinished()) return false;
    ends = true;
    if (!condition) return false;
    const value = evaluate(
      condition.proposition,
      program.observables.map((observable) => interleaver.finalValue(observable)),
    );
    if (value === MEANINGLESS)
      throw new Abandoned('the condition depends on the numeric value of an address');
    matches ||= value !== 0;
    return condition.quantifier === (value === 0 ? 'forall' : '~exists');
  }
  const state = (id: number): boolean => {
    if (goesWrong(search)) wrong = id;
    return wrong !== undefined;
  };

  if (!(yield* completes(search, { state, race: () => true })) && wrong === undefined) {
    if (!underScOnly) throw new Abandoned(HAS_RACE);
    search = new StateSearch(program, { mergesRegular: false, counters });
    yield* completes(search, { state, race: () => false });
  }
  const found = { statesSearched: search.graph.size, isEndless: false, ends, matches };
  const replay = new Replay(new Interleaver(program, search.options));
  if (wrong !== undefined) {
    replay.run(search.graph.pathTo(wrong));
    return { ...found, counterexample: counterexampleOf(replay.execution(), model) };
  }
  const liveness = new Liveness(search);
  // Threads that only take and give back locks have work to do, if the question is who gets the locks.
  const deadlock = liveness.deadlock(fairness ? LOCK_EFFECT : MEMORY_EFFECT);
  if (deadlock) return { ...found, counterexample: deadlockOf(deadlock, replay, model) };
  const starvation = fairness ? liveness.starvation() : undefined;
  if (starvation) return { ...found, counterexample: starvationOf(starvation, replay) };
  return { ...found, isEndless: liveness.isEndless() };
}

const readsOf = (events: readonly Event[], thread: number): Located[] =>
  events.filter((event): event is Located => event.thread === thread && event.reads && event.holds === 0);

function deadlockOf({ stem, cycle, waiting }: Lasso, replay: Replay, model: FittedModel): Counterexample {
  replay.run(stem);
  const events = replay.run(cycle);
  const changes = events.filter(
    ({ writes, value, location, rank }) => writes && value !== location!.order[rank - 1].value,
  );
  // A variable that changes on each turn of the cycle is not what holds a thread up.
  const isSteady = ({ location }: Event): boolean => changes.every((write) => write.location !== location);
  const halts = waiting.map(
    ({ thread, loop: { span } }) =>
      [thread, { kind: 'waiting', reads: readsOf(events, thread).filter(isSteady), span }] as const,
  );
  const found = counterexampleOf(replay.execution(new Map(halts)), model);
  const isUnexplained = (i: number): boolean =>
    halts[i][1].reads.length === 0 && readsOf(events, halts[i][0]).length > 0;
  return {
    ...found,
    waiting: found.waiting.map((each, i) =>
      isUnexplained(i) ? { ...each, waitsFor: 'the end of its loop, which never comes' } : each,
    ),
  };
}

function starvationOf(
  { stem, cycle, waiting: [{ thread, loop }], passing }: Lasso,
  replay: Replay,
): Counterexample {
  const [before, repeated] = [replay.run(stem), replay.run(cycle)];
  const { program } = replay.graph;
  const { witness, indices } = witnessOf(replay, { joinUpdates: true });
  const stepsOf = (events: readonly Event[]): number[] => [...new Set(events.map(({ id }) => indices[id]))];
  const names = new Set(
    readsOf(repeated, thread).map(({ location }) => cellName(program, location.object, location.index)),
  );
  const others =
    passing === undefined ? 'and no thread gets through' : `while thread ${passing} keeps getting through`;
  return {
    kind: 'starvation',
    message: `thread ${thread} can wait for ever, ${others}`,
    witness,
    trace: stepsOf([...before, ...repeated]),
    repeatsFrom: stepsOf(before).length,
    reordered: [],
    stale: [],
    waiting: [
      {
        thread,
        line: program.source.position(loop.span.start).line,
        waitsFor: names.size > 0 ? `its turn at ${[...names].join(' and ')}` : 'the end of its loop',
      },
    ],
  };
}
