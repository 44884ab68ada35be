import type { Event } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import { precedes, type Pair } from './synchronization.js';

/** Reused, so that an execution costs no large allocation here. */
let scratch = new Int32Array(0);

/**
 * The closure of program order and some more edges, as vector clocks. A clock has one entry for each chain of
 * events in program order. That is one for each thread, and more where C leaves operands unsequenced.
 * It is valid until the next one is made.
 */
export class HappensBefore {
  /** By event id. */
  private readonly chains: number[];
  private readonly successors: (Event[] | undefined)[];
  private readonly unseenPredecessors: number[];
  private width = 0;
  /** For each event and chain, one more than the index of the chain's last event that is not after it. */
  private readonly clocks: Int32Array;

  constructor({ size, threads }: Graph, edges: readonly Pair[]) {
    this.chains = Array<number>(size).fill(0);
    this.successors = Array<undefined>(size).fill(undefined);
    this.unseenPredecessors = Array<number>(size).fill(0);
    for (const thread of threads) this.addProgramOrder(thread);
    for (const [from, to] of edges) this.addEdge(from, to);
    if (scratch.length < size * this.width) scratch = new Int32Array(2 * size * this.width);
    this.clocks = scratch.fill(0, 0, size * this.width);
    this.propagate(threads);
  }

  has(a: Event, b: Event): boolean {
    return this.clocks[b.id * this.width + this.chains[a.id]] > a.index;
  }

  private addProgramOrder(thread: readonly Event[]): void {
    const lasts: Event[] = [];
    for (const event of thread) {
      let chain = 0;
      while (chain < lasts.length && !precedes(lasts[chain], event)) chain++;
      lasts[chain] = event;
      this.chains[event.id] = this.width + chain;
      for (let index = event.index - 1; index >= 0; index--) {
        const from = thread[index];
        if (!precedes(from, event)) continue;
        this.addEdge(from, event);
        if (from.unsequenced.length === 0) break;
      }
    }
    this.width += lasts.length;
  }

  private addEdge(from: Event, to: Event): void {
    (this.successors[from.id] ??= []).push(to);
    this.unseenPredecessors[to.id]++;
  }

  private propagate(threads: Graph['threads']): void {
    const { clocks, width, chains, successors, unseenPredecessors: unseen } = this;
    const ready: Event[] = [];
    let count = 0;
    for (const thread of threads) {
      count += thread.length;
      for (const event of thread) {
        clocks[event.id * width + chains[event.id]] = event.index + 1;
        if (unseen[event.id] === 0) ready.push(event);
      }
    }
    for (const from of ready) {
      for (const to of successors[from.id] ?? []) {
        this.join(to, from);
        if (--unseen[to.id] === 0) ready.push(to);
      }
    }
    if (ready.length === count) return;
    // A weak model may allow a cycle. The events on and after it are visited until no clock changes.
    const changed = new Set(threads.flat().filter(({ id }) => unseen[id] > 0));
    for (const from of changed) {
      changed.delete(from);
      for (const to of successors[from.id] ?? []) if (this.join(to, from)) changed.add(to);
    }
  }

  /** Whether the clock of `to` has grown. */
  private join(to: Event, from: Event): boolean {
    const { clocks, width } = this;
    let grew = false;
    for (let chain = 0; chain < width; chain++) {
      const time = clocks[from.id * width + chain];
      if (time <= clocks[to.id * width + chain]) continue;
      clocks[to.id * width + chain] = time;
      grew = true;
    }
    return grew;
  }
}
