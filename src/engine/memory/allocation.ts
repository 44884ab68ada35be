import type { Span } from '../../source/source.js';
import type { Dependencies, Event, Frame, Location } from '../graph/event.js';
import type { Bytes } from './bytes.js';
import type { Layout } from './layout.js';

/** What is known of all objects that one place in the program makes. It outlasts a search. */
export interface Site {
  /** A second thread or an atomic access has reached one of them, so their accesses are events. */
  shared: boolean;
  /** The present search has treated one of them as private. */
  usedPrivately: boolean;
  readonly layout: Layout;
}

/** Some bytes of a private object, as they were last stored. */
export interface Stored extends Bytes {
  readonly dependencies: Dependencies;
  /** See `Event.unwritten`. */
  readonly unwritten: boolean | Event;
}

/** An object of a compiled program, in one execution. */
export class Allocation {
  /** Its accesses are events. Otherwise it is private, and `stored` holds its bytes. */
  shared: boolean;
  /** By offset, with holes. */
  readonly locations: (Location | undefined)[] = [];
  readonly stored: (Stored | undefined)[] = [];
  /** Its bytes start as `contents` followed by zeros. Without this, they start unwritten. */
  contents: ArrayLike<number> | undefined = undefined;
  constant = false;
  /** Index into `Program.objects` of a static object. */
  object = -1;
  /** Its release is in this execution. For a shared object, whether an access follows it depends on `co`. */
  ended = false;
  /** How many events the graph had when it was made. */
  madeAt = 0;

  constructor(
    readonly site: Site,
    readonly name: string,
    readonly span: Span,
    readonly frame: Frame,
    readonly storage: 'static' | 'stack' | 'heap' | 'thread-local',
    /** The thread that made it. For a static object, the first to touch it, or -1. */
    public thread: number,
    readonly address: number,
    readonly size: number,
  ) {
    this.shared = site.shared;
  }
}
