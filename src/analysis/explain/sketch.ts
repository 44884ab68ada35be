import type { Term } from '../../cat/term.js';
import { isIn } from '../../engine/graph/base-terms.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { hasBit, setBit, wordsFor } from '../../engine/relations/bit-matrix.js';
import type { BaseTerms } from '../../engine/relations/term-evaluator.js';

/** An event of a sketch: a copy of a real one, perhaps changed, or a new one. */
export interface SketchedEvent extends Pick<
  Event,
  'thread' | 'location' | 'reads' | 'writes' | 'annotation'
> {
  readonly original?: Event;
}

/** Which write each read takes, and all the writes in an order that `co` follows. */
export interface Choices {
  readonly sources: ReadonlyMap<SketchedEvent, SketchedEvent>;
  readonly writes: readonly SketchedEvent[];
}

type Test = (a: SketchedEvent, b: SketchedEvent) => boolean;

export function copyOf(original: Event): SketchedEvent {
  const { thread, location, reads, writes, annotation } = original;
  return { thread, location, reads, writes, annotation, original };
}

/**
 * An execution that no search made, for a model to judge. Copied events keep the dependencies that
 * they have in the real graph, and also its `rf` and `co` unless other choices are given.
 * The events of a thread stand in program order.
 */
export class Sketch implements BaseTerms {
  readonly eventsVersion = 0;
  readonly choicesVersion = 0;

  constructor(
    private readonly graph: Graph,
    private readonly events: readonly SketchedEvent[],
    private readonly choices?: Choices,
  ) {}

  get size(): number {
    return this.events.length;
  }

  fill(term: Term, m: Int32Array, w: number): void {
    const { events } = this;
    if (term.sort === 'set') {
      const isMember = this.setTest(term);
      events.forEach((event, id) => isMember(event) && setBit(m, 0, id));
      return;
    }
    const isPair = this.relationTest(term);
    events.forEach((a, from) => events.forEach((b, to) => isPair(a, b) && setBit(m, from * w, to)));
  }

  differ(from: number, to: number): boolean {
    const [a, b] = [this.events[from].original, this.events[to].original];
    return a !== undefined && b !== undefined && this.graph.differ(a.id, b.id);
  }

  private setTest(term: Term): (event: SketchedEvent) => boolean {
    if (term.name !== 'FW') return (event) => isIn(event as Event, term.name);
    const [members] = this.realBits(term);
    return ({ original }) => !this.choices && original !== undefined && hasBit(members, 0, original.id);
  }

  private relationTest(term: Term): Test {
    const [bits, w] = this.realBits(term);
    const real: Test = ({ original: a }, { original: b }) =>
      a !== undefined && b !== undefined && hasBit(bits, a.id * w, b.id);
    const sameLocation: Test = (a, b) => a.location !== undefined && a.location === b.location;
    const { choices } = this;
    switch (term.name) {
      case 'po': {
        const isBefore = orderOf(this.events);
        return (a, b) => a.thread === b.thread && (a.original && b.original ? real(a, b) : isBefore(a, b));
      }
      case 'int':
        return (a, b) => a.thread === b.thread && a.thread !== INITIAL;
      case 'ext':
        return (a, b) => a.thread !== b.thread;
      case 'loc':
        // Registers are locations too.
        return (a, b) => sameLocation(a, b) || (!a.location && real(a, b));
      case 'rf':
        return choices ? (a, b) => choices.sources.get(b) === a : real;
      case 'co': {
        if (!choices) return real;
        const isBefore = orderOf(choices.writes);
        return (a, b) => sameLocation(a, b) && isBefore(a, b);
      }
      case 'same-instance':
        return (a, b) => (a.original ? real(a, b) : a === b && a.thread !== INITIAL);
      default:
        return real;
    }
  }

  /** A base term in the real graph, and the words in each of its rows. */
  private realBits(term: Term): [Int32Array, number] {
    const w = wordsFor(this.graph.size);
    // The graph uses a row past the last as scratch.
    const bits = new Int32Array((this.graph.size + 2) * w);
    this.graph.fill(term, bits, w);
    return [bits, w];
  }
}

function orderOf(events: readonly SketchedEvent[]): Test {
  const places = new Map(events.map((event, place) => [event, place]));
  return (a, b) => (places.get(a) ?? Infinity) < (places.get(b) ?? -Infinity);
}
