import { INITIAL, type Event, type Frame, type Location } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import type { Graph } from '../../engine/graph/graph.js';
import { HappensBefore } from './happens-before.js';
import { precedes, type Pair, type Synchronization } from './synchronization.js';

/** The accesses to one location that one thread makes from one place in the program, in program order. */
type Site = Event[];

/**
 * The conflicts of an execution that no path of `po` and `so` orders. Where two places in the program
 * race again and again, only the first time is given.
 */
export function racingPairs(graph: Graph, synchronization: Synchronization): Pair[] {
  const pairs: Pair[] = [];
  let order: HappensBefore | undefined;
  for (const location of graph.locations) {
    const sites = sitesAt(location, synchronization);
    for (let i = 0; i < sites.length && sites[i][0].writes; i++) {
      const [write] = sites[i];
      const isAtomic = synchronization.isAtomic(write);
      for (let j = i + 1; j < sites.length; j++) {
        const [other] = sites[j];
        if (other.thread === write.thread || (isAtomic && synchronization.isAtomic(other))) continue;
        order ??= new HappensBefore(graph, synchronization.edges(graph));
        const pair = firstUnordered(sites[i], sites[j], order);
        if (pair) pairs.push(pair);
      }
    }
  }
  return pairs;
}

/** Those that write come first. Gives none if every access is atomic. */
function sitesAt({ writes, reads }: Location, synchronization: Synchronization): Site[] {
  const sites: Site[] = [];
  const isRegular = (event: Event): boolean => event.thread !== INITIAL && !synchronization.isAtomic(event);
  if (writes.length < 2 || !(writes.some(isRegular) || reads.some(isRegular))) return sites;
  const add = (event: Event): void => {
    const site = sites.findLast((each) => continues(each[each.length - 1], event));
    if (site) site.push(event);
    else sites.push([event]);
  };
  for (const write of writes) if (write.writes && write.thread !== INITIAL) add(write);
  for (const read of reads) if (!read.writes) add(read);
  return sites;
}

const continues = (last: Event, event: Event): boolean =>
  last.thread === event.thread &&
  last.span.start === event.span.start &&
  last.writes === event.writes &&
  last.annotation === event.annotation &&
  isSameCallPath(last.frame, event.frame) &&
  precedes(last, event);

function isSameCallPath(a: Frame | undefined, b: Frame | undefined): boolean {
  while (a && b && a !== b && a.callSpan.start === b.callSpan.start) [a, b] = [a.parent, b.parent];
  return a === b;
}

/** An access that happens before one of the other site happens before its later ones too, so one pass will do. */
function firstUnordered(first: Site, second: Site, order: HappensBefore): Pair | undefined {
  for (let [i, j] = [0, 0]; i < first.length && j < second.length;) {
    if (order.has(first[i], second[j])) i++;
    else if (order.has(second[j], first[i])) j++;
    else return [first[i], second[j]];
  }
  return undefined;
}

/** What the kernel's model and RC11 call their check for races. */
export const DATA_RACE = 'data-race';

/** The pairs that the model's own check for races finds, but for those that are both atomic. */
export function flaggedPairs(
  { graph, remarks, relations }: Execution,
  synchronization: Synchronization,
): Pair[] {
  const pairs: Pair[] = [];
  for (const { name, term } of remarks) {
    if (name !== DATA_RACE || term.sort !== 'relation') continue;
    const members = relations.membersOf(term).map((id) => graph.events[id]);
    for (let i = 0; i < members.length; i += 2) pairs.push([members[i], members[i + 1]]);
  }
  return pairs.filter((pair) => !pair.every((event) => synchronization.isAtomic(event)));
}
