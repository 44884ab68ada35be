import type { AccessForm, Dependency, TestWriter } from '../../dialects/test-writer.js';
import { coherenceTime, INITIAL, type Access, type Ordering, type Sketch } from './skeleton.js';

export type Direction = 'R' | 'W';

/** One edge of a cycle, from one read or write to the next. */
export interface Edge {
  /** `Hat` joins two reads of one write, and `Rmw` the halves of a read-modify-write. */
  readonly kind: 'Rf' | 'Co' | 'Fr' | 'Hat' | 'Po' | 'Rmw';
  readonly from: Direction;
  readonly to: Direction;
  /** It leads to another thread. */
  readonly external: boolean;
  readonly sameLocation: boolean;
  readonly fence?: string;
  readonly dependency?: Dependency;
  /** Of the access that it leaves. */
  readonly form: AccessForm;
}

/** Each edge ends where the next begins, and the last where the first does. */
export type Cycle = readonly Edge[];

export const after = <T>(ring: readonly T[], i: number): T => ring[(i + 1) % ring.length];
export const before = <T>(ring: readonly T[], i: number): T => ring[(i + ring.length - 1) % ring.length];
export const rotated = <T>(ring: readonly T[], first: number): T[] => [
  ...ring.slice(first),
  ...ring.slice(0, first),
];

/** The edge as diy7 names it, without its annotations. */
export function bareName(edge: Edge, writer: TestWriter): string {
  const { kind, from, to, fence, dependency } = edge;
  if (kind === 'Hat') return kind;
  if (kind === 'Rmw') return edge.form.edge!.name;
  if (kind !== 'Po') return kind + (edge.external ? 'e' : 'i');
  const place = edge.sameLocation ? 's' : 'd';
  if (!dependency) return `${fence ?? 'Po'}${place}${from}${to}`;
  return `Dp${dependencyName(dependency, fence, writer)}${place}${to}`;
}

/** Such as `Addr` or `CtrlIsb`. The only fence that a dependency's name can hold is the writer's `controlFence`. */
export function dependencyName(
  { kind, picked }: Dependency,
  fence: string | undefined,
  writer: TestWriter,
): string {
  return (
    kind[0].toUpperCase() +
    kind.slice(1) +
    (fence ? writer.controlFence!.name : '') +
    (picked ? writer.pick! : '')
  );
}

/** The annotations of the two ends of edge `i`, or nothing if both are plain. */
export function annotationsOf(cycle: Cycle, i: number): string {
  const at = (node: number): string => {
    const { form, kind } = cycle[node];
    if (kind === 'Rmw') return form.edge!.read;
    return before(cycle, node).kind === 'Rmw' ? form.edge!.write : form.annotation;
  };
  const both = at(i) + at((i + 1) % cycle.length);
  return both === 'PP' ? '' : both;
}

export const edgeName = (cycle: Cycle, i: number, writer: TestWriter): string =>
  bareName(cycle[i], writer) + annotationsOf(cycle, i);

export const cycleText = (cycle: Cycle, writer: TestWriter): string =>
  cycle.map((_, i) => edgeName(cycle, i, writer)).join(' ');

/** Why no execution has this cycle, if none has: the edge that does not join the next one, and the reason. */
export function flawOf(cycle: Cycle): { edge: number; why: string } | undefined {
  const lone = (wanted: (edge: Edge) => boolean): number =>
    cycle.filter(wanted).length === 1 ? cycle.findIndex(wanted) : -1;
  const leaving = lone(({ external }) => external);
  if (leaving >= 0) return { edge: leaving, why: 'the first goes to another thread, and no edge comes back' };
  const moving = lone(({ sameLocation }) => !sameLocation);
  if (moving >= 0) return { edge: moving, why: 'the first goes to another location, and no edge comes back' };
  const last = cycle.length - 1;
  if (!cycle.some(({ kind }) => kind === 'Po'))
    return {
      edge: last,
      why: 'communication only goes forwards in coherence order, so a cycle needs an edge in program order',
    };
  if (!cycle.some(({ external }) => external) && startOfLoneThread(cycle) < 0)
    return {
      edge: last,
      why: 'program order only goes forwards, so a cycle needs edges between threads, such as Rfe and Fre',
    };
  const blind = cycle.findIndex((edge, i) => edge.dependency && cycle[i].form.noResult);
  if (blind >= 0)
    return {
      edge: (blind + last) % cycle.length,
      why: 'the access between them returns no value to depend on',
    };
  const hat = cycle.findIndex(
    (_, i) => after(cycle, i).kind === 'Hat' && after(cycle, i).form.kind === 'update',
  );
  return hat < 0
    ? undefined
    : { edge: hat, why: 'a read-modify-write replaces the value that both reads should see' };
}

