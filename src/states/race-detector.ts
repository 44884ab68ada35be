import { acquires, releases, type Annotation } from '../program/annotation.js';
import { annotationsOf } from '../program/control-flow.js';
import type { Expression } from '../program/expression.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { isAddress } from '../program/value.js';
import type { Cell } from './cells.js';
import type { StateLayout } from './state-layout.js';

/** What synchronizes besides orders. analysis/races/synchronization.ts gives the same rules on executions. */
export interface RaceRules {
  /** Every atomic access both acquires and releases, as in assembly. */
  readonly ignoresOrders: boolean;
  /** Every access to the cell is atomic, and both acquires and releases. */
  readonly isNamed: (cell: Pick<Cell, 'object' | 'index'>) => boolean;
  /** Tell every pair of lines that race. Otherwise only the first race on each path is certain to be seen. */
  readonly findsAll: boolean;
}

/** The latest access of one kind that one thread has made to one cell from one line. */
interface Access {
  readonly thread: number;
  readonly line: number;
  readonly writes: boolean;
  readonly atomic: boolean;
  readonly word: number;
  readonly bit: number;
}

/** A set of accesses: for each 32 of them, the slot that has their bits, once one has been set. */
type View = number[];

/** For a thread, the accesses that happen before its next step, and those that its fences pass on. */
interface ThreadViews {
  readonly known: View;
  /** What was known at its last release fence. Absent if it has none. */
  readonly fenced: View | undefined;
  /** What its next acquire fence will make known. Absent if it has none. */
  readonly pending: View | undefined;
}

interface CellViews {
  /** What an acquiring read of the cell comes to know. */
  readonly released: View;
  /** The same from the unlocks of readers, which other readers do not learn. */
  readonly releasedByReaders: View;
  readonly accesses: Access[];
  readonly isNamed: boolean;
}

/**
 * Keeps happens-before in the state. Vector clocks would grow for ever, so each thread and each
 * synchronization variable has the set of the latest accesses that happen before it. An access that every
 * running thread knows can race with nothing, and is forgotten.
 */
export class RaceDetector {
  /** The races of the last step, each as a key for its cell, threads and lines. */
  readonly found: string[] = [];
  /** Those that have slots. */
  private readonly views: View[] = [];
  /** The accesses that have been made and not forgotten. */
  private readonly remembered: View = [];
  private readonly threads: readonly ThreadViews[];
  private readonly cells = new Map<Cell, CellViews>();
  private readonly lines = new Map<Instruction, number>();
  /** For each object, whether some access to it is regular. Without one, nothing on it can race. */
  private readonly mayRace: boolean[];
  private count = 0;

  constructor(
    private readonly program: Program,
    private readonly layout: StateLayout,
    private readonly rules: RaceRules,
    private readonly state: Int32Array,
  ) {
    this.threads = program.threads.map(({ code }) => {
      const orders = code.flatMap((each) => (each.op === 'fence' ? each.annotation.order : []));
      return {
        known: [],
        fenced: orders.some(releases) ? [] : undefined,
        pending: orders.some(acquires) ? [] : undefined,
      };
    });
    const regular = program.threads
      .flatMap(({ code }) => code)
      .flatMap((each) =>
        'address' in each && !annotationsOf(each).every(isAtomic) ? [objectOf(each.address)] : [],
      );
    this.mayRace = program.objects.map(
      (_, object) => regular.includes(object) || regular.includes(undefined),
    );
  }

  isAtomic(annotation: Annotation, cell: Cell): boolean {
    return isAtomic(annotation) || this.viewsOf(cell).isNamed;
  }

  fence(thread: number, { order }: Annotation): void {
    const { known, fenced, pending } = this.threads[thread];
    if (pending && acquires(order)) {
      this.join(known, pending);
      this.clear(pending);
    }
    if (fenced && releases(order)) this.join(fenced, known);
  }

  /** A load, a store, or with both annotations an update. A store-conditional `continues` a release sequence too. */
  access(
    thread: number,
    action: Instruction,
    cell: Cell,
    read: Annotation | undefined,
    write: Annotation | undefined,
    continues: boolean,
  ): void {
    const views = this.viewsOf(cell);
    if (read && this.isAtomic(read, cell)) this.acquire(thread, views, read, write !== undefined);
    if (this.mayRace[cell.object])
      this.record(thread, action, cell, !!write, this.isAtomic((write ?? read)!, cell));
    if (!write) return;
    if (!continues) {
      this.clear(views.released);
      this.clear(views.releasedByReaders);
    }
    if (this.isAtomic(write, cell) && !isLocking(write)) {
      const { known, fenced } = this.threads[thread];
      const source = this.alwaysSynchronizes(views) || releases(write.order) ? known : fenced;
      if (source)
        this.join(write.sets.includes('ReadUnlock') ? views.releasedByReaders : views.released, source);
    }
  }

