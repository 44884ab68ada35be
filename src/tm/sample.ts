import { FinalStates } from './final-states.js';
import {
  endingIn,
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
/** A run is searched for a trap at this length, or twice that of any that finished, and at each doubling. */
const SUSPECT_STEPS = 256;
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
  private longestFinished = 0;
  private readonly scheduler: Scheduler;
  /** Searches ahead of a long run, so that the run's own counts stay true. */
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
    for (let suspect = Math.max(SUSPECT_STEPS, 2 * this.longestFinished); ;) {
      if (isNotOpaque(machine)) this.record('opacity');
      if (hasFailed(machine)) return this.record('assertion');
      if (machine.final) return this.finish();
      const move = this.scheduler.step();
      if (!move) return void this.isTrapped();
      moves.push(move);
      this.count();
      if (moves.length === suspect) {
        if (this.isTrapped()) return;
        suspect *= 2;
      }
      if (moves.length === MOST_STEPS) return void this.cut++;
      if (moves.length % 256 === 0 && (this.timedOut = Date.now() > this.sampling.deadline)) return;
    }
  }

  private count(): void {
    const { committed, aborts } = this.machine.outcome;
    this.steps++;
    if (committed) this.commits++;
    for (const { cause } of aborts) this.aborts[cause]++;
  }

  private finish(): void {
    this.finished++;
    this.longestFinished = Math.max(this.longestFinished, this.moves.length);
    for (const kind of judgeFinal(this.machine, this.finals, this.references)) this.record(kind);
  }

  /** By default the run so far shows it. */
  private record(kind: FailureKind, finding: Finding = { moves: this.moves, shortest: false }): void {
    const known = this.failures.get(kind);
    if (!known || finding.moves.length < known.moves.length) {
      this.failures.set(kind, { ...finding, moves: [...finding.moves] });
    }
  }

  /** Whether the run can no longer finish. The first such run is cut back to where that became so. */
  private isTrapped(): boolean {
    const trapped = (): boolean => this.failures.has('deadlock') || this.failures.has('capacity');
    const first = !trapped();
    if (!this.scoutFrom(this.moves.length)) return false;
    for (let low = 0, high = first && trapped() ? this.moves.length : 0; low < high;) {
      const middle = (low + high) >> 1;
      if (this.scoutFrom(middle)) high = middle;
      else low = middle + 1;
    }
    return true;
  }

  /** Records the traps that lie beyond a part of the run, if nothing else does. */
  private scoutFrom(steps: number): boolean {
    const { scout } = this;
    const moves = this.moves.slice(0, steps);
    scout.state = scout.initial.slice();
    for (const { thread, way } of moves) scout.step(thread, way);
    const visit = (): boolean => scout.final;
    const budget = { maxStates: PROBE_STATES, deadline: Infinity };
    const graph = explore(scout, { ...budget, reduce: true, roots: [scout.state], visit });
    if (graph.cutBy) return false;
    const traps = findTraps(scout, graph);
    for (const kind of new Set(traps.map((trap) => trap.kind))) {
      const trap = traps.find((each) => each.kind === kind)!;
      const way = { moves: [...moves, ...graph.pathTo(trap.states[0])], shortest: false };
      this.record(kind, kind === 'assertion' ? way : endingIn(way, trap.lassoFrom(trap.states[0])));
    }
    return true;
  }
}
