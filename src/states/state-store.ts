import { IntList } from './int-list.js';

const MOST_BYTES = 2 ** 30;

/** A nibble with this value is followed by the whole number. */
const ESCAPE = 15;
/** A byte of two nibbles, and two escaped numbers. */
const MOST_BYTES_A_SLOT = 11;

/**
 * A set of states, numbered in order of arrival. Only the slots that differ from a base state are
 * kept, most in one byte: a nibble for the slots skipped, and one for the value.
 */
export class StateStore {
  private packed = new Uint8Array(4096);
  /** Where each state starts, and where the next will. */
  private readonly offsets = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing: one more than a state's number. */
  private table = new Int32Array(1024);
  /** Of the state that was last packed: its end, its hash, and the free entry of the table that it would get. */
  private cursor = 0;
  private hash = 0;
  private vacancy = 0;

  constructor(private base: Int32Array) {
    this.offsets.push(0);
  }

  get size(): number {
    return this.hashes.length;
  }

  /** The memory that it has taken. */
  get bytes(): number {
    return this.packed.byteLength + this.table.byteLength + this.offsets.bytes + this.hashes.bytes;
  }

  /** Gives states more slots, which are 0 in all the states so far. */
  widen(length: number): void {
    if (length <= this.base.length) return;
    const old = this.base;
    this.base = new Int32Array(length);
    this.base.set(old);
  }

  get full(): boolean {
    return this.offsets.at(this.size) > MOST_BYTES;
  }

  /** -1 if it is absent. */
  find(state: Int32Array): number {
    this.pack(state);
    const { table, hash } = this;
    for (let at = hash & (table.length - 1); ; at = (at + 1) & (table.length - 1)) {
      const id = table[at] - 1;
      this.vacancy = at;
      if (id < 0 || (this.hashes.at(id) === hash && this.isPacked(id))) return id;
    }
  }

  add(state: Int32Array): number {
    const known = this.find(state);
    if (known >= 0) return known;
    this.offsets.push(this.cursor);
    this.hashes.push(this.hash);
    this.table[this.vacancy] = this.size;
    if (2 * this.size > this.table.length) this.growTable();
    return this.size - 1;
  }

  load(id: number, into: Int32Array): void {
    into.set(this.base);
    const end = this.offsets.at(id + 1);
    this.cursor = this.offsets.at(id);
    for (let slot = 0; this.cursor < end; slot++) {
      const byte = this.packed[this.cursor++];
      slot += byte >> 4 === ESCAPE ? this.readNumber() : byte >> 4;
      into[slot] ^= (byte & 15) === ESCAPE ? this.readNumber() : byte & 15;
    }
  }

  /** Writes the state after the last one, where it stays if it turns out to be new. */
  private pack(state: Int32Array): void {
    const { base } = this;
    this.cursor = this.offsets.at(this.size);
    this.reserve(this.cursor + MOST_BYTES_A_SLOT * base.length);
    let hash = 0;
    for (let slot = 0, next = 0; slot < base.length; slot++) {
      const change = (state[slot] ^ base[slot]) >>> 0;
      if (change === 0) continue;
      const skipped = slot - next;
      next = slot + 1;
      this.packed[this.cursor++] = (Math.min(skipped, ESCAPE) << 4) | Math.min(change, ESCAPE);
      if (skipped >= ESCAPE) this.writeNumber(skipped);
      if (change >= ESCAPE) this.writeNumber(change);
      hash = Math.imul(hash ^ change ^ (slot << 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = hash;
  }

  private isPacked(id: number): boolean {
    const { packed, offsets } = this;
    const last = offsets.at(this.size);
    const start = offsets.at(id);
    const length = offsets.at(id + 1) - start;
    if (length !== this.cursor - last) return false;
    for (let index = 0; index < length; index++)
      if (packed[start + index] !== packed[last + index]) return false;
    return true;
  }

  private writeNumber(number: number): void {
    for (; number >= 128; number >>>= 7) this.packed[this.cursor++] = number | 128;
    this.packed[this.cursor++] = number;
  }

  private readNumber(): number {
    for (let number = 0, shift = 0; ; shift += 7) {
      const byte = this.packed[this.cursor++];
      number |= (byte & 127) << shift;
      if (byte < 128) return number;
    }
  }

  private reserve(length: number): void {
    if (length <= this.packed.length) return;
    const old = this.packed;
    this.packed = new Uint8Array(Math.ceil(1.5 * length));
    this.packed.set(old);
  }

  private growTable(): void {
    const table = (this.table = new Int32Array(2 * this.table.length));
    for (let id = 0; id < this.size; id++) {
      let at = this.hashes.at(id) & (table.length - 1);
      while (table[at] !== 0) at = (at + 1) & (table.length - 1);
      table[at] = id + 1;
    }
  }
}
