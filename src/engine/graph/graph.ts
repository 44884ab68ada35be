import type { Term } from '../../cat/term.js';
import { PLAIN } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import { sameValue, type Value } from '../../program/value.js';
import { fillBase, refillChosen } from './base-terms.js';
import { forgetValues, resolve } from '../threads/datum.js';
import { Event, INITIAL, Location, type Located } from './event.js';
import type { BaseTerms } from '../relations/term-evaluator.js';

/** The one execution graph of a search, which grows and shrinks as the search goes down and up. */
export class Graph implements BaseTerms {
  readonly events: Event[] = [];
  readonly threads: Event[][];
  /** Those that have been named so far. One has an initial write only while it has other events. */
  readonly locations: Location[] = [];
  eventsVersion = 0;
  choicesVersion = 0;
  /** The locations, besides those observed, whose last writes are in `FW`. */
  awaited: readonly Location[] = [];
  private readonly cells: Location[][];

  constructor(
    readonly program: Program,
    /** The sets of marks that `co` orders along with writes. */
    private readonly orderedSets: readonly string[],
  ) {
    this.threads = program.threads.map(() => []);
    this.cells = program.objects.map(() => []);
  }

  get size(): number {
    return this.events.length;
  }

  location(object: number, index: number): Location {
    let location = this.cells[object][index];
    if (!location)
      this.locations.push(
        (location = this.cells[object][index] = new Location(this.locations.length, object, index)),
      );
    return location;
  }

  /** Gives a location its initial write, if it has none. */
  open(location: Location): void {
    if (location.writes.length > 0) return;
    const { initial, span } = this.program.objects[location.object];
    const write = new Event(INITIAL, location, PLAIN, span);
    write.writes = true;
    write.value = initial[location.index];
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
    if (location && this.isOrdered(event)) location.writes.push(event);
    this.eventsVersion++;
  }

  isOrdered(event: Event): boolean {
    return event.writes || this.orderedSets.some((name) => event.annotation.sets.includes(name));
  }

  /** Takes back the newest events, which must have left the coherence order already. */
  truncate(size: number): void {
    for (let id = this.events.length - 1; id >= size; id--) {
      const event = this.events[id];
      const { location } = event;
      if (event.thread !== INITIAL) this.threads[event.thread].pop();
      if (location && event.reads) location.reads.pop();
      if (location?.writes.at(-1) === event) location.writes.pop();
      if (location && event.thread === INITIAL) location.order.pop();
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
      if (observable.kind === 'cell') return this.location(observable.object, observable.index);
      return this.program.objects[observable.object].initial.map((_, index) =>
        this.location(observable.object, index),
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
