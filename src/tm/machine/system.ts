import type { TmPart } from '../results.js';

/**
 * What one small step achieved. The machine repeats a call until it is `done` or `aborted`.
 * `decided` is `again` for a commit that can no longer fail. A `blocked` step changes nothing.
 */
export type Progress = 'done' | 'again' | 'decided' | 'blocked' | 'aborted';

/** `hardware` is a transaction that `xbegin` starts. */
export type TransactionKind = 'atomic' | 'irrevocable' | 'hardware';

/**
 * A TM system. It sees only outermost transactions, and each call makes one small step. All of its
 * state lies in the world's slots. An access is `tracked` if it is part of an attempt that may abort.
 */
export interface System {
  begin(thread: number, kind: TransactionKind): Progress;
  /** Leaves the value in `World.value`. After an `exclusive` read, a write to the cell is done at once. */
  read(thread: number, cell: number, tracked: boolean, exclusive: boolean): Progress;
  /** An `atomic` write is the second half of an instruction that began with an exclusive read. */
  write(thread: number, cell: number, value: number, tracked: boolean, atomic?: boolean): Progress;
  commit(thread: number): Progress;
  /** First called within the step that aborts the attempt. */
  rollback(thread: number): Progress;
  /** Maps states that behave alike to one. */
  normalise?(): void;
  /** Locks, versions, logs and cached lines, for traces. */
  describe?(): TmPart[];
  readonly speculation?: Speculation;
}

/** What a system adds if it runs `xbegin`. */
export interface Speculation {
  /** Outside atomic blocks, only marked accesses are tracked. */
  readonly explicit?: boolean;
  /** What the capacity counts, where that is not lines. */
  readonly capacityUnit?: string;
  /** A reference stands for every system, so `xtest` in an atomic block gives either answer. */
  readonly reference?: boolean;
  /** The attempt may abort for no reason. */
  active(thread: number): boolean;
  /** An atomic block starts inside a hardware transaction. */
  nest?(thread: number): Progress;
  /** The value that a read would get, where that is not memory's. */
  peek?(cell: number): number;
}
