// The instructions of a compiled program that make, end, copy and fill objects.
import { PLAIN } from '../../program/annotation.js';
import type { Allocate, MemoryOperation } from '../../program/instruction.js';
import { LIMITS } from '../../source/limits.js';
import { joined, NO_DEPENDENCIES, type Dependencies } from '../graph/event.js';
import { Allocation, type Site, type Stored } from '../memory/allocation.js';
import { extract } from '../memory/bytes.js';
import { WORD } from '../memory/layout.js';
import { isUnwritten } from '../memory/memory-errors.js';
import { ENDED, MADE } from '../memory/memory.js';
import { initialValue, readPrivate, writePrivate } from '../memory/private-memory.js';
import { isEnabled } from '../reductions/reductions.js';
import { noteIdentity } from '../reductions/symmetry.js';
import { combined } from './datum.js';
import { locateBytes, locationsOf, touch, type Range } from './locate.js';
import { addEvents, setValues, startReads } from './make-events.js';
import type { ThreadRun } from './thread-run.js';
import { NONE } from './thread-state.js';

type Operation<Op> = Extract<MemoryOperation, { op: Op }>;

export function allocate(run: ThreadRun, instruction: Allocate): void {
  const { state } = run;
  const { storage, zeroed, name, register } = instruction;
  const size = run.needNumber(instruction.size);
  if (size === undefined) return;
  // Allocators are shared by objects of many types, which their callers and sizes tell apart.
  const { callSpan, parent } = state.frame;
  const callers = storage === 'heap' ? callSpan.start * 8191 + (parent?.callSpan.start ?? 0) : 0;
  const site = run.context.learned.site(instruction, Math.imul(callers, 31) ^ size, false);
  const object = begin(run, site, name, storage, size, zeroed ? NONE : undefined);
  if (!object) return;
  if (storage === 'stack') state.locals = { item: object, earlier: state.locals };
  run.set(register, object.address, NO_DEPENDENCIES);
}

export function threadLocal(run: ThreadRun, { register, object: index }: Operation<'threadLocal'>): void {
  const { state, context } = run;
  let address = state.history.threadLocals.get(index);
  if (address === undefined) {
    const declared = context.program.objects[index];
    const { name, size = 0, contents = NONE } = declared;
    const object = begin(run, context.learned.site(declared, 1, false), name, 'thread-local', size, contents);
    if (!object) return;
    address = object.address;
    state.note({ threadLocals: new Map(state.history.threadLocals).set(index, address) });
  }
  run.set(register, address, NO_DEPENDENCIES);
}

function begin(
  run: ThreadRun,
  site: Site,
  name: string,
  storage: Allocation['storage'],
  size: number,
  contents: Allocation['contents'],
): Allocation | undefined {
  const { memory, graph } = run.context;
  const { thread, frame } = run.state;
  if (size < 0 || size > LIMITS.objectSize) return run.cutAtLimit(`${LIMITS.objectSize} bytes in one object`);
  if (memory.countMadeBy(thread) >= LIMITS.allocations)
    return run.cutAtLimit(`${LIMITS.allocations} objects`);
  site.shared ||= !isEnabled('private-memory');
  const object = new Allocation(
    site,
    name,
    run.span,
    frame,
    storage,
    thread,
    memory.nextAddress(thread),
    size,
  );
  object.contents = contents;
  object.madeAt = graph.size;
  run.journal(object, MADE);
  memory.add(object);
  if (object.shared) noteIdentity(run);
  if (object.shared) writeWhole(run, object, 'begin', NO_DEPENDENCIES);
  return object;
}

/** Allocation and release count as plain writes to all of a shared object. */
function writeWhole(run: ThreadRun, object: Allocation, lifetime: 'begin' | 'end', addr: Dependencies): void {
  const { graph, memory } = run.context;
  for (const cell of object.site.layout.cells) {
    if (cell.offset >= object.size) break;
    const location = memory.location(object, cell);
    graph.open(location);
    const write = run.event(location, PLAIN, addr);
    write.writes = true;
    write.lifetime = lifetime;
    write.value = initialValue(object, cell.offset, cell.size);
    write.unwritten = lifetime === 'begin' && !object.contents;
    addEvents(run, [write]);
  }
}

