/** The whole state of a simulation, as one vector of integers, so that it is cheap to copy and compare. */
export class Slots {
  values: Int32Array = new Int32Array(0);
  size = 0;

  /** Claims `length` slots, which start at 0. */
  array(length: number): SlotArray {
    this.size += length;
    return new SlotArray(this, this.size - length, length);
  }
}

export class SlotArray {
  constructor(
    private readonly slots: Slots,
    private readonly start: number,
    readonly length: number,
  ) {}

  get(index = 0): number {
    return this.slots.values[this.start + index];
  }

  set(index: number, value: number): void {
    this.slots.values[this.start + index] = value;
  }

  /** Sets the slots from `from` on to 0. */
  clear(from = 0): void {
    const { values } = this.slots;
    for (let index = this.start + from; index < this.start + this.length; index++) values[index] = 0;
  }

  /** -1 if no slot holds the value. */
  indexOf(value: number): number {
    for (let index = 0; index < this.length; index++) if (this.get(index) === value) return index;
    return -1;
  }
}
