import {
  addressOf,
  FIRST_THREAD_REGION,
  indexInRegion,
  regionOf,
  STATIC_REGION,
  staticAddress,
} from '../../program/address-space.js';
import type { Program } from '../../program/program.js';
import { Location, OUTERMOST } from '../graph/event.js';
import type { Learned } from '../search/learned.js';
import { Allocation, type Stored } from './allocation.js';
import type { Cell } from './layout.js';
import { initialValue } from './private-memory.js';

/** One change to an object, with what is needed to take it back. */
export interface Change {
  readonly object: Allocation;
  /** The slot of `stored` that changed, or one of the constants below. */
  readonly offset: number;
  readonly before: Stored | undefined;
  /** The change that the same thread made before it. */
  readonly earlier: Change | undefined;
}

export const MADE = -1;
export const ENDED = -2;
/** A thread is the first to touch a static object. */
export const CLAIMED = -3;

/** The objects of a compiled program in the present execution. */
export class Memory {
  readonly journal: Change[] = [];
  private readonly statics: (Allocation | undefined)[] = [];
  /** By the thread that made them. */
  private readonly made: Allocation[][] = [];

  constructor(
    private readonly program: Program,
    private readonly learned: Learned,
  ) {}

  /** The object in whose slot of the address space an address lies. */
  find(address: number): Allocation | undefined {
    const region = regionOf(address);
    const index = indexInRegion(address);
    if (region === STATIC_REGION) return this.statics[index] ?? this.makeStatic(index);
    return region < FIRST_THREAD_REGION ? undefined : this.made[region - FIRST_THREAD_REGION]?.[index];
  }

  countMadeBy(thread: number): number {
    return (this.made[thread] ??= []).length;
  }

  nextAddress(thread: number): number {
    return addressOf(FIRST_THREAD_REGION + thread, this.countMadeBy(thread));
  }

  /** Its address is `nextAddress`. */
  add(object: Allocation): void {
    this.made[object.thread].push(object);
  }

  location(object: Allocation, cell: Cell): Location {
    let location = object.locations[cell.offset];
    if (location?.cell !== cell) {
      const { offset, size } = cell;
      location = new Location(-1, object.object, 0, offset, initialValue(object, offset, size));
      location.owner = object;
      location.cell = cell;
      location.size = size;
      object.locations[offset] = location;
    }
    return location;
  }

  /** Takes back the changes past the first `length`. */
  rollBack(length: number): void {
    const { journal } = this;
    while (journal.length > length) {
      const { object, offset, before } = journal.pop()!;
      if (offset >= 0) object.stored[offset] = before;
      else if (offset === MADE) this.made[object.thread].pop();
      else if (offset === ENDED) object.ended = false;
      else object.thread = -1;
    }
  }

  private makeStatic(index: number): Allocation | undefined {
    const declared = this.program.objects.at(index);
    if (!declared) return undefined;
    const { name, span, size = 0, contents = [], constant = false } = declared;
    const site = this.learned.site(declared, 0, true);
    const object = new Allocation(site, name, span, OUTERMOST, 'static', -1, staticAddress(index), size);
    object.contents = contents;
    object.constant = constant;
    object.object = index;
    return (this.statics[index] = object);
  }
}
