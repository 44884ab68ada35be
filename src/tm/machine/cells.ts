import type { Program } from '../../program/program.js';
import { cellName } from '../../program/state.js';
import { isAddress, type Value } from '../../program/value.js';

/** Numbers a program's cells in the order of declaration, and groups them into lines. */
export class Cells {
  /** The global lock follows the program's cells, on a line of its own. */
  readonly lock: number;
  readonly lockLine: number;
  /** Both counts include the global lock. */
  readonly count: number;
  readonly lines: number;
  readonly initial: readonly number[];
  private readonly firsts: number[] = [];
  private readonly names: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly lineSize: number,
  ) {
    program.objects.forEach(({ initial }, object) => {
      this.firsts.push(this.names.length);
      initial.forEach((_, index) => this.names.push(cellName(program, object, index)));
    });
    this.lock = this.names.length;
    this.lockLine = Math.ceil(this.lock / lineSize);
    this.count = this.names.push('the global lock');
    this.lines = this.lockLine + 1;
    this.initial = [...program.objects.flatMap(({ initial }) => initial.map(Number)), 0];
  }

  of(object: number, index: number): number {
    return this.firsts[object] + index;
  }

  /** -1 if the value is the address of no cell. */
  at(address: Value): number {
    if (!isAddress(address)) return -1;
    const { cellSize, initial } = this.program.objects[address.object];
    const index = address.offset / cellSize;
    return Number.isInteger(index) && index >= 0 && index < initial.length
      ? this.of(address.object, index)
      : -1;
  }

  lineOf(cell: number): number {
    return cell === this.lock ? this.lockLine : (cell / this.lineSize) | 0;
  }

  firstOf(line: number): number {
    return line === this.lockLine ? this.lock : line * this.lineSize;
  }

  /** One past the line's last cell. */
  endOf(line: number): number {
    return line === this.lockLine ? this.count : Math.min((line + 1) * this.lineSize, this.lock);
  }

  onLine(line: number): number[] {
    const cells: number[] = [];
    for (let cell = this.firstOf(line); cell < this.endOf(line); cell++) cells.push(cell);
    return cells;
  }

  name(cell: number): string {
    return this.names[cell];
  }

  lineName(line: number): string {
    const [first, last] = [this.firstOf(line), this.endOf(line) - 1];
    return first === last ? this.names[first] : `${this.names[first]}..${this.names[last]}`;
  }
}
