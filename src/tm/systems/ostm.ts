import type { Log } from '../machine/log.js';
import type { SlotArray } from '../machine/slots.js';
import type { Progress, System } from '../machine/system.js';
import { NOBODY, type World } from '../machine/world.js';
import type { TmPart } from '../results.js';
import { softwareSystem, type Stm } from './software.js';

/** The object-based STM. The cells of a line are one object, which is reached through a pointer. */
export function ostm(world: World): System {
  return softwareSystem(world, new ObjectStm(world));
}

/** One thread's attempt. */
interface Descriptor {
  /** For each object that the attempt has opened, the version that its pointer led to. */
  readonly opened: Log;
  /** The objects that it has written and not yet published. */
  readonly written: Log;
  /** Its private copies, by cell. */
  readonly copies: SlotArray;
  /** How many of the opened objects, from the first, are still to be validated. */
  readonly unchecked: SlotArray;
}

/**
 * An attempt works on private copies. One compare-and-swap can move only one pointer, so commit first swings
 * the pointer of each written object to its descriptor, which keeps others off, and then on to the private copy.
 * The world's memory holds the version of each object that is current.
 */
class ObjectStm implements Stm {
  /** For each object, how many copies have been published. A number stands for the address of a copy. */
  private readonly versions: SlotArray;
  /** One more than the thread whose descriptor the object's pointer leads to. */
  private readonly owners: SlotArray;
  private readonly descriptors: Descriptor[];

  constructor(private readonly world: World) {
    const { slots, cells } = world;
    this.versions = slots.array(cells.lockLine);
    this.owners = slots.array(cells.lockLine);
    const written = world.logs();
    this.descriptors = world.logs().map((opened, thread) => ({
      opened,
      written: written[thread],
      copies: slots.array(cells.lock),
      unchecked: slots.array(1),
    }));
  }

  begin(): void {}

  read(thread: number, cell: number): Progress {
    const { world } = this;
    const progress = this.open(thread, world.cells.lineOf(cell));
    if (progress !== 'done') return progress;
    world.value = this.descriptors[thread].copies.get(cell);
    world.note?.(thread, 'read', `read ${world.binding(cell, world.value)} from the private copy`);
    return 'done';
  }

  write(thread: number, cell: number, value: number): Progress {
    const { world } = this;
    const object = world.cells.lineOf(cell);
    const progress = this.open(thread, object);
    if (progress !== 'done') return progress;
    this.descriptors[thread].copies.set(cell, value);
    this.descriptors[thread].written.set(object, 0);
    world.note?.(thread, 'log', `private copy: ${world.binding(cell, value)}`);
    return 'done';
  }

  commit(thread: number): Progress {
    const { opened, written, unchecked } = this.descriptors[thread];
    // What a read-only attempt has seen was validated when it opened its last object.
    if (written.size === 0) return this.finish(thread);
    const wanted = this.nextToAcquire(thread);
    if (wanted !== undefined) {
      unchecked.set(0, opened.size);
      return this.acquire(thread, wanted);
    }
    const progress = this.validateOne(thread);
    if (progress !== 'done') return progress;
    this.publish(thread, written.key(0));
    written.remove(0);
    return written.size > 0 ? 'decided' : this.finish(thread);
  }

  rollback(thread: number): Progress {
    const { world, owners } = this;
    if (this.descriptors[thread].opened.size > 0) this.finish(thread);
    else if (this.ownsAny(thread)) {
      const object = owners.indexOf(thread + 1);
      world.touch(object, true);
      owners.set(object, 0);
      world.note?.(thread, 'lock', `swing ${this.nameOf(object)} back to ${this.pointerOf(object)}`);
    }
    return this.ownsAny(thread) ? 'again' : 'done';
  }

  /** All that counts of a noted version is whether it is still the current one. */
  normalise(): void {
    for (const { opened } of this.descriptors) {
      for (let index = 0; index < opened.size; index++) {
        const object = opened.key(index);
        opened.set(object, opened.value(index) === this.versions.get(object) ? 0 : -1);
      }
    }
    this.versions.clear();
  }

  describe(): TmPart[] {
    const pointers = Array.from({ length: this.owners.length }, (_, object) => ({
      name: `pointer of ${this.nameOf(object)}`,
      value: this.pointerOf(object),
    }));
    const copies = this.descriptors.map(({ opened }, thread) => ({
      name: `thread ${thread}: private copies`,
      value: opened.describe((object, version) => `${this.copyOf(thread, object)} of version ${version}`),
    }));
    return [...pointers, ...copies];
  }

