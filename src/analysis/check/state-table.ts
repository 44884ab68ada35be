import { dependsOnAny, resolve, type Datum } from '../../engine/threads/datum.js';
import type { Execution } from '../../engine/execution.js';
import { registersOf } from '../../program/expression.js';
import type { Observable, Program } from '../../program/program.js';
import { stateValue, UNCONSTRAINED, wideValue, type State, type StateValue } from '../../program/state.js';
import { convert, MEANINGLESS } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';

/** The values of a final state in the order of the observables, with arrays spread out. */
export interface Row {
  readonly values: readonly StateValue[];
  /** The proposition holds in it. */
  matches: boolean;
}

/** One value of a row. `index` is that of the cell in a whole array. */
interface Column {
  readonly observable: Observable;
  readonly index: number;
}

/** The distinct final states of one program. Meeting a state again allocates nothing. */
export class StateTable {
  readonly rows: Row[] = [];
  private readonly columns: readonly Column[];
  private readonly byHash = new Map<number, Row[]>();
  private readonly scratch: StateValue[] = [];
  /** Every value that the proposition names is listed, so a state decides it. */
  readonly decidesProposition: boolean;

  constructor(private readonly program: Program) {
    const { observables, objects, condition } = program;
    this.columns = observables.flatMap<Column>((observable) => {
      if (!observable.listed) return [];
      return observable.kind === 'array'
        ? objects[observable.object].initial.map((_, index) => ({ observable, index }))
        : { observable, index: 0 };
    });
    this.decidesProposition =
      !condition || registersOf(condition.proposition).every((i) => observables[i].listed);
  }

  /** The row of a complete execution's final state. */
  rowOf(execution: Execution): Row {
    const { columns, scratch } = this;
    for (let i = 0; i < columns.length; i++) scratch[i] = this.valueOf(columns[i], execution);
    return this.intern(scratch);
  }

  /** Forgets every other row. */
  keepOnly(rows: readonly Row[]): void {
    this.rows.length = 0;
    this.byHash.clear();
    for (const { values, matches } of rows) this.intern(values).matches = matches;
  }

  private intern(values: readonly StateValue[]): Row {
    let hash = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      hash =
        (Math.imul(hash, 0x01000193) +
          (typeof value === 'number' ? value : value.charCodeAt(value.length - 1))) &
        0x3fffffff;
    }
    const alike = this.byHash.get(hash);
    for (const row of alike ?? []) if (compareValues(row.values, values) === 0) return row;
    const row = { values: values.slice(), matches: false };
    if (alike) alike.push(row);
    else this.byHash.set(hash, [row]);
    this.rows.push(row);
    return row;
  }

  /** The rows of several searches, each once. */
  sorted(lists: readonly (readonly Row[])[]): Row[] {
    if (lists.length > 1)
      for (const { values, matches } of lists.flat()) this.intern(values).matches ||= matches;
    return [...(lists.length > 1 ? this.rows : lists[0])].sort((a, b) => compareValues(a.values, b.values));
  }

  statesOf(rows: readonly Row[]): State[] {
    const { columns } = this;
    // Copying a blank is fast, and makes a name like `__proto__` an ordinary key.
    const blank: State = Object.fromEntries(columns.map(({ observable }) => [observable.name, 0]));
    return rows.map(({ values }) => {
      const state = { ...blank };
      for (let i = 0; i < columns.length; i++) {
        const { observable, index } = columns[i];
        if (observable.kind !== 'array') state[observable.name] = values[i];
        else if (this.program.objects[observable.object].wide) {
          if (index === 1) state[observable.name] = wideValue(values[i - 1], values[i]);
        } else if (index === 0) state[observable.name] = [values[i]];
        else (state[observable.name] as StateValue[]).push(values[i]);
      }
      return state;
    });
  }

  private valueOf({ observable, index }: Column, { finalValues, unconstrained }: Execution): StateValue {
    const datum = (
      observable.kind === 'array'
        ? finalValues.cell(observable.object, index)
        : finalValues.datumOf(observable)
    ) as Datum;
    if (unconstrained.length > 0 && dependsOnAny(datum, unconstrained)) return UNCONSTRAINED;
    const value = resolve(datum);
    if (value === undefined || value === MEANINGLESS) {
      const { source, condition } = this.program;
      throw errorAt(
        source,
        condition?.span.start ?? 0,
        'unsupported',
        `the final value of '${observable.name}' depends on the numeric value of an address`,
      );
    }
    return stateValue(this.program, convert(value, observable.type), observable.type);
  }
}

/** The final state of one complete execution. */
export function finalState(execution: Execution): State {
  const table = new StateTable(execution.graph.program);
  return table.statesOf([table.rowOf(execution)])[0];
}

/** Numbers come before texts. */
export function compareValues(a: readonly StateValue[], b: readonly StateValue[]): number {
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    const y = b[i];
    if (x === y) continue;
    if (typeof x !== typeof y) return typeof x === 'number' ? -1 : 1;
    return x < y ? -1 : 1;
  }
  return 0;
}
