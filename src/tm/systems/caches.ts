import type { SlotArray } from '../machine/slots.js';
import type { Progress } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import type { BusMessage, TmPart } from '../results.js';

const INVALID = 0;
const SHARED = 1;
const EXCLUSIVE = 2;
const MODIFIED = 3;
const LETTERS = 'ISEM';

interface Cache {
  readonly states: SlotArray;
  /** A line that is both transactional and modified holds speculative data. */
  readonly transactional: SlotArray;
  readonly data: SlotArray;
}

/** A MESI cache for each thread, on one bus, with a transactional bit on each line. The requester wins. */
export class Caches {
  private readonly caches: Cache[];
  /** Whether a request for the line aborts the thread's attempt. A system that tracks elsewhere replaces it. */
  conflicts = (thread: number, line: number, exclusive: boolean): boolean => {
    const cache = this.caches[thread];
    return exclusive ? cache.transactional.get(line) === 1 : this.speculative(cache, line);
  };

  constructor(private readonly world: World) {
    const { slots, cells } = world;
    this.caches = Array.from({ length: world.threads }, () => ({
      states: slots.array(cells.lines),
      transactional: slots.array(cells.lines),
      data: slots.array(cells.count),
    }));
  }

  read(thread: number, cell: number, tracked: boolean, exclusive: boolean): Progress {
    const { world } = this;
    if (!this.obtain(thread, world.cells.lineOf(cell), tracked, exclusive)) return 'aborted';
    world.value = this.caches[thread].data.get(cell);
    world.note?.(thread, 'read', `read ${world.binding(cell, world.value)} [${this.tagOf(thread, cell)}]`);
    return 'done';
  }

  write(thread: number, cell: number, value: number, tracked: boolean): Progress {
    const { world } = this;
    const line = world.cells.lineOf(cell);
    const { states, transactional, data } = this.caches[thread];
    if (!this.obtain(thread, line, tracked, true)) return 'aborted';
    data.set(cell, value);
    // An untracked write must outlive an abort, so on a transactional line it goes through to memory.
    if (!tracked && transactional.get(line)) world.memory.set(cell, value);
    else states.set(line, MODIFIED);
    world.breakReservations(thread, cell);
    world.note?.(thread, 'write', `write ${world.binding(cell, value)} [${this.tagOf(thread, cell)}]`);
    return 'done';
  }

  /** Takes the line exclusively, ahead of a write. */
  own(thread: number, line: number): void {
    this.obtain(thread, line, false, true);
  }

  /** Clears the transactional bits, which makes speculative data the real thing. */
  commit(thread: number): void {
    this.caches[thread].transactional.clear();
  }

  /** Drops speculative data. */
  abort(thread: number): void {
    const cache = this.caches[thread];
    for (let line = 0; line < cache.states.length; line++) {
      if (!this.speculative(cache, line)) continue;
      this.world.note?.(thread, 'cache', `discard ${this.world.cells.lineName(line)}: M→I`);
      this.invalidate(cache, line);
    }
    cache.transactional.clear();
  }

  peek(cell: number): number {
    const line = this.world.cells.lineOf(cell);
    for (const { states, transactional, data } of this.caches) {
      if (states.get(line) === MODIFIED && !transactional.get(line)) return data.get(cell);
    }
    return this.world.memory.get(cell);
  }

  /** Where a line is cached changes traffic but no value and no abort, unless it is transactional. */
  normalise(): void {
    for (const cache of this.caches) {
      for (let line = 0; line < cache.states.length; line++) {
        const state = cache.states.get(line);
        if (state === INVALID) continue;
        if (!cache.transactional.get(line)) {
          if (state === MODIFIED) this.writeBack(cache, line);
          this.invalidate(cache, line);
        } else if (state === EXCLUSIVE) cache.states.set(line, SHARED);
      }
    }
  }

  describe(): TmPart[] {
    const { cells } = this.world;
    return this.caches.flatMap(({ states, data }, thread) =>
      Array.from({ length: cells.lines }, (_, line) => {
        const first = cells.firstOf(line);
        const values = Array.from({ length: cells.endOf(line) - first }, (_, index) =>
          data.get(first + index),
        );
        return {
          name: `thread ${thread}: cached ${cells.lineName(line)}`,
          value: states.get(line) === INVALID ? '' : `${this.tagOf(thread, first)}: ${values.join(', ')}`,
        };
      }),
    );
  }

