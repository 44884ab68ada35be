import { FinalStates } from './final-states.js';
import {
  hasFailed,
  isNotOpaque,
  judgeFinal,
  type FailureKind,
  type Finding,
  type Findings,
  type References,
} from './findings.js';
import { Machine, type Move, type Setup } from './machine/machine.js';
import { RunMonitor } from './opacity/run-monitor.js';
import type { AbortCause } from './results.js';
import { Scheduler } from './scheduler.js';
import { explore } from './search/explore.js';
import { findTraps } from './search/traps.js';

export interface Sampling {
  readonly runs: number;
  readonly seed: number;
  readonly deadline: number;
}

const MOST_STEPS = 1_000_000;
const MOST_ORDERS = 100;
/** After this many steps with no commit and no change to memory, and at each doubling, look for a trap. */
const STALL = 512;
const PROBE_STATES = 1000;

/** Runs random schedules. They can show a failure, but never that there is none. */
export function sample(setup: Setup, references: References, sampling: Sampling, hasBus: boolean): Findings {
  const { seed, deadline } = sampling;
  const sampler = new Sampler(setup, references, sampling);
  let runs = 0;
  for (; runs < sampling.runs && (runs === 0 || Date.now() <= deadline); runs++) sampler.run();
  const { finals, failures, finished, cut, steps, commits, aborts, machine } = sampler;
  const incomplete = ['only random schedules were run'];
  if (cut > 0) incomplete.push(`${cut} of the runs had not ended after ${MOST_STEPS} steps`);
  if (runs < sampling.runs || sampler.timedOut) incomplete.push('the runs ran out of time');
  const counts = { runs, seed, finished, steps, commits, aborts, ...(hasBus && { bus: machine.world.bus }) };
  return {
    finals,
    failures,
    complete: false,
    opacityComplete: false,
    heldUp: [],
    incomplete,
    visited: 0,
    sample: counts,
  };
}

class Sampler {
  readonly machine: Machine<RunMonitor>;
  readonly finals: FinalStates;
  /** The shortest run that shows each. */
  readonly failures = new Map<FailureKind, Finding>();
  readonly aborts: Record<AbortCause, number> = {
    conflict: 0,
    validation: 0,
    deadlock: 0,
    capacity: 0,
    spurious: 0,
    explicit: 0,
    retry: 0,
    irrevocable: 0,
  };
  finished = 0;
  cut = 0;
  timedOut = false;
  steps = 0;
  commits = 0;
  private readonly scheduler: Scheduler;
  /** Searches ahead of a stalled run, so that the run's own counts stay true. */
  private readonly scout: Machine<undefined>;
  private readonly moves: Move[] = [];

  constructor(
    setup: Setup,
    private readonly references: References,
    private readonly sampling: Sampling,
  ) {
    this.machine = new Machine(setup, (world) => new RunMonitor(world, MOST_ORDERS));
    this.scout = new Machine(setup, () => undefined);
    this.scheduler = new Scheduler(this.machine, sampling.seed);
    this.finals = new FinalStates(setup.program);
  }

  run(): void {
    const { machine, moves } = this;
    machine.state.set(machine.initial);
    machine.observer.restart();
    moves.length = 0;
    for (let progressed = 0, patience = STALL; ;) {
      if (isNotOpaque(machine)) this.record('opacity');
      if (hasFailed(machine)) return this.record('assertion');
      if (machine.final) return this.finish();
      const move = this.scheduler.step();
      if (!move) return void this.isTrapped(moves.length);
      moves.push(move);
      if (this.count()) [progressed, patience] = [moves.length, STALL];
      else if (moves.length - progressed === patience) {
        if (this.isTrapped(progressed)) return;
        patience *= 2;
      }
      if (moves.length === MOST_STEPS) return void this.cut++;
      if (moves.length % 256 === 0 && (this.timedOut = Date.now() > this.sampling.deadline)) return;
    }
  }

  /** True if the step made progress. */
  private count(): boolean {
    const { committed, changedMemory, aborts } = this.machine.outcome;
    this.steps++;
    if (committed) this.commits++;
    for (const { cause } of aborts) this.aborts[cause]++;
    return committed || changedMemory;
  }

  private finish(): void {
    this.finished++;
    for (const kind of judgeFinal(this.machine, this.finals, this.references)) this.record(kind);
  }

  private record(kind: FailureKind, moves = this.moves, loop?: Move[]): void {
    const known = this.failures.get(kind);
    if (!known || moves.length < known.moves.length) {
      this.failures.set(kind, { moves: [...moves], loop, shortest: false });
    }
  }

  /** Whether the run can no longer finish. The way into the trap is sought from as near to `since` as is cheap. */
  private isTrapped(since: number): boolean {
    const { length } = this.moves;
    if (!this.scoutFrom(length)) return false;
    for (let extra = 0; since + extra < length && !this.scoutFrom(since + extra);) extra = 2 * extra + 1;
    return true;
  }

  private scoutFrom(steps: number): boolean {
    const { scout } = this;
    const moves = this.moves.slice(0, steps);
    scout.state = scout.initial.slice();
    for (const { thread, way } of moves) scout.step(thread, way);
    let finishes = false;
    const visit = (): boolean => (finishes ||= scout.final);
    const budget = { maxStates: PROBE_STATES, deadline: Infinity };
    const graph = explore(scout, { ...budget, reduce: true, roots: [scout.state], visit });
    if (graph.cutBy) return false;
    for (const trap of findTraps(scout, graph)) {
      const [entry] = trap.states;
      this.record(trap.kind, [...moves, ...graph.pathTo(entry)], trap.loopFrom(entry));
    }
    return true;
  }
}
