import { endingIn, hasFailed, isNotOpaque, type Finding } from './findings.js';
import type { Machine, Move } from './machine/machine.js';
import type { SearchMonitor } from './opacity/search-monitor.js';
import { explore, type Budget } from './search/explore.js';
import type { Livelock } from './search/livelock.js';
import type { MachineGraph } from './search/machine-graph.js';
import { StateStore } from '../states/state-store.js';
import { findTraps, type Trap } from './search/traps.js';

/**
 * Finds the shortest way to a failure that is known to exist. A reduced search may take steps that
 * have no bearing on it, so this one is plain. With no budget, or too small a one, the known way stands.
 */
export class Shortener {
  constructor(
    private readonly machine: Machine<SearchMonitor>,
    private readonly graph: MachineGraph,
    private readonly budget: Budget | undefined,
  ) {}

  toAssertion(known: number): Finding {
    this.machine.observer.muted = true;
    return this.nearest(() => hasFailed(this.machine)) ?? this.asFound(known);
  }

  toOpacity(known: number): Finding {
    this.machine.observer.muted = false;
    return this.nearest(() => isNotOpaque(this.machine)) ?? this.asFound(known);
  }

  toTrap(known: readonly Trap[]): Finding {
    const { machine, budget } = this;
    machine.observer.muted = true;
    if (budget) {
      // The reduced search may have met only a part of each trap.
      const roots = this.load(known.map(({ states }) => states[0]));
      const whole = explore(machine, { ...budget, reduce: false, roots });
      let entry = -1;
      const way = !whole.cutBy && this.nearest(() => (entry = whole.states.find(machine.state)) >= 0);
      if (way) {
        const trap = findTraps(machine, whole).find(({ states }) => states.includes(entry))!;
        return endingIn(way, trap.lassoFrom(entry));
      }
    }
    const [trap] = known;
    return endingIn(this.asFound(trap.states[0]), trap.lassoFrom(trap.states[0]));
  }

  toLivelock(livelock: Livelock): Finding {
    const { machine, budget } = this;
    const { states } = livelock;
    machine.observer.muted = true;
    if (budget && states[0] > 0) {
      const goals = new StateStore(machine.initial);
      const originals: number[] = [];
      let index = 0;
      for (const state of this.load(states)) originals[goals.add(state)] = states[index++];
      let entry = -1;
      const way = this.nearest(() => (entry = goals.find(machine.state)) >= 0);
      if (way) return { ...way, loop: livelock.loopFrom(originals[entry]) };
    }
    return this.asFound(states[0], livelock.loopFrom(states[0]));
  }

  private asFound(state: number, loop?: Move[]): Finding {
    return { moves: this.graph.pathTo(state), loop, shortest: state === 0 };
  }

  private nearest(isGoal: () => boolean): Finding | undefined {
    if (!this.budget) return undefined;
    let goal = -1;
    const visit = (state: number): boolean => {
      if (goal < 0 && isGoal()) goal = state;
      return goal >= 0;
    };
    const graph = explore(this.machine, { ...this.budget, reduce: false, visit });
    return goal < 0 ? undefined : { moves: graph.pathTo(goal), shortest: true };
  }

  /** Each state in turn, in one array, without its history. */
  private *load(states: readonly number[]): Iterable<Int32Array> {
    const { machine } = this;
    const array = machine.initial.slice();
    for (const state of states) {
      this.graph.states.load(state, (machine.state = array));
      machine.normalise();
      yield array;
    }
  }
}
