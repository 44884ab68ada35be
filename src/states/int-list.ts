/** A growing list of 32-bit integers, outside the JavaScript heap. */
export class IntList {
  length = 0;
  private items = new Int32Array(256);

  get bytes(): number {
    return this.items.byteLength;
  }

  at(index: number): number {
    return this.items[index];
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const old = this.items;
      this.items = new Int32Array(2 * old.length);
      this.items.set(old);
    }
    this.items[this.length++] = item;
  }
}