/** In a cycle within one thread, one communication leads back against program order. The thread starts at its end. */
export function startOfLoneThread(cycle: Cycle): number {
  if (!cycle.every(({ sameLocation }) => sameLocation)) return -1;
  return cycle.findIndex(
    (edge, i) => edge.kind === 'Po' && ['Rf', 'Co', 'Fr'].includes(before(cycle, i).kind),
  );
}

/** The test whose outcome is the cycle, which must start where a thread does. */
export function sketchOf(cycle: Cycle): Sketch {
  // The access of each node: the two ends of an `Rmw` edge are one.
  const indices: number[] = [];
  const threads: number[] = [];
  const orderings: Ordering[] = [];
  cycle.forEach(({ form }, node) => {
    const { kind, external, fence, dependency } = before(cycle, node);
    if (kind !== 'Rmw') {
      threads.push(node === 0 ? 0 : threads.at(-1)! + Number(external));
      orderings.push({
        form,
        fence,
        dependency: dependency && { ...dependency, from: orderings.length - 1 },
      });
    }
    indices.push(orderings.length - 1);
  });

  // The accesses to a location follow the cycle in coherence order. With one location, that order
  // must start again somewhere, and it does so against an edge in program order.
  const moves = cycle.findIndex(({ sameLocation }) => !sameLocation);
  const start = (moves >= 0 ? moves : cycle.findLastIndex(({ kind }) => kind === 'Po')) + 1;
  const skeleton: Access[] = [];
  let [location, latest, rank] = [0, INITIAL, 0];
  for (const node of rotated([...cycle.keys()], start)) {
    const [index, { form, sameLocation }] = [indices[node], cycle[node]];
    if (before(cycle, node).kind !== 'Rmw') {
      const writes = form.kind !== 'read';
      skeleton[index] = {
        thread: threads[index],
        location,
        writes,
        source: latest,
        rank: writes ? ++rank : 0,
      };
      if (writes) latest = index;
    }
    if (!sameLocation) [location, latest, rank] = [location + 1, INITIAL, 0];
  }
  return { skeleton, orderings };
}

/** The cycle that runs through a test's accesses in the order in which it lists them, if there is one. */
export function cycleOf({ skeleton, orderings }: Sketch, { controlFence }: TestWriter): Cycle | undefined {
  const isOneLocation = skeleton.every(({ location }) => location === skeleton[0].location);
  const cycle: Edge[] = [];
  // Whether the cycle enters an access at its read, which only for a read-modify-write is a choice.
  const entersRead = (i: number): boolean => {
    const [earlier, access, { form, dependency }] = [before(skeleton, i), skeleton[i], orderings[i]];
    if (form.kind !== 'update') return form.kind === 'read';
    if (isProgramOrder(i)) return dependency?.kind !== 'data';
    return earlier.writes && earlier.location === access.location;
  };
  // Of the edge into an access.
  const isProgramOrder = (i: number): boolean => {
    const [earlier, access, { fence, dependency }] = [before(skeleton, i), skeleton[i], orderings[i]];
    if (i === 0 || earlier.thread !== access.thread) return false;
    if (earlier.location !== access.location || fence !== undefined || dependency || isOneLocation)
      return true;
    return !earlier.writes && !access.writes;
  };
  for (const [i, access] of skeleton.entries()) {
    const j = (i + 1) % skeleton.length;
    const [next, { form }, { fence, dependency }] = [skeleton[j], orderings[i], orderings[j]];
    const from = access.writes && !dependency ? 'W' : 'R';
    const to = entersRead(j) ? 'R' : 'W';
    if (from === 'R' && !entersRead(i)) return undefined;
    if (from === 'W' && entersRead(i))
      cycle.push({ kind: 'Rmw', from: 'R', to: 'W', external: false, sameLocation: true, form });
    const ends = {
      from,
      to,
      form,
      external: access.thread !== next.thread,
      sameLocation: access.location === next.location,
    } as const;
    if (isProgramOrder(j)) {
      const hasName =
        !dependency || fence === undefined || (dependency.kind === 'ctrl' && fence === controlFence?.fence);
      if (!hasName || (dependency && dependency.from !== i)) return undefined;
      cycle.push({ kind: 'Po', ...ends, fence, dependency });
      continue;
    }
    const follows =
      to === 'R' ? next.source === i : coherenceTime(skeleton, access) < coherenceTime(skeleton, next);
    if (!ends.sameLocation || !follows) return undefined;
    cycle.push({ kind: to === 'R' ? 'Rf' : from === 'R' ? 'Fr' : 'Co', ...ends });
  }
  return flawOf(cycle) ? undefined : cycle;
}
