import type { Annotation } from '../../program/annotation.js';
import type { Value } from '../../program/value.js';
import type { Span } from '../../source/source.js';
import type { Allocation } from '../memory/allocation.js';
import type { Cell } from '../memory/layout.js';
import type { Datum } from '../threads/datum.js';

/** The events that something depends on, by id. `~id` is a dependency of Arm's weaker `pick` kind. */
export type Dependencies = readonly number[];

export const NO_DEPENDENCIES: Dependencies = [];
export const NO_EVENTS: readonly Event[] = [];

/** The thread of initial writes. */
export const INITIAL = -1;

/** A call in progress. A thread's own code runs in the outermost frame. */
export interface Frame {
  /** Index into `Program.procedures`, or -1 for the thread's own code. */
  readonly procedure: number;
  /** The call, or the spawn, that made it. */
  readonly callSpan: Span;
  readonly parent: Frame | undefined;
}

export const OUTERMOST: Frame = { procedure: -1, callSpan: { start: 0, end: 0 }, parent: undefined };

/** Bytes that every access takes whole or leaves alone, and the events on them so far. */
export class Location {
  /** In the order in which they appeared, the initial write first. With the marks that `co` orders. */
  readonly writes: Event[] = [];
  /** The first of `writes`, as many as have been placed, in coherence order. */
  readonly order: Event[] = [];
  readonly reads: Event[] = [];
  /** Of its accesses in bytes, once it has one. */
  size = 0;
  /** The versions of the choices at which its `rf` and its `co` last changed. */
  rfVersion = 0;
  coVersion = 0;
  /** The locations of an access that falls on this one alone. */
  readonly alone: readonly Location[] = [this];
  /** In a compiled program, the object that it is part of. */
  owner: Allocation | undefined = undefined;
  /** Present if its object is split by bytes, and not into the elements that the test declares. */
  cell: Cell | undefined = undefined;
  /** For the causal search: the latest access of each thread that has made one, and how many of all are plain. */
  readonly latest: Event[] = [];
  plainAccesses = 0;

  constructor(
    readonly id: number,
    /** Index into `Program.objects`, or -1 for an object made at run time. */
    readonly object: number,
    /** The element of an array that it lies in. */
    readonly index: number,
    /** In bytes, from the start of the object. */
    readonly offset: number,
    readonly initial: Value,
  ) {}
}

export class Event {
  /** Its index in the graph; -1 while a conditional update waits to learn which events it makes. */
  id = -1;
  /** Its index in its thread. */
  index = 0;
  /** Events of one run of one instruction have the same number. */
  instance = 0;
  reads = false;
  writes = false;
  /** What it writes. */
  value: Datum = 0;
  /** What it reads, as a symbol. */
  result: Datum = 0;
  addr = NO_DEPENDENCIES;
  data = NO_DEPENDENCIES;
  ctrl = NO_DEPENDENCIES;
  /** Earlier events of its thread that are not before it in `po`: the other operands of a C operator. */
  unsequenced = NO_DEPENDENCIES;
  /** The read of the read-modify-write that this is the write of; itself, if it is both. */
  partner: Event | undefined = undefined;
  /** It is the write of an exclusive pair. */
  exclusive = false;
  /** For a store-conditional, all that its load-linked read. `partner` is the one on its own location. */
  reservation = NO_EVENTS;
  /** See `Access.holds`. */
  holds = 0;
  /** It finds a lock taken, and the thread waits for that lock. */
  awaitsLock = false;
  frame = OUTERMOST;
  /** All the reads, or all the writes, of an access that falls on several locations. */
  pieces = NO_EVENTS;
  /** It stands for the allocation or the release of its object. */
  lifetime: 'begin' | 'end' | undefined = undefined;
  /** A write that gives its bytes no value, or that copies whatever state this read found them in. */
  unwritten: boolean | Event = false;
  /** See `Load.mayBeUnwritten` and `Access.handshake`. */
  mayBeUnwritten = false;
  handshake = false;
  /** A read whose value can reach a branch or an address. */
  steers = false;
  /** When the read was made, a conflicting access was there that did not happen before it. */
  contested = false;
  /** The thread's last write to the location, if this store only repeats it. */
  repeats: Event | undefined = undefined;
  /** Its index in its location's `writes`. */
  serial = 0;

  /** The write that it reads from, once chosen. */
  source: Event | undefined = undefined;
  /** How many of its location's writes it has already been offered, and passed over for a later one. */
  offered = 0;
  /** Those of them that it may yet come back to. */
  parked = NO_EVENTS;
  /** Its index in its location's coherence order; -1 until it is placed. */
  rank = -1;
  /** What it is taken to read, where its value depends on itself. */
  assumed: Value | undefined = undefined;

  constructor(
    readonly thread: number,
    readonly location: Location | undefined,
    public annotation: Annotation,
    readonly span: Span,
  ) {}
}

/** An event that has a location. */
export type Located = Event & { readonly location: Location };

export const isPlain = ({ annotation }: Event): boolean => annotation.order === 'plain';

/** Of the locations that one access falls on. Every variable is taken to start at an aligned address. */
export function isMisaligned(locations: readonly Location[]): boolean {
  return locations[0].offset % locations.reduce((bytes, { size }) => bytes + size, 0) > 0;
}

export function joined(a: Dependencies, b: Dependencies): Dependencies {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const more = b.filter((id) => !a.includes(id));
  return more.length === 0 ? a : [...a, ...more];
}

export const hasUnplaced = ({ order, writes }: Location): boolean => order.length < writes.length;
