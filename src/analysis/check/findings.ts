import { dependsOnAny } from '../../engine/threads/datum.js';
import type { Execution } from '../../engine/execution.js';
import { registersOf } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import { hasTimeToList, SAMPLE_SIZE, sampleOf } from './listing.js';
import { StateTable, type Row } from './state-table.js';

/** What a search, or a part of one, has found. Plain data, so that it can pass between workers. */
export interface Findings {
  readonly rows: readonly Row[];
  /** There was no time to list every row, so these are only some. */
  readonly isSample: boolean;
  readonly positive: number;
  readonly negative: number;
  readonly flags: readonly string[];
  readonly undefinedBy: readonly string[];
  readonly notes: readonly string[];
  readonly incomplete: readonly string[];
}

const THIN_AIR = 'the condition depends on a value out of thin air, and only some values were tried for it';

/** Counts executions and gathers their final states. */
export class FindingsCollector {
  private readonly table: StateTable;
  private positive = 0;
  private negative = 0;
  private readonly flags = new Set<string>();
  private readonly undefinedBy = new Set<string>();
  private readonly notes = new Set<string>();
  /** The truth values that the proposition has had on the present graph, as bits. */
  private truths = 0;
  /** Graphs whose unconstrained values bear on the proposition, and have not yet made it both true and false. */
  private undecided = 0;
  private isSample = false;
  /** The number of rows at which to ask again whether there is time to list them. */
  private nextLook = 2 * SAMPLE_SIZE;

  constructor(
    private readonly program: Program,
    private readonly stopAtFirst: boolean,
    private readonly deadline?: number,
  ) {
    this.table = new StateTable(program);
  }

  visit(execution: Execution): boolean {
    const { ending, remarks, repeated, unconstrained } = execution;
    if (ending !== 'complete') this.note(execution);
    // A race on the way to a deadlock or a cut is a race all the same.
    for (const { role, name } of remarks) {
      if (role !== 'flag') this.undefinedBy.add(name);
      else if (ending === 'complete') this.flags.add(name);
    }
    if (ending !== 'complete') return false;
    const row = this.table.rowOf(execution);
    const holds =
      (row.matches && this.table.decidesProposition && unconstrained.length === 0) || this.holds(execution);
    row.matches ||= holds;
    if (this.table.rows.length >= this.nextLook) this.dropUnlistableRows();
    const before = repeated ? this.truths : 0;
    this.truths = before | (holds ? 1 : 2);
    if (this.truths === before) return false;
    if (holds) this.positive++;
    else this.negative++;
    if (unconstrained.length > 0 && this.isUnconstrained(execution)) this.undecided += before === 0 ? 1 : -1;
    return this.stopAtFirst;
  }

  findings(incomplete: readonly string[]): Findings {
    const { positive, negative } = this;
    const open = this.undecided > 0 && !this.stopAtFirst && (positive === 0 || negative === 0);
    return {
      rows: this.table.rows,
      isSample: this.isSample,
      positive,
      negative,
      flags: [...this.flags],
      undefinedBy: [...this.undefinedBy],
      notes: [...this.notes],
      incomplete: open ? [...incomplete, THIN_AIR] : incomplete,
    };
  }

  /** Rows that can no longer be listed would only fill the heap. The search goes on, for the verdict. */
  private dropUnlistableRows(): void {
    const { rows } = this.table;
    this.isSample ||= !hasTimeToList(rows.length, rows[0], this.deadline);
    if (this.isSample) this.table.keepOnly(sampleOf(rows));
    this.nextLook = rows.length + SAMPLE_SIZE;
  }

  private holds({ finalValues }: Execution): boolean {
    const { condition, source } = this.program;
    if (!condition) return true;
    const value = finalValues.evaluate(condition.proposition);
    if (value !== undefined && value !== MEANINGLESS) return value !== 0;
    throw errorAt(
      source,
      condition.span.start,
      'unsupported',
      'this depends on the numeric value of an address',
    );
  }

  private isUnconstrained({ finalValues, unconstrained }: Execution): boolean {
    const { condition, observables } = this.program;
    const named = condition ? registersOf(condition.proposition) : [];
    return named.some((index) => dependsOnAny(finalValues.datumOf(observables[index]) ?? 0, unconstrained));
  }

  private note({ ending, failure, threads }: Execution): void {
    const line = (offset: number): number => this.program.source.position(offset).line;
    if (failure) {
      const { message, span } = failure.assertion;
      this.notes.add(
        `in some executions thread ${failure.thread} stops at line ${line(span.start)}: ${message}`,
      );
    }
    if (ending !== 'deadlock') return;
    for (const { thread, halt } of threads) {
      if (halt.kind === 'waiting')
        this.notes.add(`in some executions thread ${thread} waits for ever at line ${line(halt.span.start)}`);
    }
  }
}
