import { FinalStates } from './final-states.js';
import { Machine, type Setup } from './machine/machine.js';
import { describeCut, explore, type Exploration } from './search/explore.js';
import { findTraps, heldUpBy } from './search/traps.js';

/** What SLA or TSC allows a program. */
export interface Reference {
  readonly finals: FinalStates;
  readonly complete: boolean;
  /** Null where that is not known. */
  readonly heldUp: readonly number[] | null;
  readonly incomplete: readonly string[];
}

export function searchReference(name: string, setup: Setup, exploration: Exploration): Reference {
  const machine = new Machine(setup, () => undefined);
  const finals = new FinalStates(setup.program);
  const visit = (): void => {
    if (machine.final) finals.add(machine.observe());
  };
  const graph = explore(machine, { ...exploration, visit });
  const incomplete = describeCut(`the search of ${name}`, graph, exploration);
  if (graph.cutBy) return { finals, complete: false, heldUp: null, incomplete };
  return { finals, complete: true, heldUp: heldUpBy(findTraps(machine, graph)), incomplete };
}
