// The reads and writes that an access makes, one for each location that it falls on.
import type { Annotation } from '../../program/annotation.js';
import {
  isMisaligned,
  isPlain,
  joined,
  type Dependencies,
  type Located,
  type Location,
} from '../graph/event.js';
import { concatenate, extract } from '../memory/bytes.js';
import { ATOMIC_READ, ATOMIC_WRITE, PLAIN_READ, PLAIN_WRITE, SECOND_THREAD } from '../search/learned.js';
import { symbolFor, type Datum } from './datum.js';
import type { ThreadRun } from './thread-run.js';
import { READING } from './thread-state.js';

/** How far back a write looks for the allocation of its object. */
const LONGEST_INITIALIZATION = 64;

export function newEvents(
  run: ThreadRun,
  locations: readonly Location[],
  annotation: Annotation,
  addr: Dependencies,
): Located[] {
  if (locations.length === 1) return [run.event(locations[0], annotation, addr)];
  const events = locations.map((location) => run.event(location, annotation, addr));
  if (!run.context.program.mixedSizes?.splitsMisaligned || !isMisaligned(locations))
    for (const event of events) event.pieces = events;
  return events;
}

/** Makes these the pending reads. In the causal search, the thread halts until they have sources. */
export function startReads(run: ThreadRun, reads: readonly Located[]): void {
  const { state, context } = run;
  state.pending = reads;
  run.forgetAnswers();
  for (const read of reads) {
    read.reads = true;
    if (!context.settings.eager) read.result = symbolFor(read);
    if (read.handshake) takeHandshake(run, read);
    else if (state.history.forwarding?.location === read.location) {
      context.graph.setSource(read, state.history.forwarding);
      state.note({ forwarding: undefined, forwarded: read });
    }
  }
  if (context.settings.eager && !reads[0].handshake) run.halt(READING);
}

/** The write is there already, since a thread starts after its spawn and is joined after its end. */
function takeHandshake({ context }: ThreadRun, read: Located): void {
  const write = read.location.writes[read.location.writes.length - 1];
  context.graph.setSource(read, write);
  if (context.settings.eager) read.result = write.value;
}

export function valueRead(reads: readonly Located[]): Datum {
  if (reads.length === 1) return reads[0].result;
  return concatenate(reads.map(({ result, location }) => ({ value: result, size: location.size })));
}

/** Gives each write its bytes of the value. */
export function setValues(writes: readonly Located[], value: Datum, data: Dependencies): void {
  let from = 0;
  for (const write of writes) {
    const { cell, size } = write.location;
    write.writes = true;
    write.value = cell ? extract(value, from, size) : value;
    write.data = data;
    from += size;
  }
}

export function addEvents(run: ThreadRun, events: readonly Located[]): void {
  const { graph, learned, settings } = run.context;
  for (let i = 0; i < events.length; i++) {
    const event = events[i];
    const { owner, cell } = event.location;
    // As in herd7, the pieces of a litmus test's access are not in program order.
    if (i > 0 && !owner) {
      const earlier = events.slice(0, i).map(({ id }) => id);
      event.unsequenced = joined(event.unsequenced, earlier);
    }
    graph.add(event);
    if (!owner || !cell) continue;
    const kind = kindOf(event);
    if ((cell.seen & kind) !== kind && mayBeConcurrent(run, event)) learned.noteAccess(cell, kind);
    if (!(cell.seen & SECOND_THREAD) && cell.thread !== event.thread && !runsAlone(run)) {
      if (cell.thread < 0) cell.thread = event.thread;
      else learned.noteAccess(cell, SECOND_THREAD);
    }
    if (settings.notesWriters && event.writes) learned.writers.note(event, run.state);
  }
}

function kindOf(event: Located): number {
  const read = event.reads ? (isPlain(event) ? PLAIN_READ : ATOMIC_READ) : 0;
  return read | (event.writes ? (isPlain(event) ? PLAIN_WRITE : ATOMIC_WRITE) : 0);
}

/** Whether this is `main`, and it has joined every thread that has started. */
const runsAlone = ({ state: { thread, history, joins }, context }: ThreadRun): boolean =>
  thread === 0 && joins === history.spawns && history.spawns === context.threads.length - 1;

/**
 * False if the access comes before or after all that other threads do to its location: no other thread
 * is running or, in the causal search, the thread has not yet let another know of the object.
 */
function mayBeConcurrent(run: ThreadRun, { location: { owner }, index }: Located): boolean {
  const { thread } = run.state;
  if (runsAlone(run)) return false;
  if (!run.context.settings.eager || owner?.thread !== thread || owner.storage === 'static') return true;
  for (let i = index; i >= 0; i--) {
    const { id, writes, location } = run.events[i];
    if (id < owner.madeAt) break;
    if ((writes && location?.owner !== owner) || index - i > LONGEST_INITIALIZATION) return true;
  }
  return false;
}
