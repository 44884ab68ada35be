// Loads, stores and read-modify-writes. An instruction may halt its thread and start over, so it changes
// nothing before it has all that it needs.
import type { Annotation } from '../../program/annotation.js';
import type { Access, Load, Store, StoreConditional, Update } from '../../program/instruction.js';
import { joined, NO_DEPENDENCIES, type Located, type Location } from '../graph/event.js';
import { WORD } from '../memory/layout.js';
import { locateBytes, locateInTest, locationsOf, type Range } from './locate.js';
import { addEvents, newEvents, setValues, startReads, valueRead } from './make-events.js';
import type { ThreadRun } from './thread-run.js';
import { NONE } from './thread-state.js';
import { giveValues, loadPrivateWords, storePrivate, takeValues } from './words.js';

/** Locations, or else bytes of a private object. */
type Place = readonly Location[] | Range;

function locate(run: ThreadRun, access: Access, annotation: Annotation, writes: boolean): Place | undefined {
  const atomic = annotation.order !== 'plain' || annotation.sets.length > 0;
  if (!run.context.program.procedures)
    return locateInTest(run, access.address, access.size, { plain: !atomic, writes });
  const range = locateBytes(run, access.address, access.size, writes, atomic);
  return range?.object.shared ? locationsOf(run, range) : range;
}

function startAccess(
  run: ThreadRun,
  access: Load | Update,
  locations: readonly Location[],
  annotation: Annotation,
): void {
  const reads = newEvents(run, locations, annotation, run.dependencies(access.address));
  for (const read of reads) {
    read.handshake = access.handshake === true;
    read.mayBeUnwritten = access.op === 'load' && access.mayBeUnwritten === true;
    read.steers =
      (access.op === 'update' && !!access.conditional) ||
      access.size > WORD ||
      run.facts.steers(access.register);
  }
  startReads(run, reads);
}

export function load(run: ThreadRun, instruction: Load): void {
  const { state } = run;
  const { annotation, reserve } = instruction;
  if (state.pending.length === 0) {
    const place = locate(run, instruction, annotation, false);
    if (!place) return;
    if ('object' in place) return loadPrivateWords(run, instruction, place);
    startAccess(run, instruction, place, annotation);
    if (run.halted) return;
  }
  const reads = state.pending;
  state.pending = NONE;
  addEvents(run, reads);
  takeValues(run, instruction, reads, run.dependenciesOn(reads[0].id, reads.length));
  if (reserve) state.reservation = reserve === 'only' ? reads : [...state.reservation, ...reads];
}

export function store(run: ThreadRun, instruction: Store): void {
  const { address, annotation } = instruction;
  const place = locate(run, instruction, annotation, true);
  if (!place) return;
  if ('object' in place) return storePrivate(run, instruction, place);
  const writes = newEvents(run, place, annotation, run.dependencies(address));
  giveValues(run, instruction, writes);
  for (const write of writes) {
    write.holds = instruction.holds ?? 0;
    write.handshake = instruction.handshake === true;
    if (write.holds === 0) write.repeats = sameStoreBefore(write);
  }
  addEvents(run, writes);
}

/** The thread's last write to the location, if it is the same store and among the latest there. */
function sameStoreBefore({ location: { writes }, thread, span }: Located): Located | undefined {
  for (let i = writes.length - 1; i > 0 && i > writes.length - 64; i--) {
    const write = writes[i] as Located;
    if (write.thread === thread) return write.span.start === span.start && !write.partner ? write : undefined;
  }
  return undefined;
}

export function update(run: ThreadRun, instruction: Update): void {
  const { state } = run;
  const { conditional, fused } = instruction;
  // The outcome decides which events there are, so until then the reads stay out of the graph.
  if (state.pending.length === 0) {
    const place = locate(run, instruction, instruction.read, true);
    if (!place) return;
    if ('object' in place) return updatePrivate(run, instruction, place);
    startAccess(run, instruction, place, instruction.read);
    if (run.halted) return;
  }
  const reads = state.pending;
  const succeeds = conditional ? decideUpdate(run, instruction, reads) : true;
  if (succeeds === undefined) return;
  state.pending = NONE;
  const single = succeeds && fused !== undefined;
  const holds = succeeds ? (instruction.holds ?? 0) : 0;
  for (const read of reads) {
    // The search may have given these events another outcome before.
    read.annotation = succeeds ? (fused ?? instruction.read) : (conditional?.failure ?? instruction.read);
    read.writes = false;
    read.partner = undefined;
    read.data = NO_DEPENDENCIES;
    read.holds = holds;
    read.awaitsLock = !succeeds && (conditional?.blocks ?? instruction.holds === 1);
  }
  takeValues(run, instruction, reads, run.dependenciesOn(run.context.graph.size, reads.length));
  if (!single) addEvents(run, reads);
  const tested = conditional ? run.dependencies(conditional.when) : NO_DEPENDENCIES;
  if (conditional?.control) run.addControl(tested);
  if (succeeds) {
    const locations = reads.length === 1 ? reads[0].location.alone : reads.map(({ location }) => location);
    const writes = single ? reads : newEvents(run, locations, instruction.write, reads[0].addr);
    giveValues(run, instruction, writes);
    for (let i = 0; i < writes.length; i++) {
      writes[i].partner = reads[i];
      writes[i].holds = holds;
    }
    addEvents(run, writes);
  }
  if (conditional) run.set(conditional.succeeded, +succeeds, tested);
}

