import type { Program } from '../program/program.js';
import { fitsIn } from '../program/sizes.js';
import { isAddress, type Value } from '../program/value.js';
import { Abandoned, type StateLayout } from './state-layout.js';

/** A location that the search has touched. */
export interface Cell {
  readonly object: number;
  readonly index: number;
  readonly size: number;
  /** It holds the number of the cell's value, xor that of its initial value, so that it starts at 0. */
  readonly slot: number;
  readonly initial: number;
}

export const readCell = (state: Int32Array, { slot, initial }: Cell): number => state[slot] ^ initial;

export function writeCell(state: Int32Array, { slot, initial }: Cell, number: number): void {
  state[slot] = number ^ initial;
}

/** The memory of a program. A cell gets its slot when it is first accessed. */
export class Cells {
  readonly touched: Cell[] = [];
  private readonly byObject: Cell[][];

  constructor(
    private readonly program: Program,
    private readonly layout: StateLayout,
  ) {
    this.byObject = program.objects.map(() => []);
  }

  /** An access that is not to one whole cell is the enumerator's to run, or to refuse. */
  at(address: Value, size: number): Cell {
    if (!isAddress(address)) throw new Abandoned('an access is at no address');
    const { object, offset } = address;
    const { cellSize, initial } = this.program.objects[object];
    const index = offset / cellSize;
    let cell = this.byObject[object][index];
    if (
      !cell &&
      index in initial &&
      (size === cellSize || (size < cellSize && fitsIn(initial[index], size)))
    ) {
      cell = {
        object,
        index,
        size,
        slot: this.layout.newSlot(),
        initial: this.layout.numberOf(initial[index]),
      };
      this.touched.push((this.byObject[object][index] = cell));
    }
    if (cell?.size !== size) throw new Abandoned('an access is not to one whole cell');
    return cell;
  }

  valueIn(state: Int32Array, object: number, index: number): Value {
    const cell = this.byObject[object][index];
    return cell ? this.layout.valueOf(readCell(state, cell)) : this.program.objects[object].initial[index];
  }
}
