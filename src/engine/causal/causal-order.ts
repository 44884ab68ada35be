// What comes before each event of a graph that grows along `po | rf`.
import { INITIAL, isPlain, type Event, type Located, type Location } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import type { CausalModel, Kind } from './causal-model.js';
import { countIn, join, joinWith, ZERO, type Clock } from './clock.js';

/** The rank of a write, or of a read's source. */
export const rankOf = (access: Event): number => (access.writes ? access.rank : access.source!.rank);

/** Events join it in the order of their ids, and its tables are by id. A clock need not count its event's own thread. */
export class CausalOrder {
  /** The events before this id have joined. */
  size = 0;
  readonly kinds: Kind[] = [];
  /** What reaches an event along `po | rf`. */
  readonly past: Clock[] = [];
  /** What happens before it, by the model. */
  readonly before: Clock[] = [];
  /** The thread's previous access to the location. With `Location.latest`, a list for each thread. */
  readonly previous: (Event | undefined)[] = [];
  /** For each step of the automaton, what happens before the start of some path that can leave the event by it. */
  private readonly leaving: Clock[][];
  private readonly arriving: Clock[];

  constructor(
    private readonly graph: Graph,
    private readonly model: CausalModel,
  ) {
    const steps = model.automaton?.steps ?? [];
    this.leaving = steps.map(() => []);
    this.arriving = steps.map(() => ZERO);
  }

  /** The clock that a thread has before its event at `index`. */
  clockAt(clocks: readonly Clock[], thread: number, index: number): Clock {
    return index > 0 ? clocks[this.graph.threads[thread][index - 1].id] : ZERO;
  }

  /** Finds the clocks of the next event. A write needs no rank for that. */
  prepare(event: Event): void {
    const { id, thread, index, source, location } = event;
    this.kinds[id] = this.kindOf(event);
    this.previous[id] = location && latestOf(location, thread);
    if (thread === INITIAL) {
      for (const clocks of this.leaving) clocks[id] = ZERO;
      this.past[id] = this.before[id] = ZERO;
      return;
    }
    const past = this.clockAt(this.past, thread, index);
    const isNews = source && source.thread !== thread && source.thread !== INITIAL && !includes(past, source);
    this.past[id] = isNews ? joinWith(past, this.past[source.id], source) : past;
    this.before[id] = this.clockAt(this.before, thread, index);
    if (this.leaving.length > 0) this.synchronize(event);
  }

  /** Adds the event that has been prepared, and placed if it writes. */
  add(event: Event): void {
    const { location, thread, id } = event;
    this.size++;
    if (!location || thread === INITIAL) return;
    const previous = this.previous[id];
    if (previous) location.latest[location.latest.indexOf(previous)] = event;
    else location.latest.push(event);
    if (isPlain(event)) location.plainAccesses++;
  }

  /** Takes back the newest events, and their places in the coherence order. */
  truncate(size: number): void {
    const { graph } = this;
    while (this.size > size) {
      const event = graph.events[--this.size];
      const { location } = event;
      if (!location || event.thread === INITIAL) continue;
      const previous = this.previous[event.id];
      if (previous) location.latest[location.latest.indexOf(event)] = previous;
      else location.latest.pop();
      if (isPlain(event)) location.plainAccesses--;
      if (event.writes) graph.unplace(event as Located);
    }
  }

  /** The highest rank that a thread with this clock knows of. Coherence keeps its next access from going below that. */
  floor({ order, latest }: Location, thread: number, clock: Clock): number {
    let floor = 0;
    for (let i = 0; i < latest.length && floor < order.length - 1; i++) {
      let access: Event | undefined = latest[i];
      const count = access.thread === thread ? Infinity : countIn(clock, access.thread);
      if (count === 0) continue;
      while (access && access.index >= count) access = this.previous[access.id];
      if (access) floor = Math.max(floor, rankOf(access));
    }
    return floor;
  }

  /** An access of another thread to the location that the clock does not count, and that passes the test. */
  findUnordered<Given>(
    { location, thread }: Located,
    clock: Clock,
    test: (access: Event, given: Given) => boolean,
    given: Given,
  ): Event | undefined {
    for (const latest of location.latest) {
      if (latest.thread === thread) continue;
      const count = countIn(clock, latest.thread);
      let access: Event | undefined = latest;
      for (; access && access.index >= count; access = this.previous[access.id])
        if (test(access, given)) return access;
    }
    return undefined;
  }

  private kindOf(event: Event): Kind {
    const { id, annotation, reads, writes, partner, pieces } = event;
    const { events } = this.graph;
    // The writes of an update come straight after its reads.
    const next = id + Math.max(1, pieces.length);
    const paired = writes
      ? !!partner && partner !== event
      : next < events.length && events[next].partner === event;
    return this.model.kindOf(annotation, reads, writes, paired);
  }

  private synchronize(event: Event): void {
    const { arriving, leaving } = this;
    const { id } = event;
    const { steps } = this.model.automaton!;
    const { used, accepted, leaving: exits } = this.kinds[id].transitions;
    for (let i = 0; i < used.length; i++) {
      const step = used[i];
      const from = this.startOfEdge(steps[step].edge, event);
      arriving[step] = from ? leaving[step][from.id] : ZERO;
    }
    let before = this.before[id];
    for (let i = 0; i < accepted.length; i++) before = join(before, arriving[accepted[i]]);
    this.before[id] = before;
    let own: Clock | undefined;
    for (let step = 0; step < exits.length; step++) {
      const { after, starts } = exits[step];
      let clock = ZERO;
      for (let i = 0; i < after.length; i++) clock = join(clock, arriving[after[i]]);
      leaving[step][id] = starts ? join((own ??= joinWith(before, ZERO, event)), clock) : clock;
    }
  }

  private startOfEdge(edge: string, event: Event): Event | undefined {
    if (edge === 'rf') return event.source;
    if (edge === 'amo') return event.partner === event ? undefined : event.partner;
    if (edge === 'po-loc') return this.previous[event.id];
    return event.index > 0 ? this.graph.threads[event.thread][event.index - 1] : undefined;
  }
}

export const includes = (clock: Clock, { thread, index }: Event): boolean => countIn(clock, thread) > index;

function latestOf({ latest }: Location, thread: number): Event | undefined {
  for (const access of latest) if (access.thread === thread) return access;
  return undefined;
}
