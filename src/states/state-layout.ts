import { isAddress, type Value } from '../program/value.js';

/** The search over states cannot go on. Its message says why, as a clause. */
export class Abandoned extends Error {}

/** Each step copies and hashes a whole state, so a wider one would be too slow to be of use. */
export const MOST_SLOTS = 4096;

const BYTES_A_VALUE = 64;

/**
 * A state is a vector of 32-bit slots. Slots are handed out as the search first needs them, and are 0
 * in every earlier state. A slot holds a value by its number in a table.
 */
export class StateLayout {
  width = 0;
  /** An estimate of the memory in the tables that the slots refer to. */
  bytes = 0;
  private readonly values: Value[] = [0];
  private readonly numbers = new Map<Value | string, number>([[0, 0]]);

  newSlot(): number {
    if (this.width === MOST_SLOTS) throw new Abandoned(`one state needs more than ${MOST_SLOTS} words`);
    return this.width++;
  }

  /** Equal values have the same number, and 0 has the number 0. */
  numberOf(value: Value): number {
    const key = isAddress(value) ? `${value.object}+${value.offset}` : value;
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.values.push(value) - 1));
      this.bytes += BYTES_A_VALUE;
    }
    return number;
  }

  valueOf(number: number): Value {
    return this.values[number];
  }
}
