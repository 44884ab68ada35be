import type { Program } from '../../program/program.js';
import { maySplitAccesses } from '../../program/sizes.js';
import type { Span } from '../../source/source.js';
import type { Site } from '../memory/allocation.js';
import { Layout, type Cell } from '../memory/layout.js';
import { KnownWriters } from '../reductions/known-writers.js';
import { CodeFacts } from '../threads/code-facts.js';

/** Kinds of access, as bits of `Cell.seen`. */
export const PLAIN_READ = 1;
export const PLAIN_WRITE = 2;
export const ATOMIC_READ = 4;
export const ATOMIC_WRITE = 8;
/** One by another thread than `Cell.thread`. */
export const SECOND_THREAD = 16;

/**
 * What searches of one program have found out about it. A search starts from hopeful assumptions, such
 * as that an object is private. When an execution refutes one that it has relied on, it is `stale`: it
 * shows no more executions, and starts again. Facts only grow, so some search ends with none refuted.
 */
export class Learned {
  stale = false;
  /** The search is one part of several, which must all know the same. */
  isPart = false;
  /** For each object of a litmus test that is accessed at several sizes, how it is split. */
  readonly layouts: (Layout | undefined)[] = [];
  readonly maySplitAccesses: boolean;
  /** Of a litmus test: some access falls on several locations; the first that is misaligned, yet kept whole. */
  hasSplitAccess = false;
  firstMisaligned: Span | undefined = undefined;
  readonly writers = new KnownWriters((wasReliedOn) => this.noteNewFact(wasReliedOn));
  /** Where the reads start in the text that the causal search has had to postpone. */
  readonly postponed = new Set<number>();
  private readonly sites = new Map<object, Map<number, Site>>();
  private readonly bodies: (CodeFacts | undefined)[] = [];
  private readonly assumed = new Set<string>();
  private readonly refuted = new Set<string>();

  constructor(private readonly program: Program) {
    this.maySplitAccesses = maySplitAccesses(program);
  }

  /** A part is stale at any new fact, since another part may have relied on the opposite. */
  noteNewFact(wasOppositeReliedOn: boolean): void {
    this.stale ||= wasOppositeReliedOn || this.isPart;
  }

  /** Threads come first, then procedures. */
  facts(body: number): CodeFacts {
    return (this.bodies[body] ??= new CodeFacts(this.program, body));
  }

  /** `variant` tells apart the objects of one `place`, such as those of different sizes. */
  site(place: object, variant: number, isStatic: boolean): Site {
    let variants = this.sites.get(place);
    if (!variants) this.sites.set(place, (variants = new Map<number, Site>()));
    let site = variants.get(variant);
    if (!site) {
      // An allocation writes every cell, so it must know them all. A static object starts with any cell's value.
      const layout = new Layout((split) => this.noteNewFact(split || !isStatic));
      variants.set(variant, (site = { shared: false, usedPrivately: false, layout }));
    }
    return site;
  }

  splitByBytes(object: number): void {
    const { cellSize, initial } = this.program.objects[object];
    const layout = (this.layouts[object] ??= new Layout((split) => this.noteNewFact(split)));
    for (let index = 0; index < initial.length; index++) layout.cover(index * cellSize, cellSize);
    this.stale = true;
  }

  /** Whether the search may take it that the claim holds. */
  assume(claim: string): boolean {
    if (this.refuted.has(claim)) return false;
    this.assumed.add(claim);
    return true;
  }

  refute(claim: string): void {
    if (this.refuted.has(claim)) return;
    this.noteNewFact(this.assumed.delete(claim));
    this.refuted.add(claim);
  }

  /** Whether the search may take it that a cell never has these kinds of access. */
  assumeAbsent(cell: Cell, kinds: number): boolean {
    if (cell.seen & kinds) return false;
    // Another part may meet such an access, and not know that it matters.
    if (this.isPart && kinds & ~cell.assumedAbsent) this.stale = true;
    cell.assumedAbsent |= kinds;
    return true;
  }

  noteAccess(cell: Cell, kind: number): void {
    if (cell.assumedAbsent & kind & ~cell.seen) this.stale = true;
    cell.seen |= kind;
  }
}
