// The cycles that conformance suites are made from, without their fences, dependencies and orders.
import { PLAIN_FORMS } from '../../dialects/test-writer.js';
import type { Choices } from './choices.js';
import { after, before, rotated, sketchOf, type Cycle, type Edge } from './cycle.js';
import { TRUE, type Formula } from './decision-diagrams.js';
import type { Skeleton } from './skeleton.js';

/** A word has an `R` or a `W` for each access, and then how the cycle goes on from it. */
const STEPS = ['W', 'R'].flatMap((kind) => ['d', 's', 'e'].map((link) => kind + link));

/** With one location, these are enough for each way to break coherence. */
const MOST_ON_ONE_LOCATION = 3;

/** Every cycle through this many accesses, once up to rotation. Each lists its accesses in the cycle's order. */
export function cyclesOf(size: number): Skeleton[] {
  const cycles: Cycle[] = [];
  function extend(steps: readonly string[]): void {
    if (steps.length < size) {
      // No communication leads from a read to a read.
      for (const step of STEPS) if (steps.at(-1) !== 'Re' || step[0] === 'W') extend([...steps, step]);
      return;
    }
    const count = (link: string): number => steps.filter((step) => step[1] === link).length;
    if (steps.at(-1)![1] !== 'e' || (steps.at(-1) === 'Re' && steps[0][0] === 'R')) return;
    // Two accesses of one thread make a cycle too: its one communication is then internal.
    const isOneLocation = count('d') === 0 && count('s') === 1 && size <= MOST_ON_ONE_LOCATION;
    if (!isOneLocation && (count('d') < 2 || count('e') < 2)) return;
    const turns = steps.flatMap((_, i) => (before(steps, i)[1] === 'e' ? rotated(steps, i).join() : []));
    if (turns.every((turn) => turn >= turns[0])) cycles.push(steps.map((_, i) => edgeOf(steps, i)));
  }
  if (size >= 2) extend([]);
  return cycles.map((cycle) => sketchOf(cycle).skeleton);
}

function edgeOf(steps: readonly string[], i: number): Edge {
  const [from, to] = [steps[i], after(steps, i)].map((step) => (step[0] === 'R' ? 'R' : 'W'));
  const link = steps[i][1];
  return {
    kind: link !== 'e' ? 'Po' : to === 'R' ? 'Rf' : from === 'R' ? 'Fr' : 'Co',
    from,
    to,
    external: link === 'e' && steps.length > 2,
    sameLocation: link !== 'd',
    form: PLAIN_FORMS[Number(from === 'W')],
  };
}

/**
 * The tests in which the cycle is no shorter one in disguise. `Coe Coe` is `Coe`, and `PodWW PodWR` is
 * `PodWR`, unless the access in the middle has an order or a dependency, or is a read-modify-write.
 */
export function withoutIdleAccesses(choices: Choices): Formula {
  const { program, accesses, diagrams } = choices;
  if (program.every(({ location }) => location === program[0].location)) return TRUE;
  const edges = program.map((access, i) => {
    const next = after(program, i);
    const sameLocation = access.location === next.location;
    return {
      internal: access.thread === next.thread,
      communicates: sameLocation && (access.writes || next.writes),
      readsFrom: sameLocation && access.writes && !next.writes,
    };
  });
  let wanted = TRUE;
  edges.forEach((leaving, i) => {
    const arriving = before(edges, i);
    const joinInOrder = arriving.internal && leaving.internal && !arriving.readsFrom;
    if (leaving.readsFrom || !(joinInOrder || (arriving.communicates && leaving.communicates))) return;
    const uses = [accesses[i].form, accesses[i].dependency, after(accesses, i).dependency].map((menu) =>
      diagrams.where(menu, (option) => option > 0),
    );
    wanted = diagrams.and(
      wanted,
      uses.reduce((a, b) => diagrams.or(a, b)),
    );
  });
  return wanted;
}