export function free(run: ThreadRun, { address, storage }: Operation<'free'>): void {
  const at = run.needNumber(address);
  if (at === undefined || at === 0) return;
  const object = run.context.memory.find(at);
  if (object?.address !== at || object.storage !== (storage ?? 'heap'))
    return run.fail('free of a pointer that no allocation returned', { address: at, object });
  touch(run, object, false);
  if (object.ended && storage) return;
  if (object.ended && !object.shared) return run.fail('double free', { address: at, object });
  // Two releases need a location to meet on, even if nothing else touches the object.
  if (object.shared && object.site.layout.cells.length === 0) object.site.layout.cover(0, 1);
  end(run, object, run.dependencies(address));
}

export function end(run: ThreadRun, object: Allocation, addr = NO_DEPENDENCIES): void {
  if (!object.ended) run.journal(object, ENDED);
  object.ended = true;
  if (object.shared) writeWhole(run, object, 'end', addr);
}

export function sizeOf(run: ThreadRun, { register, address }: Operation<'sizeOf'>): void {
  const at = run.needNumber(address);
  if (at !== undefined) run.set(register, run.context.memory.find(at)?.size ?? 0, run.dependencies(address));
}

export function copy(run: ThreadRun, instruction: Operation<'copy'>): void {
  const size = run.needNumber(instruction.size);
  if (!size) return;
  const length = size < 0 ? Infinity : size;
  const from = locateBytes(run, instruction.from, length, false, false);
  const to = from && locateBytes(run, instruction.to, length, true, false);
  if (!from || !to) return;
  const addr = run.dependencies(instruction.from);
  const parts = from.object.shared
    ? readShared(run, from, addr)
    : readPrivate(from.object, from.offset, size).map((part) =>
        addr.length === 0 ? part : { ...part, dependencies: joined(part.dependencies, addr) },
      );
  if (parts) write(run, to, parts, run.dependencies(instruction.to));
}

/** Reads a location at a time, since the thread may halt at each. */
function readShared(
  run: ThreadRun,
  { object, offset, size }: Range,
  addr: Dependencies,
): Stored[] | undefined {
  const { state } = run;
  const { layout } = object.site;
  if (!state.copied) layout.cover(offset, size);
  for (let at; (at = state.copied?.item.end ?? offset) < offset + size;) {
    if (state.pending.length === 0) {
      const [location] = locationsOf(run, { object, offset: at, size: layout.sizeOfCellAt(at) });
      const read = run.event(location, PLAIN, addr);
      read.mayBeUnwritten = read.steers = true;
      startReads(run, [read]);
      if (run.halted) return undefined;
    }
    const [read] = state.pending;
    addEvents(run, state.pending);
    state.pending = NONE;
    const { size } = read.location;
    const unwritten = object.storage !== 'static' && !read.source ? read : isUnwritten(read);
    const dependencies = run.dependenciesOn(read.id, 1);
    const item = { value: read.result, size, dependencies, unwritten, end: at + size };
    state.copied = { item, earlier: state.copied };
  }
  const parts: Stored[] = [];
  for (; state.copied; state.copied = state.copied.earlier) parts.push(state.copied.item);
  return parts.reverse();
}

export function fill(run: ThreadRun, instruction: Operation<'fill'>): void {
  const size = run.needNumber(instruction.size);
  const to = size ? locateBytes(run, instruction.to, size < 0 ? Infinity : size, true, false) : undefined;
  if (!to) return;
  const word = combined('multiply', extract(run.value(instruction.byte), 0, 1), 0x0101010101010101n);
  const dependencies = run.dependencies(instruction.byte);
  const parts: Stored[] = [];
  for (let at = to.offset, last = at + to.size; at < last; at += parts[parts.length - 1].size) {
    const size = Math.min(last - at, WORD - (at % WORD));
    parts.push({ value: extract(word, 0, size), size, dependencies, unwritten: false });
  }
  write(run, to, parts, run.dependencies(instruction.to));
}

function write(
  run: ThreadRun,
  { object, offset }: Range,
  parts: readonly Stored[],
  addr: Dependencies,
): void {
  for (const part of parts) {
    if (!object.shared) writePrivate(object, offset, part, run);
    else {
      const locations = locationsOf(run, { object, offset, size: part.size });
      const writes = locations.map((location) => run.event(location, PLAIN, addr));
      setValues(writes, part.value, part.dependencies);
      for (const each of writes) each.unwritten = part.unwritten;
      addEvents(run, writes);
    }
    offset += part.size;
  }
}
