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
import { Machine, type Setup } from './machine/machine.js';
import { SearchMonitor } from './opacity/search-monitor.js';
import { describeCut, explore, type Exploration } from './search/explore.js';
import { findLivelock } from './search/livelock.js';
import { findTraps, heldUpBy } from './search/traps.js';
import { Shortener } from './shortener.js';

/** Runs every schedule of a program on a system. Without `shorten`, a failure keeps the first way found to it. */
export function exhaust(
  setup: Setup,
  references: References,
  exploration: Exploration,
  shorten: boolean,
): Findings {
  const machine = new Machine(setup, (world) => new SearchMonitor(world));
  const monitor = machine.observer;
  const finals = new FinalStates(setup.program);
  const nearest = new Map<FailureKind, number>();
  const visit = (state: number): void => {
    if (!nearest.has('assertion') && hasFailed(machine)) nearest.set('assertion', state);
    if (isNotOpaque(machine)) {
      nearest.set('opacity', state);
      monitor.muted = true;
    }
    if (!machine.final) return;
    for (const kind of judgeFinal(machine, finals, references))
      if (!nearest.has(kind)) nearest.set(kind, state);
  };
  const graph = explore(machine, { ...exploration, visit });
  const { overwhelmed } = monitor;

  const shortener = new Shortener(machine, graph, shorten ? exploration : undefined);
  const failures = new Map<FailureKind, Finding>();
  for (const [kind, state] of nearest) {
    if (kind === 'assertion') failures.set(kind, shortener.toAssertion(state));
    else if (kind === 'opacity') failures.set(kind, shortener.toOpacity(state));
    // The reduction only reorders the steps that lead to a final state.
    else failures.set(kind, { moves: graph.pathTo(state), shortest: true });
  }
  const traps = findTraps(machine, graph);
  for (const { kind, states } of traps) {
    if (failures.has(kind)) continue;
    // An assertion is met here first only if it failed beside a block that then never ends.
    if (kind === 'assertion') failures.set(kind, { moves: graph.pathTo(states[0]), shortest: false });
    else failures.set(kind, shortener.toTrap(traps.filter((trap) => trap.kind === kind)));
  }
  const livelock = findLivelock(graph);
  if (livelock) failures.set('livelock', shortener.toLivelock(livelock));

  const incomplete = describeCut('the search', graph, exploration);
  if (overwhelmed) incomplete.push('there are too many serial orders to judge opacity');
  const complete = !graph.cutBy;
  const opacityComplete = complete && !overwhelmed;
  return {
    finals,
    failures,
    complete,
    opacityComplete,
    heldUp: heldUpBy(traps),
    incomplete,
    visited: graph.size,
  };
}
