import { resolve, type Datum } from '../../engine/threads/datum.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import { isRegisterOrBranch } from '../../program/intrinsic.js';
import type { Program } from '../../program/program.js';
import { tagsIn, untaggedSet } from '../../program/tags.js';
import { stateValue, UNCONSTRAINED, type StateValue } from '../../program/state.js';
import type { Span } from '../../source/source.js';
import { describeInProgram } from '../compiled/library-steps.js';
import { MemoryNames } from '../compiled/memory-names.js';
import type { Witness, WitnessEdge, WitnessEvent } from '../results.js';
import { locationName } from './location-name.js';

export interface WitnessOptions {
  /** The events to show; by default all but those of registers and branches. Edges close up over the others. */
  readonly keep?: (event: Event) => boolean;
  /** Show the read and the write of an atomic instruction as one `update`. */
  readonly joinUpdates?: boolean;
  /** For a compiled program. */
  readonly names?: MemoryNames;
}

export interface IndexedWitness {
  readonly witness: Witness;
  /** By the engine's event id, the index in the witness; -1 for an event that is left out. */
  readonly indices: readonly number[];
}

const BLOCKING_LABELS: Readonly<Record<string, string>> = {
  Lock: 'lock',
  Unlock: 'unlock',
  ReadLock: 'read-lock',
  ReadUnlock: 'read-unlock',
  Wait: 'wait',
  Signal: 'signal',
};

/** An execution as plain data, which outlives the search: initial writes first, then thread by thread. */
export function witnessOf(
  { graph }: Pick<Execution, 'graph'>,
  { keep = () => true, joinUpdates = false, names }: WitnessOptions = {},
): IndexedWitness {
  const { program } = graph;
  if (program.procedures) names ??= new MemoryNames(graph);
  const shown = (datum: Datum): StateValue => {
    const value = resolve(datum);
    return value === undefined ? UNCONSTRAINED : stateValue(program, value);
  };
  const events: WitnessEvent[] = [];
  const indices = graph.events.map(() => -1);
  const initial = graph.events.filter(({ thread }) => thread === INITIAL);
  const isShown = (event: Event): boolean => !isRegisterOrBranch(event) && keep(event);
  for (const event of [...initial, ...graph.threads.flat()].filter(isShown)) {
    const described = names
      ? describeInProgram(graph, names, event, outlineOf(program, event))
      : {
          ...describe(program, event),
          ...(event.reads && { read: shown(event.result) }),
          ...(event.writes && { written: shown(event.value) }),
        };
    const half = joinUpdates && event.partner && !event.exclusive ? indices[event.partner.id] : -1;
    if (half >= 0) events[half] = joined(events[half], described);
    indices[event.id] = half >= 0 ? half : events.push(described) - 1;
  }

  const edges: WitnessEdge[] = [];
  const isKept = ({ id }: Event): boolean => indices[id] >= 0;
  const link = (from: Event | undefined, to: Event | undefined, relation: string): void => {
    if (from && to && isKept(from) && indices[from.id] !== indices[to.id]) {
      edges.push({ from: indices[from.id], to: indices[to.id], relation });
    }
  };
  for (const thread of graph.threads) {
    for (const [from, to] of immediatePairs(thread.filter(isKept))) link(from, to, 'po');
  }
  for (const { order, reads } of graph.locations) {
    const writes = order.filter(isKept);
    writes.forEach((write, i) => link(writes[i - 1], write, 'co'));
    for (const read of reads.filter(isKept)) {
      const { source } = read;
      link(source, read, 'rf');
      const overwrite = source && writes.find(({ rank }) => rank > source.rank);
      link(read, overwrite, 'fr');
    }
  }
  return { witness: { events, edges }, indices };
}

/** A piece of the test on one line. */
export function excerpt({ source }: Program, span: Span): string {
  return source.slice(span).replace(/\s+/g, ' ').trim();
}

function outlineOf(program: Program, event: Event): Pick<WitnessEvent, 'thread' | 'kind' | 'label'> {
  const { thread, location, reads, writes } = event;
  return {
    thread: thread === INITIAL ? null : thread,
    kind: reads ? (writes ? 'update' : 'read') : writes ? 'write' : location ? 'mark' : 'fence',
    label: labelOf(program, event),
  };
}

function describe(program: Program, event: Event): WitnessEvent {
  const { location, span } = event;
  const { thread, kind, label } = outlineOf(program, event);
  return {
    thread,
    kind,
    ...(location && { location: locationName(program, location) }),
    label,
    line: program.source.position(span.start).line,
    text: excerpt(program, span),
  };
}

function labelOf({ dialect, objects }: Program, { annotation, location, reads, writes }: Event): string {
  const { order, sets } = annotation;
  if (location && objects[location.object]?.kind === 'barrier') return 'barrier';
  const lock = sets.find((set) => set in BLOCKING_LABELS);
  if (lock) return BLOCKING_LABELS[lock];
  const tags = tagsIn(sets);
  if (tags.length > 0) return reads || writes ? tags.join(',') : `f[${tags.join(',')}]`;
  if (sets.includes(untaggedSet('F'))) return '';
  const own = sets.filter((set) => !/^(F\.[RW]{2}|X|RMW|LK|SRCU)$/.test(set));
  if (own.length > 0 && (dialect === 'kernel' || !(reads || writes))) return own[0];
  // Arm's LDAPR is an acquire that may pass an earlier release, which LDAR may not.
  if (order === 'acquire' && sets.includes('Q')) return 'acquire-pc';
  return order === 'plain' ? '' : order;
}

function joined(read: WitnessEvent, write: WitnessEvent): WitnessEvent {
  const both = read.label === 'acquire' && write.label === 'release';
  const label = both ? 'acq_rel' : ['', 'relaxed'].includes(read.label) ? write.label : read.label;
  return { ...read, kind: 'update', label, written: write.written };
}

/** Program order without the edges that others imply. It is not a chain among C's operands. */
function immediatePairs(thread: readonly Event[]): [Event, Event][] {
  const isBefore = (a: Event, b: Event): boolean => !b.unsequenced.includes(a.id);
  return thread.flatMap((to, i) => {
    const nearest: Event[] = [];
    for (let j = i - 1; j >= 0; j--) {
      const from = thread[j];
      if (!isBefore(from, to)) continue;
      if (!nearest.some((other) => isBefore(from, other))) nearest.push(from);
      if (from.unsequenced.length === 0) break;
    }
    return nearest.map((from): [Event, Event] => [from, to]);
  });
}
