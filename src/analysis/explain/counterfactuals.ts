// Executions that differ from a real one in a chosen way. What the model says of them is the evidence for
// the sentences of an explanation.
import { ARCHITECTURES, architectureNamed } from '../../dialects/registry.js';
import { CompiledModel, type FittedModel } from '../../engine/consistency/compiled-model.js';
import { INITIAL, type Event } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { TermEvaluator } from '../../engine/relations/term-evaluator.js';
import type { LoadedModel } from '../../models/model.js';
import { ALL_PAIRS, fenceOrdering, PLAIN, type Annotation } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import { scopesOf } from '../../program/tags.js';
import { failedChecks } from './failed-checks.js';
import { copyOf, Sketch, type Choices, type SketchedEvent } from './sketch.js';

/** One end of a pair in program order. An update both reads and writes, so `as` says which half is meant. */
export interface End {
  readonly event: Event;
  readonly as: 'read' | 'write';
}

interface Questioned {
  readonly program: Program;
  readonly model: Pick<LoadedModel, 'text'> & Partial<Pick<LoadedModel, 'architecture'>>;
}

/** The number of a thread that the real execution does not have. */
const OBSERVER = Number.MAX_SAFE_INTEGER;

/** Every dialect's full fence in one, so that any model knows it. */
function fullFence(): Annotation {
  const machines = ARCHITECTURES.flatMap(({ hardware }) => hardware?.().fence.seq_cst?.sets ?? []);
  const { sets } = fenceOrdering(ALL_PAIRS, ...machines, 'MB', 'Mb');
  return { order: 'seq_cst', sets: [...new Set(sets)] };
}

/** The sets that make an access atomic and no more. On a machine every access is. */
function atomicSets({ program: { dialect }, model }: Questioned): string[] {
  if (dialect === 'kernel') return ['ONCE', 'Once'];
  return (architectureNamed(dialect) ?? architectureNamed(model.architecture)) ? [] : ['A'];
}

/** The sets of the scopes, such as one `cta` of a GPU, that hold all these events. */
function sharedScopes(events: readonly Event[]): string[] {
  const made = events.filter(({ thread }) => thread !== INITIAL);
  const scopes = made[0]?.annotation.sets.filter((set) => scopesOf(set).length > 0) ?? [];
  return scopes.filter((set) => made.every(({ annotation }) => annotation.sets.includes(set)));
}

/** Puts questions to a model about one of its executions. */
export class Counterfactuals {
  private readonly fence = fullFence();
  private readonly atomic: readonly string[];
  private readonly scopes: readonly string[];
  private fitted: FittedModel | undefined;

  /** A fence may hold only within a scope, so the observer is put in every scope that the events `among` share. */
  constructor(
    private readonly subject: Questioned,
    private readonly graph: Graph,
    among: readonly Event[] = graph.events,
  ) {
    this.scopes = sharedScopes(among);
    this.atomic = atomicSets(subject);
  }

  /** Whether the model forbids the execution once it has a full fence before, or after, each of these events. */
  forbidsWithFences(places: readonly Event[], side: 'before' | 'after'): boolean {
    const inOrder = [
      ...this.graph.events.filter(({ thread }) => thread === INITIAL),
      ...this.graph.threads.flat(),
    ];
    const events = inOrder.map(copyOf);
    for (const place of places) {
      const whole = (event: SketchedEvent): boolean =>
        event.original !== undefined && isOneAccess(event.original, place);
      const at = side === 'before' ? events.findIndex(whole) : events.findLastIndex(whole) + 1;
      events.splice(at, 0, this.newFence(place.thread));
    }
    return !this.allows(events);
  }

  /**
   * Whether a second thread can see `later` take effect before `earlier`. The two keep all that stands
   * between them, and the observer has a full fence between its own two accesses. So the test is MP for
   * two reads or two writes, SB for a write and a read, and LB for a read and a write.
   * Undefined if the model rejects that stretch of the thread even with no observer.
   */
  mayReorder(earlier: End, later: End): boolean | undefined {
    const thread = this.graph.threads[earlier.event.thread];
    const first = thread.findIndex((event) => isOneAccess(event, earlier.event));
    const last = thread.findLastIndex((event) => isOneAccess(event, later.event));
    // A lock that is taken or released outside the stretch still decides what its other marks mean.
    const isMark = ({ location, reads, writes }: Event): boolean =>
      location !== undefined && !reads && !writes;
    const events = thread.filter((event, i) => (i >= first && i <= last) || isMark(event)).map(copyOf);
    const [a, b] = [earlier, later].map(({ event }) => events.find(({ original }) => original === event)!);
    if (this.allowsObserving(events, [a, earlier.as], [b, later.as])) return true;
    return this.allows(...inTurn(events)) ? false : undefined;
  }

