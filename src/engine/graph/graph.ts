import type { Term } from '../../cat/term.js';
import { PLAIN } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import { sameValue, type Value } from '../../program/value.js';
import { concatenate, extract } from '../memory/bytes.js';
import type { Cell, Layout } from '../memory/layout.js';
import { fillBase, refillChosen } from './base-terms.js';
import { forgetValues, resolve } from '../threads/datum.js';
import { Event, INITIAL, Location, type Located } from './event.js';
import type { BaseTerms } from '../relations/term-evaluator.js';

/** The one execution graph of a search, which grows and shrinks as the search goes down and up. */
export class Graph implements BaseTerms {
  readonly events: Event[] = [];
  readonly threads: Event[][];
  /**
   * Those that have been named so far. One has an initial write only while it has other events.
   * Those of a compiled program are listed only for that time.
   */
  readonly locations: Location[] = [];
  eventsVersion = 0;
  choicesVersion = 0;
  /** The locations, besides those observed, whose last writes are in `FW`. */
  awaited: readonly Location[] = [];
  /** The first event of each access of a compiled program that falls on several locations. */
  readonly splitAccesses: Event[] = [];
  /** The stores that repeat an earlier one. */
  readonly repeatedStores: Event[] = [];
  /** By object, then by offset if the object is split by bytes, and else by element. */
  private readonly cells: Location[][];

  constructor(
    readonly program: Program,
    /** The sets of marks that `co` orders along with writes. */
    private readonly orderedSets: readonly string[],
    /** For each object of a litmus test that is accessed at several sizes, how it is split. */
    readonly layouts: readonly (Layout | undefined)[] = [],
  ) {
    this.threads = program.threads.map(() => []);
    this.cells = program.objects.map(() => []);
  }

  get size(): number {
    return this.events.length;
  }

  location(object: number, index: number): Location {
    let location = this.cells[object][index];
    if (!location) {
      const { cellSize, initial } = this.program.objects[object];
      location = new Location(this.locations.length, object, index, index * cellSize, initial[index]);
      this.locations.push((this.cells[object][index] = location));
    }
    return location;
  }

  /** The location for some bytes of an object that is split by bytes. */
  piece(object: number, cell: Cell): Location {
    const { offset, size } = cell;
    let location = this.cells[object][offset];
    if (location?.cell !== cell) {
      const { cellSize, initial } = this.program.objects[object];
      const index = Math.min(Math.floor(offset / cellSize), initial.length - 1);
      const bytes = Array.from({ length: size }, (_, i) => ({
        value: extract(initial[Math.floor((offset + i) / cellSize)] ?? 0, (offset + i) % cellSize, 1),
        size: 1,
      }));
      const isElement = offset === index * cellSize && size === cellSize;
      const value = isElement ? extract(initial[index], 0, size) : concatenate(bytes);
      location = new Location(this.locations.length, object, index, offset, value as Value);
      location.cell = cell;
      location.size = size;
      this.locations.push((this.cells[object][offset] = location));
    }
    return location;
  }

  /** The locations that make up a variable, or one element of an array. */
  locationsOfElement(object: number, index: number): readonly Location[] {
    const layout = this.layouts[object];
    if (!layout) return this.location(object, index).alone;
    const { cellSize } = this.program.objects[object];
    return layout.cover(index * cellSize, cellSize).map((cell) => this.piece(object, cell));
  }

  /** Gives a location its initial write, if it has none. */
  open(location: Location): void {
    if (location.writes.length > 0) return;
    const { span } = location.owner ?? this.program.objects[location.object];
    if (location.owner) this.locations.push(location);
    const write = new Event(INITIAL, location, PLAIN, span);
    write.writes = true;
    write.value = location.initial;
    write.unwritten = location.object < 0;
    write.rank = 0;
    write.id = this.events.push(write) - 1;
    location.writes.push(write);
    location.order.push(write);
    this.eventsVersion++;
  }

  add(event: Event): void {
    const { location } = event;
    event.id = this.events.push(event) - 1;
    event.index = this.threads[event.thread].push(event) - 1;
    if (location && event.reads) location.reads.push(event);
    if (location && this.isOrdered(event)) event.serial = location.writes.push(event) - 1;
    if (location?.owner && event.pieces.length > 0 && event.pieces[0] === event)
      this.splitAccesses.push(event);
    if (event.repeats) this.repeatedStores.push(event);
    this.eventsVersion++;
  }

  isOrdered(event: Event): boolean {
    if (event.writes || this.orderedSets.length === 0) return event.writes;
    return this.orderedSets.some((name) => event.annotation.sets.includes(name));
  }

  /** Takes back the newest events, which must have left the coherence order already. */
  truncate(size: number): void {
    for (let id = this.events.length - 1; id >= size; id--) {
      const event = this.events[id];
      const { location } = event;
      if (event.thread !== INITIAL) this.threads[event.thread].pop();
      if (location && event.reads) location.reads.pop();
      if (location && location.writes[event.serial] === event) location.writes.pop();
      if (location && event.thread === INITIAL) location.order.pop();
      if (location?.owner && event.thread === INITIAL) this.locations.pop();
      if (event.pieces.length > 0 && this.splitAccesses.at(-1) === event) this.splitAccesses.pop();
      if (event.repeats) this.repeatedStores.pop();
      event.id = -1;
      this.events.pop();
      this.eventsVersion++;
    }
  }

  setSource(read: Located, source: Event | undefined): void {
    read.source = source;
    read.location.rfVersion = ++this.choicesVersion;
    forgetValues();
  }

  assume(read: Event, value: Value | undefined): void {
    read.assumed = value;
    this.choicesVersion++;
    forgetValues();
  }

  await(locations: readonly Location[]): void {
    if (locations.length + this.awaited.length === 0) return;
    this.awaited = locations;
    this.choicesVersion++;
  }

  place(write: Located, rank: number): void {
    const { order } = write.location;
    for (let i = order.length; i > rank; i--) (order[i] = order[i - 1]).rank = i;
    (order[rank] = write).rank = rank;
    write.location.coVersion = ++this.choicesVersion;
  }

  unplace(write: Located): void {
    const { order } = write.location;
    for (let i = write.rank; i < order.length - 1; i++) (order[i] = order[i + 1]).rank = i;
    order.pop();
    write.rank = -1;
    write.location.coVersion = ++this.choicesVersion;
  }

  /** The last write in coherence order, of those placed. */
  lastWrite({ order }: Location): Event | undefined {
    return order.findLast((event) => event.writes);
  }

  /** The cells that a final state shows or a condition names. */
  observedLocations(): Location[] {
    return this.program.observables.flatMap((observable) => {
      if (observable.kind === 'register') return [];
      if (observable.kind === 'cell') return this.locationsOfElement(observable.object, observable.index);
      return this.program.objects[observable.object].initial.flatMap((_, index) =>
        this.locationsOfElement(observable.object, index),
      );
    });
  }

  fill(term: Term, m: Int32Array, w: number): void {
    fillBase(this, term, m, w);
  }

  refill({ name }: Term, version: number, m: Int32Array, w: number, rows: number): boolean {
    if (name === 'rf' || name === 'co') refillChosen(this, name, version, m, w, rows);
    return name === 'rf' || name === 'co';
  }

  differ(a: number, b: number): boolean {
    const [x, y] = [this.events[a], this.events[b]].map((e) =>
      resolve(e.reads && !e.writes ? e.result : e.value),
    );
    return x !== undefined && y !== undefined && !sameValue(x, y);
  }
}
