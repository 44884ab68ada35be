import type { Term } from '../../cat/term.js';
import { ORDER_SETS } from '../../program/annotation.js';
import { ATOMIC_PAIR } from '../../program/sizes.js';
import { clear, fillSet, orInto, setBit } from '../relations/bit-matrix.js';
import { INITIAL, type Dependencies, type Event } from './event.js';
import type { Graph } from './graph.js';
import {
  eventsByRegister,
  fillIntrinsic,
  fillRegisterReads,
  isSameInstruction,
  unorderInstructions,
} from './register-relations.js';

/** Sets the bits of a base set or relation, in cleared rows of `w` words at the start of `m`. */
export function fillBase(graph: Graph, { sort, name }: Term, m: Int32Array, w: number): void {
  const { events, locations } = graph;
  if (sort === 'set') return fillEventSet(graph, name, m);
  switch (name) {
    case 'rf':
      for (const { source, id } of events) if (source) setBit(m, source.id * w, id);
      return;
    case 'co':
      for (const { order } of locations) fillOrder(order, m, w);
      return;
    case 'po':
      for (const thread of graph.threads) fillOrder(thread, m, w);
      for (const { id, unsequenced } of events)
        for (const other of unsequenced) m[other * w + (id >> 5)] &= ~(1 << id);
      if (graph.program.hasRegisterEvents) unorderInstructions(graph.threads, m, w);
      return;
    case 'int':
      for (const thread of graph.threads) fillClass(thread, m, w);
      return;
    case 'ext':
      return fillExternal(graph, m, w);
    case 'loc':
      if (graph.program.hasRegisterEvents)
        for (const events of eventsByRegister(graph.threads)) fillClass(events, m, w);
      return fillSameLocation(graph, m, w);
    case 'rf?':
    case 'co?':
      return fillPossible(graph, name, m, w);
    case 'amo':
    case 'amo-pair':
      for (const { partner, exclusive, reservation, id } of events) {
        if (partner && partner.id !== id && !exclusive && reservation.length > 0 === (name === 'amo-pair'))
          setBit(m, partner.id * w, id);
      }
      return;
    case 'lxsx':
      for (const { exclusive, reservation, id } of events)
        if (exclusive) for (const read of reservation) setBit(m, read.id * w, id);
      return;
    case 'same-access':
      return fillSameAccess(graph, m, w);
    case 'same-instance':
      for (const thread of graph.threads) {
        for (const a of thread)
          for (const b of thread) if (isSameInstruction(a, b)) setBit(m, a.id * w, b.id);
      }
      return;
    case 'iico_data':
      return fillIntrinsic(graph.threads, 'data', m, w);
    case 'iico_ctrl':
      return fillIntrinsic(graph.threads, 'ctrl', m, w);
    case 'iico_order':
      return fillIntrinsic(graph.threads, 'order', m, w);
    case 'rf-reg':
      return fillRegisterReads(graph.threads, m, w);
    default:
      return fillDependency(events, name, m, w);
  }
}

/** The rows of `rf` or `co` for the locations where they have changed since that version. */
export function refillChosen(
  { locations }: Graph,
  name: 'rf' | 'co',
  version: number,
  m: Int32Array,
  w: number,
  rows: number,
): void {
  for (const location of locations) {
    if ((name === 'rf' ? location.rfVersion : location.coVersion) <= version) continue;
    for (const { id } of location.writes) {
      setBit(m, rows, id);
      clear(m, id * w, w);
    }
    if (name === 'co') fillOrder(location.order, m, w);
    else for (const { source, id } of location.reads) if (source) setBit(m, source.id * w, id);
  }
}

function fillEventSet(graph: Graph, name: string, m: Int32Array): void {
  if (name === 'FW') {
    for (const location of [...graph.observedLocations(), ...graph.awaited]) {
      const write = graph.lastWrite(location);
      if (write) setBit(m, 0, write.id);
    }
  } else for (const event of graph.events) if (isIn(event, name)) setBit(m, 0, event.id);
}

export function isIn({ reads, writes, location, thread, annotation }: Event, set: string): boolean {
  switch (set) {
    case 'R':
      return reads;
    case 'W':
      return writes;
    case 'F':
      return !location && !annotation.intrinsic;
    case 'IW':
      return thread === INITIAL;
    default:
      return (
        ORDER_SETS[annotation.order] === set ||
        annotation.sets.includes(set) ||
        (set === 'RMW' && reads && writes)
      );
  }
}

function fillSameAccess({ events, threads }: Graph, m: Int32Array, w: number): void {
  for (const { id, pieces, instance, thread, annotation } of events) {
    const isPair = annotation.sets.includes(ATOMIC_PAIR);
    const all = isPair
      ? threads[thread].filter((other) => other.location && other.instance === instance)
      : pieces;
    for (const piece of all) if (piece.id !== id) setBit(m, id * w, piece.id);
  }
}

function fillOrder(order: readonly Event[], m: Int32Array, w: number): void {
  for (let i = order.length - 2; i >= 0; i--) {
    orInto(m, order[i].id * w, order[i + 1].id * w, w);
    setBit(m, order[i].id * w, order[i + 1].id);
  }
}

function fillClass(members: readonly Event[], m: Int32Array, w: number): void {
  for (const { id } of members) setBit(m, members[0].id * w, id);
  for (const { id } of members) orInto(m, id * w, members[0].id * w, w);
}

function fillExternal({ events, threads }: Graph, m: Int32Array, w: number): void {
  const all = events.length * w;
  fillSet(m, all, events.length, w);
  for (const thread of [...threads, events.filter((event) => event.thread === INITIAL)]) {
    fillClass(thread, m, w);
    for (const { id } of thread) for (let k = 0; k < w; k++) m[id * w + k] ^= m[all + k];
  }
}

/** The row of a location's initial write collects its events, and the others copy it. */
function fillSameLocation({ events }: Graph, m: Int32Array, w: number): void {
  for (const { location, id } of events) if (location) setBit(m, location.writes[0].id * w, id);
  for (const { location, id } of events) if (location) orInto(m, id * w, location.writes[0].id * w, w);
}

/** The edges that are chosen, and those that still can be. */
function fillPossible({ locations }: Graph, name: string, m: Int32Array, w: number): void {
  for (const { writes, reads } of locations) {
    for (const a of writes) {
      if (name === 'rf?') {
        for (const { source, id } of reads) if (source ? source === a : a.writes) setBit(m, a.id * w, id);
      } else {
        for (const b of writes)
          if (a !== b && b.rank !== 0 && (b.rank < 0 || a.rank < b.rank)) setBit(m, a.id * w, b.id);
      }
    }
  }
}

function fillDependency(events: readonly Event[], name: string, m: Int32Array, w: number): void {
  const pick = name.startsWith('pick-');
  const kind = pick ? name.slice('pick-'.length) : name;
  for (const event of events) {
    const sources: Dependencies = kind === 'addr' ? event.addr : kind === 'data' ? event.data : event.ctrl;
    for (const source of sources) {
      const from = source < 0 ? ~source : source;
      const isOwn = from === event.id || (event.pieces.length > 0 && events[from].pieces === event.pieces);
      if ((pick || source >= 0) && !isOwn) setBit(m, from * w, event.id);
    }
  }
}
