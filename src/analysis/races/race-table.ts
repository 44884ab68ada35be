import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import type { Event } from '../../engine/graph/event.js';
import type { Execution } from '../../engine/execution.js';
import { causalPast, failedAssertions, passesFailure } from '../witness/causal-past.js';
import { whereIs } from '../compiled/call-stack.js';
import { MemoryNames } from '../compiled/memory-names.js';
import { racedName } from '../compiled/program-errors.js';
import type { Race, WitnessEdge } from '../results.js';
import type { Pair, Synchronization } from './synchronization.js';
import { locationName, overlapOf } from '../witness/location-name.js';
import { traceOf } from '../witness/trace.js';

/** How many sightings of a race are compared for the shortest trace. */
const SIGHTINGS = 100;

interface Entry {
  race: Race;
  /** The number of events that lead to it. */
  length: number;
  sightings: number;
}

/** The races of one program: one for each location and pair of source lines in two threads. */
export class RaceTable {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly model: FittedModel,
    private readonly synchronization: Synchronization,
  ) {}

  add(execution: Execution, [a, b]: Pair): void {
    const { graph } = execution;
    const pair: Pair = a.thread < b.thread ? [a, b] : [b, a];
    const [location] = overlapOf(a, b);
    const site = (event: Event): string => `${event.thread} ${whereIs(graph.program, event)}`;
    // One line of a compiled program may touch many parts of an object, and one of them stands for all.
    const raced = location.owner
      ? `at ${location.owner.span.start}`
      : `${location.object} ${location.offset}`;
    const key = `${raced} ${site(pair[0])} ${site(pair[1])}`;
    const known = this.entries.get(key);
    if (known && known.sightings++ >= SIGHTINGS) return;
    const past = causalPast(graph, pair);
    if (known && known.length <= past.size) return;
    if (execution.failure && passesFailure(past, failedAssertions(execution))) return;
    const race = this.describe(execution, pair, past);
    this.entries.set(key, { race, length: past.size, sightings: known?.sightings ?? 1 });
  }

  addMissing(other: RaceTable): void {
    for (const [key, entry] of other.entries) if (!this.entries.has(key)) this.entries.set(key, entry);
  }

  races(): Race[] {
    return [...this.entries.values()].map(({ race }) => race).sort(compareRaces);
  }

  private describe(execution: Execution, pair: Pair, events: ReadonlySet<Event>): Race {
    const { graph } = execution;
    const names = graph.program.procedures && new MemoryNames(graph, execution.threads);
    const { indices, witness, ...steps } = traceOf(execution, this.model, { events, last: pair, names });
    const edge = ([from, to]: Pair, relation: string): WitnessEdge => ({
      from: indices[from.id],
      to: indices[to.id],
      relation,
    });
    const so = this.synchronization
      .edges(graph)
      .map((ends) => edge(ends, 'so'))
      .filter(({ from, to }) => from >= 0 && to >= 0);
    const race = edge(pair, 'race');
    return {
      location: names ? racedName(names, pair) : locationName(graph.program, ...overlapOf(...pair)),
      accesses: [witness.events[race.from], witness.events[race.to]],
      witness: { ...witness, edges: [...witness.edges, ...so, race] },
      ...steps,
    };
  }
}

/** By source line, then by thread. */
export function compareRaces(x: Race, y: Race): number {
  const place = ({ accesses: [a, b] }: Race): number[] => [
    Math.min(a.line, b.line),
    Math.max(a.line, b.line),
    a.thread ?? 0,
    b.thread ?? 0,
    a.line,
  ];
  return (
    place(x).reduce((order, value, i) => order || value - place(y)[i], 0) ||
    +(x.location > y.location) - +(x.location < y.location)
  );
}
