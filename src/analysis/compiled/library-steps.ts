// What the events of the modelled library mean to the user, and which events a trace shows.
import { VIRTUAL_TABLE } from '../../dialects/llvm/lower/demangle.js';
import { INITIAL, isPlain, type Event, type Location } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { isUnwritten } from '../../engine/memory/memory-errors.js';
import { resolve, type Datum } from '../../engine/threads/datum.js';
import { indexInRegion, regionOf, STATIC_REGION } from '../../program/address-space.js';
import type { Program } from '../../program/program.js';
import { UNCONSTRAINED, type StateValue } from '../../program/state.js';
import type { WitnessEvent } from '../results.js';
import { framesOf, placeOf } from './call-stack.js';
import type { MemoryNames } from './memory-names.js';

const WAITS = /^(?:pthread_cond_(?:timed|clock)?wait|cnd_wait|std::condition_variable::wait|\(futex wait\))$/;
const SIGNALS =
  /^(?:(?:pthread_cond|cnd)_(?:signal|broadcast)|std::condition_variable::notify_\w+|\(futex wake\))$/;
const INNER_WORKINGS = /^(?:pthread_|mtx_|cnd_|thrd_|tss_|__cxa_|call_once$|\(futex |std::)/;
const ATOMIC_HEADER = /[\\/](?:atomic|atomic_base\.h|stdatomic\.h)$/;

const FUTEXES = '(futexes)';
/** What bytes hold before their first write, and after their object's end. */
const NO_VALUE = 'indeterminate';

/** An entry of the table of futexes is an address and then a queue. */
export const isFutexQueue = ({ owner, offset }: Location): boolean =>
  owner?.name === FUTEXES && offset % 16 === 8;

/** Each thread has two flags, which mapping/synchronize-threads.ts lays out. */
const threadOfFlag = ({ offset }: Location): number => offset >> 1;

const has = ({ annotation }: Event, pattern: RegExp): boolean =>
  annotation.sets.some((set) => pattern.test(set));

/** An event in the program's own words. */
export function describeInProgram(
  graph: Graph,
  names: MemoryNames,
  event: Event,
  outline: Pick<WitnessEvent, 'thread' | 'kind' | 'label'>,
): WitnessEvent {
  const { location, lifetime, handshake, reads, writes } = event;
  const label = libraryLabel(graph, event) ?? outline.label;
  const described = { ...outline, label, ...placeOf(graph.program, event) };
  if (!location) return described;
  const { text, type } = names.location(location);
  const shown = (datum: Datum, write: Event | undefined): StateValue => {
    const value = resolve(datum);
    if (write && (write.lifetime === 'end' || isUnwritten(write.unwritten))) return NO_VALUE;
    return value === undefined || typeof value === 'object'
      ? UNCONSTRAINED
      : names.value(value, type, location.size);
  };
  return {
    ...described,
    location: handshake
      ? `thread ${threadOfFlag(location)}`
      : lifetime
        ? names.nameOf(location.owner!)
        : isFutexQueue(location)
          ? futexName(names, location)
          : text,
    ...(reads && { read: shown(event.result, event.source) }),
    ...(writes && { written: shown(event.value, event) }),
  };
}

/** The variable that threads sleep on in this queue. */
export function futexName(names: MemoryNames, { owner, offset }: Location): string {
  const address = resolve(owner!.locations[offset - 8]?.order.at(-1)?.value ?? 0);
  return (typeof address === 'number' && names.at(address, 4)) || 'a futex';
}

/** The label of an event that stands for a call of the library. Those that take and release locks have their own. */
export function libraryLabel(graph: Graph, event: Event): string | undefined {
  const { location, handshake, lifetime, writes } = event;
  if (!location?.owner || event.thread === INITIAL) return undefined;
  if (lifetime)
    return lifetime === 'begin' ? 'allocate' : location.owner.storage === 'heap' ? 'free' : 'expire';
  if (handshake) return location.offset % 2 === 0 ? (writes ? 'spawn' : 'start') : writes ? 'exit' : 'join';
  if (has(event, /^Lock$/)) return wakesUnsignalled(graph, event) ? 'wake' : undefined;
  const [{ routine, isLibrary }] = framesOf(graph.program, event);
  if (!isLibrary || (isPlain(event) && !has(event, /^X$/))) return undefined;
  if (location.owner.name === FUTEXES && !isFutexQueue(location)) return undefined;
  if (WAITS.test(routine)) return 'wait';
  return SIGNALS.test(routine) ? 'notify' : routine === 'pthread_barrier_wait' ? 'barrier' : undefined;
}

/** It takes back the mutex of a wait that never slept. */
function wakesUnsignalled(graph: Graph, event: Event): boolean {
  const isInWait = (step: Event): boolean =>
    framesOf(graph.program, step).some(({ isLibrary, routine }) => isLibrary && WAITS.test(routine));
  const before = graph.threads[event.thread].findLast(
    ({ index, location }) => index < (event.partner ?? event).index && !!location,
  );
  return !!before && has(before, /^Unlock$/) && isInWait(event) && isInWait(before);
}

function isUsersFence(program: Program, event: Event): boolean {
  const frame = framesOf(program, event).find(
    ({ isLibrary, file }) => !isLibrary || !ATOMIC_HEADER.test(file),
  );
  return !isPlain(event) && frame?.isLibrary === false && !event.handshake;
}

/** Whether an event can be seen by another thread, or orders those that can. */
export function meetsOthers(graph: Graph): (event: Event) => boolean {
  const users = new Map<unknown, number>();
  const MANY = -2;
  for (const { location, thread, lifetime } of graph.events) {
    if (!location || thread === INITIAL) continue;
    for (const key of lifetime === 'begin' ? [location.owner] : [location, location.owner])
      users.set(key, (users.get(key) ?? thread) === thread ? thread : MANY);
  }
  return (event) => {
    const { location, lifetime } = event;
    if (!location) return isUsersFence(graph.program, event);
    return users.get(lifetime ? location.owner : location) === MANY || has(event, /[lL]ock$/);
  };
}

/** Of these events, those that the user's own code accounts for. The `needed` ones are shown in any case. */
export function shownOf(
  graph: Graph,
  names: MemoryNames,
  events: readonly Event[],
  needed: ReadonlySet<Event>,
): Set<Event> {
  const isShown = (event: Event): boolean => {
    const { location, lifetime } = event;
    if (!location) return true;
    if (lifetime) return location.owner!.storage === 'heap';
    const label = libraryLabel(graph, event);
    if (label) return label !== 'start' && label !== 'exit';
    const [{ routine, isLibrary }] = framesOf(graph.program, event);
    if (has(event, /[lL]ock$/))
      return event.writes || isUpdated(graph, event) || /try|timed|clock/.test(routine);
    if (isLibrary && routine.startsWith('sem_')) return true;
    return (
      !(isLibrary && INNER_WORKINGS.test(routine)) &&
      !isLibrarys(location) &&
      !movesVirtualTable(graph, event)
    );
  };
  const isLibrarys = (location: Location): boolean =>
    names.isLibrarys(location.owner!) || names.location(location).isHidden;
  const shown = new Set(needed);
  // An allocation or a release writes every part of its object, and one write stands for them all.
  const keyOf = ({ location, thread, lifetime }: Event): string =>
    `${location?.owner?.address} ${thread} ${lifetime}`;
  const seen = new Set([...needed].filter(({ lifetime }) => lifetime).map(keyOf));
  const candidates = events.filter((event) => event.thread !== INITIAL && isShown(event));
  for (const event of candidates) if (!event.lifetime) shown.add(event);
  const touched = new Set([...shown].map(({ location }) => location?.owner));
  for (const event of candidates) {
    if (!event.lifetime || seen.has(keyOf(event)) || !touched.has(event.location!.owner)) continue;
    seen.add(keyOf(event));
    shown.add(event);
  }
  for (const { source, handshake } of [...shown])
    if (source?.thread === INITIAL && !handshake && events.includes(source)) shown.add(source);
  return shown;
}

/** Constructors, destructors and virtual calls do this, in no line of the source. */
function movesVirtualTable({ program }: Graph, { reads, result, value }: Event): boolean {
  const address = resolve(reads ? result : value);
  if (typeof address !== 'number' || regionOf(address) !== STATIC_REGION) return false;
  return program.objects.at(indexInRegion(address))?.name === VIRTUAL_TABLE;
}

const isUpdated = ({ threads }: Graph, read: Event): boolean =>
  threads[read.thread][read.index + 1]?.partner === read;
