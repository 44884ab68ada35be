/** Repeatable random numbers: a Weyl sequence, mixed by the finaliser of MurmurHash3. */
export class Random {
  private counter: number;

  constructor(seed: number) {
    this.counter = mix(seed ^ mix(seed / 2 ** 32));
  }

  /** A whole number from 0 up to, but not including, the bound. */
  below(bound: number): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return Math.floor(((mix(this.counter) >>> 0) / 2 ** 32) * bound);
  }
}

function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