  /** Each thread that leaves a barrier knows what all of them did. */
  meet(threads: readonly number[]): void {
    const [first, ...others] = threads.map((thread) => this.threads[thread].known);
    for (const other of others) this.join(first, other);
    for (const other of others) this.join(other, first);
  }

  /** Drops what can no longer matter, so that states which differ only in that are equal. */
  forget(isRunning: (thread: number) => boolean): void {
    const { state, threads } = this;
    threads.forEach(({ known, fenced, pending }, thread) => {
      if (!isRunning(thread)) for (const view of [known, fenced, pending]) if (view) this.clear(view);
    });
    this.remembered.forEach((slot, word) => {
      let common = state[slot];
      for (let thread = 0; common !== 0 && thread < threads.length; thread++)
        if (isRunning(thread)) common &= this.bitsOf(threads[thread].known, word);
      if (common !== 0) this.drop(word, common);
    });
  }

  private acquire(thread: number, views: CellViews, read: Annotation, writes: boolean): void {
    if (isLocking(read) ? !writes : read.sets.includes('ReadUnlock')) return;
    const { known, pending } = this.threads[thread];
    const target =
      isLocking(read) || this.alwaysSynchronizes(views) || acquires(read.order) ? known : pending;
    if (!target) return;
    this.join(target, views.released);
    if (!read.sets.includes('ReadLock')) this.join(target, views.releasedByReaders);
  }

  private record(thread: number, action: Instruction, cell: Cell, writes: boolean, atomic: boolean): void {
    const { accesses } = this.viewsOf(cell);
    const { known } = this.threads[thread];
    const line = this.rules.findsAll ? this.lineOf(action) : 0;
    let own: Access | undefined;
    for (const other of accesses) {
      const { word, bit } = other;
      if (
        other.thread === thread &&
        other.line === line &&
        other.writes === writes &&
        other.atomic === atomic
      )
        own = other;
      if ((this.bitsOf(this.remembered, word) & bit) === 0) continue;
      if ((this.bitsOf(known, word) & bit) === 0) {
        if ((writes || other.writes) && !(atomic && other.atomic)) this.report(cell, thread, line, other);
      } else if (
        other === own ||
        (!this.rules.findsAll && writes >= other.writes && atomic <= other.atomic)
      ) {
        // What races with the earlier access races with this one too.
        this.drop(word, bit);
      }
    }
    if (!own) {
      accesses.push(
        (own = { thread, line, writes, atomic, word: this.count >> 5, bit: 1 << (this.count & 31) }),
      );
      this.count++;
    }
    this.add(this.remembered, own.word, own.bit);
    this.add(known, own.word, own.bit);
  }

  private report({ slot }: Cell, thread: number, line: number, other: Access): void {
    const sites = [`${thread}:${line}`, `${other.thread}:${other.line}`];
    this.found.push(`${slot} ${sites.sort().join(' ')}`);
  }

  private lineOf(action: Instruction): number {
    let line = this.lines.get(action);
    if (!line) this.lines.set(action, (line = this.program.source.position(action.span.start).line));
    return line;
  }

  private alwaysSynchronizes({ isNamed }: CellViews): boolean {
    return isNamed || this.rules.ignoresOrders;
  }

  private viewsOf(cell: Cell): CellViews {
    let views = this.cells.get(cell);
    if (!views) {
      views = { released: [], releasedByReaders: [], accesses: [], isNamed: this.rules.isNamed(cell) };
      this.cells.set(cell, views);
    }
    return views;
  }

  private bitsOf(view: View, word: number): number {
    return word < view.length ? this.state[view[word]] : 0;
  }

  private add(view: View, word: number, bits: number): void {
    if (view.length === 0) this.views.push(view);
    while (view.length <= word) view.push(this.layout.newSlot());
    this.state[view[word]] |= bits;
  }

  private join(into: View, from: View): void {
    for (let word = 0; word < from.length; word++) {
      const bits = this.state[from[word]];
      if (bits !== 0) this.add(into, word, bits);
    }
  }

  private clear(view: View): void {
    for (const slot of view) this.state[slot] = 0;
  }

  private drop(word: number, bits: number): void {
    for (const view of this.views) if (word < view.length) this.state[view[word]] &= ~bits;
  }
}

const isAtomic = ({ order, sets }: Annotation): boolean => order !== 'plain' || sets.includes('X');
const isLocking = ({ sets }: Annotation): boolean => sets.includes('Lock') || sets.includes('ReadLock');

/** The object that an address must lie in, if it is that object's address plus an offset. */
export function objectOf(address: Expression): number | undefined {
  if (address.kind === 'constant') return isAddress(address.value) ? address.value.object : undefined;
  if (address.kind === 'depend') return objectOf(address.operand);
  if (address.kind !== 'binary' || address.operator !== 'add') return undefined;
  return objectOf(address.left) ?? objectOf(address.right);
}
