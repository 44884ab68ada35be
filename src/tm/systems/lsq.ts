import type { Log } from '../machine/log.js';
import type { SlotArray } from '../machine/slots.js';
import type { Progress } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import { Htm } from './htm.js';

/**
 * Hardware TM that tracks in the load-store queue. A transaction's accesses stay queued until it commits, and
 * other cores' requests are matched against them. The caches hold nothing speculative.
 */
export class Lsq extends Htm {
  readonly capacityUnit = 'load-store queue slot';
  /** The cells of the queued loads. Only `used` counts a repeated access, since it matches nothing new. */
  private readonly loads: Log[];
  /** For each cell, the value of the youngest queued store. */
  private readonly stores: Log[];
  /** Accesses in each queue. They are not counted if there is no limit, so that a spin has finitely many states. */
  private readonly used: SlotArray;

  constructor(world: World) {
    super(world);
    this.loads = world.logs();
    this.stores = world.logs();
    this.used = world.perThread();
    this.caches.conflicts = (thread, line, exclusive) =>
      this.matches(this.stores[thread], line) || (exclusive && this.matches(this.loads[thread], line));
  }

  override read(thread: number, cell: number, tracked: boolean, exclusive: boolean): Progress {
    const { world } = this;
    if (!tracked) return super.read(thread, cell, false, exclusive);
    if (!this.enqueue(thread, cell)) return 'aborted';
    this.loads[thread].set(cell, 0);
    const store = this.stores[thread].find(cell);
    if (store < 0) return super.read(thread, cell, false, exclusive);
    world.value = this.stores[thread].value(store);
    world.note?.(thread, 'read', `read ${world.binding(cell, world.value)} from the queue`);
    return 'done';
  }

  /** A store asks for its line at once, so that commit has nothing left to wait for. */
  override write(thread: number, cell: number, value: number, tracked: boolean, atomic?: boolean): Progress {
    const { world } = this;
    if (!tracked) return super.write(thread, cell, value, false);
    // An atomic instruction is one access, and its read has taken the slot.
    if (!atomic && !this.enqueue(thread, cell)) return 'aborted';
    this.caches.own(thread, world.cells.lineOf(cell));
    this.stores[thread].set(cell, value);
    world.note?.(thread, 'log', `queue the store ${world.binding(cell, value)}`);
    return 'done';
  }

  override commit(thread: number): Progress {
    const stores = this.stores[thread];
    for (let index = 0; index < stores.size; index++) {
      this.caches.write(thread, stores.key(index), stores.value(index), false);
    }
    this.empty(thread);
    return super.commit(thread);
  }

  override rollback(thread: number): Progress {
    this.empty(thread);
    return super.rollback(thread);
  }

  override describe(): TmPart[] {
    const { world } = this;
    const slots = this.loads.map((_, thread) => ({
      name: `thread ${thread}: queue slots`,
      value: this.used.get(thread) === 0 ? '' : `${this.used.get(thread)} of ${world.capacity}`,
    }));
    return [
      ...super.describe(),
      ...world.describeLogs('queued loads', this.loads, (cell) => world.cells.name(cell)),
      ...world.describeLogs('queued stores', this.stores),
      ...slots,
    ];
  }

  /** Takes a slot for an access. Aborts the attempt, and gives false, if there is none. */
  private enqueue(thread: number, cell: number): boolean {
    const { world, used } = this;
    if (used.get(thread) >= world.capacity) {
      const reason = (): string => `the queue has no slot for the access to ${world.cells.name(cell)}`;
      world.abort(thread, 'capacity', NOBODY, reason);
      return false;
    }
    if (world.capacity < Infinity) used.set(thread, used.get(thread) + 1);
    return true;
  }

  /** A request names a line, so it matches an access to any cell of it. */
  private matches(accesses: Log, line: number): boolean {
    for (let index = 0; index < accesses.size; index++) {
      if (this.world.cells.lineOf(accesses.key(index)) === line) return true;
    }
    return false;
  }

  private empty(thread: number): void {
    this.loads[thread].clear();
    this.stores[thread].clear();
    this.used.set(thread, 0);
  }
}