/** Only a stale search gets here, since an update makes its object shared. It goes on in order to learn more. */
function updatePrivate(run: ThreadRun, instruction: Update, range: Range): void {
  const { conditional } = instruction;
  loadPrivateWords(run, { ...instruction, mayBeUnwritten: true }, range);
  const succeeds = !conditional || run.value(conditional.when) !== 0;
  if (succeeds) storePrivate(run, instruction, range);
  if (conditional) run.set(conditional.succeeded, +succeeds, NO_DEPENDENCIES);
}

function decideUpdate(run: ThreadRun, instruction: Update, reads: readonly Located[]): boolean | undefined {
  const { register, upperRegister, conditional, fused, read: success } = instruction;
  if (!conditional) return true;
  const { values } = run.state;
  const before = values[register];
  if (upperRegister === undefined) values[register] = valueRead(reads);
  else takeValues(run, instruction, reads, NO_DEPENDENCIES);
  const when = run.value(conditional.when);
  values[register] = before;
  const ordered = conditional.control && run.facts.lastingControl;
  const matches = run.decide(when, NO_DEPENDENCIES, ordered ? NONE : [fused ?? success, conditional.failure]);
  if (!matches || !conditional.weak) return matches;
  const succeeds = run.choose(run.events.length + 1);
  if (succeeds === false) noteFailedStore(run, reads[0].location, true);
  return succeeds;
}

function noteFailedStore(run: ThreadRun, location: Location, spurious: boolean): void {
  const failure = { span: run.span, events: run.events.length, location, spurious };
  run.state.note({ failedStores: [...run.state.failedStores, failure] });
  if (spurious) run.noteSpuriousFailure();
}

/** As in herd7 the sizes may differ, so long as the addresses are the same. */
function isWithinReservation({ state, context }: ThreadRun, location: Location): boolean {
  const reserved = state.reservation[0].location;
  if (location === reserved) return true;
  const isSameCell = location.object === reserved.object && location.index === reserved.index;
  const isAnywhere = context.program.mixedSizes?.reservesVariable === true;
  return isAnywhere && (isSameCell || state.reservation.some((read) => read.location === location));
}

export function storeConditional(run: ThreadRun, instruction: StoreConditional): void {
  const { state } = run;
  const { size, annotation } = instruction;
  const parts = instruction.second ? [instruction, instruction.second] : [instruction];
  const places: (readonly Location[])[] = [];
  for (const { address } of parts) {
    // A failure makes no event, so later writes need not wait for its address.
    const place = run.context.program.procedures
      ? locate(run, instruction, annotation, true)
      : locateInTest(run, address, size, { certain: false });
    if (!place) return;
    if ('object' in place) return run.set(instruction.succeeded, 1, NO_DEPENDENCIES);
    places.push(place);
  }
  const reservedBy = (location: Location): Located | undefined =>
    state.reservation.find((read) => read.location === location);
  const isReserved = state.reservation.length > 0 && isWithinReservation(run, places[0][0]);
  const succeeds = isReserved && run.choose();
  if (succeeds === undefined) return;
  if (!succeeds) noteFailedStore(run, places[0][0], isReserved);
  const first = run.context.graph.size;
  parts.slice(0, succeeds ? undefined : 0).forEach(({ address, value, annotation: own }, i) => {
    const writes = newEvents(run, places[i], own ?? annotation, run.dependencies(address));
    setValues(writes, run.value(value), run.dependencies(value));
    for (const write of writes) {
      write.exclusive = !annotation.sets.includes('AMO');
      write.reservation = state.reservation;
      // The halves of a pair are not in program order.
      write.unsequenced = joined(
        write.unsequenced,
        run.dependenciesOn(first, run.context.graph.size - first),
      );
      write.partner = reservedBy(write.location);
    }
    addEvents(run, writes);
  });
  state.reservation = NONE;
  const written = instruction.dependsOnWrite ? run.context.graph.size - first : 0;
  run.set(instruction.succeeded, +succeeds, run.dependenciesOn(first, written));
}