  /** Whether that test means anything: a model that knows no fence may reorder the observer's own accesses. */
  canObserve(earlier: End, later: End): boolean {
    const [a, b] = [earlier, later].map(({ event, as }) => this.newAccess(0, event, as));
    return !this.allowsObserving([a, this.newFence(0), b], [a, earlier.as], [b, later.as]);
  }

  /** The relations of the execution in which this access has no acquire, release or other order. */
  withOrdinary(access: Event): TermEvaluator {
    const { order, sets } = access.annotation;
    const annotation: Annotation = {
      order: order === 'plain' ? order : 'relaxed',
      sets:
        this.subject.program.dialect === 'kernel'
          ? this.atomic
          : sets.filter((set) => this.atomic.includes(set) || scopesOf(set).length > 0),
    };
    const events = this.graph.events.map((event) => ({
      ...copyOf(event),
      ...(event === access && { annotation }),
    }));
    return new TermEvaluator(new Sketch(this.graph, events));
  }

  /** The observer meets `later`, passes its fence, and then misses `earlier`. */
  private allowsObserving(
    events: readonly SketchedEvent[],
    [earlier, earlierAs]: [SketchedEvent, End['as']],
    [later, laterAs]: [SketchedEvent, End['as']],
  ): boolean {
    const opposite = (as: End['as']): End['as'] => (as === 'read' ? 'write' : 'read');
    const meets = this.newAccess(OBSERVER, later, opposite(laterAs));
    const misses = this.newAccess(OBSERVER, earlier, opposite(earlierAs));
    const [all, choices] = inTurn([misses, ...events, meets]);
    const inOrder = [
      ...all.filter(({ thread }) => thread !== OBSERVER),
      meets,
      this.newFence(OBSERVER),
      misses,
    ];
    return this.allows(inOrder, choices);
  }

  private allows(events: readonly SketchedEvent[], choices?: Choices): boolean {
    const relations = new TermEvaluator(new Sketch(this.graph, events, choices));
    return failedChecks((this.fitted ??= this.fit()), relations).length === 0;
  }

  /** A model is fitted to the sets that a program has, so the program must have those of the new events. */
  private fit(): FittedModel {
    const { program, model } = this.subject;
    const span = { start: 0, end: 0 };
    const annotations = [this.fence, { order: 'seq_cst', sets: this.atomic } as const];
    const code = annotations.map((annotation) => ({ op: 'fence' as const, annotation, span }));
    return CompiledModel.of(model.text).fit({
      ...program,
      threads: [...program.threads, { code, registers: [] }],
    });
  }

  private newFence(thread: number): SketchedEvent {
    const annotation = { ...this.fence, sets: [...this.fence.sets, ...this.scopes] };
    return { thread, location: undefined, reads: false, writes: false, annotation };
  }

  private newAccess(thread: number, { location }: Pick<Event, 'location'>, as: End['as']): SketchedEvent {
    const annotation: Annotation = { order: 'seq_cst', sets: [...this.atomic, ...this.scopes] };
    return { thread, location, reads: as === 'read', writes: as === 'write', annotation };
  }
}

const isOneAccess = (a: Event, b: Event): boolean =>
  a.thread === b.thread && (a.instance === b.instance || a.partner === b || b.partner === a);

/** These events and their initial writes, as if they ran one after another. */
function inTurn(events: readonly SketchedEvent[]): [SketchedEvent[], Choices] {
  const locations = new Set(events.flatMap(({ location }) => location ?? []));
  const initial = [...locations].map((location) => ({
    thread: INITIAL,
    location,
    reads: false,
    writes: true,
    annotation: PLAIN,
  }));
  const sources = new Map<SketchedEvent, SketchedEvent>();
  const writes: SketchedEvent[] = [...initial];
  for (const event of events) {
    if (event.reads)
      sources.set(
        event,
        writes.findLast((w) => w.writes && w.location === event.location)!,
      );
    // Some marks, such as the kernel's locks, have a place in `co` too.
    if (event.writes || (event.original?.rank ?? -1) >= 0) writes.push(event);
  }
  return [[...initial, ...events], { sources, writes }];
}