  /** Brings the line into the state that an access needs. False if the attempt has no room for it. */
  private obtain(thread: number, line: number, tracked: boolean, exclusive: boolean): boolean {
    const { world } = this;
    const cache = this.caches[thread];
    world.touch(line, exclusive);
    if (tracked && !cache.transactional.get(line)) {
      if (this.isFull(cache)) {
        const reason = (): string => `${world.cells.lineName(line)} evicts a transactional line`;
        world.abort(thread, 'capacity', NOBODY, reason);
        return false;
      }
      // Memory must have the value that an abort falls back on.
      if (cache.states.get(line) === MODIFIED) this.flush(thread, line, EXCLUSIVE);
      cache.transactional.set(line, 1);
    }
    const state = cache.states.get(line);
    if (state >= (exclusive ? EXCLUSIVE : SHARED)) return true;
    this.send(thread, !exclusive ? 'BusRd' : state === SHARED ? 'BusUpgr' : 'BusRdX', line);
    let shared = false;
    for (let other = 0; other < world.threads; other++) {
      if (other !== thread && this.snoop(other, line, thread, exclusive)) shared = true;
    }
    cache.states.set(line, shared ? SHARED : EXCLUSIVE);
    for (let cell = world.cells.firstOf(line); cell < world.cells.endOf(line); cell++) {
      cache.data.set(cell, world.memory.get(cell));
    }
    return true;
  }

  /** Answers another's request. True if the thread keeps a copy. */
  private snoop(thread: number, line: number, requester: number, exclusive: boolean): boolean {
    const { world } = this;
    const cache = this.caches[thread];
    if (this.conflicts(thread, line, exclusive)) {
      const verb = exclusive ? 'invalidates' : 'reads';
      world.abort(
        thread,
        'conflict',
        requester,
        () => `thread ${requester} ${verb} ${world.cells.lineName(line)}`,
      );
    }
    const [state, next] = [cache.states.get(line), exclusive ? INVALID : SHARED];
    if (state === INVALID) return false;
    if (state === MODIFIED) this.flush(thread, line, next);
    else if (state !== next) {
      world.note?.(thread, 'cache', `${world.cells.lineName(line)}: ${LETTERS[state]}→${LETTERS[next]}`);
    }
    if (exclusive) this.invalidate(cache, line);
    else cache.states.set(line, SHARED);
    return !exclusive;
  }

  private isFull({ transactional }: Cache): boolean {
    let held = 0;
    for (let line = 0; line < transactional.length; line++) held += transactional.get(line);
    return held >= this.world.capacity;
  }

  private speculative({ states, transactional }: Cache, line: number): boolean {
    return transactional.get(line) === 1 && states.get(line) === MODIFIED;
  }

  private send(thread: number, message: BusMessage, line: number, tail = ''): void {
    this.world.bus[message]++;
    this.world.note?.(thread, 'cache', `${message} ${this.world.cells.lineName(line)}${tail}`);
  }

  private flush(thread: number, line: number, next: number): void {
    this.send(thread, 'Flush', line, `: M→${LETTERS[next]}`);
    this.writeBack(this.caches[thread], line);
    this.caches[thread].states.set(line, next);
  }

  private writeBack({ data }: Cache, line: number): void {
    const { cells, memory } = this.world;
    for (let cell = cells.firstOf(line); cell < cells.endOf(line); cell++) memory.set(cell, data.get(cell));
  }

  private invalidate({ states, data }: Cache, line: number): void {
    const { cells } = this.world;
    states.set(line, INVALID);
    for (let cell = cells.firstOf(line); cell < cells.endOf(line); cell++) data.set(cell, 0);
  }

  /** The state of the cell's line, such as `M` or `S+T`. */
  private tagOf(thread: number, cell: number): string {
    const line = this.world.cells.lineOf(cell);
    const { states, transactional } = this.caches[thread];
    return LETTERS[states.get(line)] + (transactional.get(line) ? '+T' : '');
  }
}