  /** Copies the object at its first access, and then checks that the older copies belong with the new one. */
  private open(thread: number, object: number): Progress {
    const { world } = this;
    const { opened, copies, unchecked } = this.descriptors[thread];
    if (opened.find(object) >= 0) return this.validateOne(thread);
    const version = this.versions.get(object);
    if (!this.checkPointer(thread, object, version)) return 'aborted';
    unchecked.set(0, opened.size);
    opened.set(object, version);
    for (const cell of this.cellsOf(object)) copies.set(cell, world.memory.get(cell));
    world.note?.(
      thread,
      'version',
      `open ${this.nameOf(object)}: copy ${this.copyOf(thread, object)} of version ${version}`,
    );
    return 'again';
  }

  /** Checks one object that the attempt does not own. Gives `done`, without a step, if none is left. */
  private validateOne(thread: number): Progress {
    const { opened, unchecked } = this.descriptors[thread];
    let index = unchecked.get() - 1;
    while (index >= 0 && this.owns(thread, opened.key(index))) index--;
    unchecked.set(0, Math.max(index, 0));
    if (index < 0) return 'done';
    const object = opened.key(index);
    if (!this.checkPointer(thread, object, opened.value(index))) return 'aborted';
    this.world.note?.(thread, 'version', `validate ${this.nameOf(object)}: ${this.pointerOf(object)}`);
    return 'again';
  }

  /** Objects are acquired in the order of their addresses, so that of two writers one gets through. */
  private nextToAcquire(thread: number): number | undefined {
    const { written } = this.descriptors[thread];
    let lowest: number | undefined;
    for (let index = 0; index < written.size; index++) {
      const object = written.key(index);
      if (!this.owns(thread, object)) lowest = Math.min(object, lowest ?? object);
    }
    return lowest;
  }

  private acquire(thread: number, object: number): Progress {
    const { world } = this;
    const { opened } = this.descriptors[thread];
    const version = opened.value(opened.find(object));
    world.touch(object, true);
    if (!this.checkPointer(thread, object, version)) return 'aborted';
    this.owners.set(object, thread + 1);
    world.note?.(thread, 'lock', `compare-and-swap ${this.nameOf(object)}: version ${version} → descriptor`);
    return 'again';
  }

  /** The whole copy becomes the object, even the cells that the attempt did not write. */
  private publish(thread: number, object: number): void {
    const { world, versions } = this;
    world.touch(object, true);
    for (const cell of this.cellsOf(object)) {
      world.memory.set(cell, this.descriptors[thread].copies.get(cell));
      world.breakReservations(thread, cell);
    }
    this.owners.set(object, 0);
    versions.set(object, versions.get(object) + 1);
    world.note?.(
      thread,
      'write',
      `swing ${this.nameOf(object)} to ${this.pointerOf(object)}: ${this.copyOf(thread, object)}`,
    );
  }

  /** Aborts the attempt, and gives false, unless the object's pointer leads to this version. */
  private checkPointer(thread: number, object: number, version: number): boolean {
    const { world } = this;
    world.touch(object, false);
    const owner = this.owners.get(object) - 1;
    if (owner === NOBODY && this.versions.get(object) === version) return true;
    const reason = (): string => `${this.nameOf(object)} points to ${this.pointerOf(object)}`;
    world.abort(thread, owner === NOBODY ? 'validation' : 'conflict', owner, reason);
    return false;
  }

  private finish(thread: number): 'done' {
    const { opened, written, copies, unchecked } = this.descriptors[thread];
    for (const part of [opened, written, copies, unchecked]) part.clear();
    return 'done';
  }

  private owns(thread: number, object: number): boolean {
    return this.owners.get(object) === thread + 1;
  }

  private ownsAny(thread: number): boolean {
    return this.owners.indexOf(thread + 1) >= 0;
  }

  private cellsOf(object: number): number[] {
    return this.world.cells.onLine(object);
  }

  private nameOf(object: number): string {
    return this.world.cells.lineName(object);
  }

  private pointerOf(object: number): string {
    const owner = this.owners.get(object) - 1;
    return owner === NOBODY ? `version ${this.versions.get(object)}` : `the descriptor of thread ${owner}`;
  }

  private copyOf(thread: number, object: number): string {
    const { copies } = this.descriptors[thread];
    const bindings = this.cellsOf(object).map((cell) => this.world.binding(cell, copies.get(cell)));
    return `{${bindings.join(', ')}}`;
  }
}
