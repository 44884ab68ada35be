import type { SlotArray, Slots } from './slots.js';

/** A map from cells or lines to values, kept in the state, in the order of first insertion. */
export class Log {
  private readonly length: SlotArray;
  private readonly keys: SlotArray;
  private readonly values: SlotArray;

  constructor(slots: Slots, room: number) {
    this.length = slots.array(1);
    this.keys = slots.array(room);
    this.values = slots.array(room);
  }

  get size(): number {
    return this.length.get();
  }

  key(index: number): number {
    return this.keys.get(index);
  }

  value(index: number): number {
    return this.values.get(index);
  }

  /** -1 if the key is absent. */
  find(key: number): number {
    let index = this.size - 1;
    while (index >= 0 && this.keys.get(index) !== key) index--;
    return index;
  }

  set(key: number, value: number): void {
    let index = this.find(key);
    if (index < 0) {
      index = this.size;
      if (index === this.keys.length) throw new Error('a log outgrew the room that was found for it');
      this.length.set(0, index + 1);
      this.keys.set(index, key);
    }
    this.values.set(index, value);
  }

  remove(index: number): void {
    const last = this.size - 1;
    for (let at = index; at <= last; at++) {
      this.keys.set(at, at < last ? this.keys.get(at + 1) : 0);
      this.values.set(at, at < last ? this.values.get(at + 1) : 0);
    }
    this.length.set(0, last);
  }

  clear(): void {
    while (this.size > 0) this.remove(this.size - 1);
  }

  describe(entry: (key: number, value: number) => string): string {
    return Array.from({ length: this.size }, (_, index) => entry(this.key(index), this.value(index))).join(
      ', ',
    );
  }
}
