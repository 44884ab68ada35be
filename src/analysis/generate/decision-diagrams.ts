/** A Boolean function of the choices that make a test from a skeleton. Equal functions are equal numbers. */
export type Formula = number;

export const FALSE: Formula = 0;
export const TRUE: Formula = 1;

/** A choice has at most 2 to this power of options. Its variables are the bits of the option's number. */
const BITS = 6;
const NO_VARIABLE = 1 << 30;
const MOST_NODES = 100_000;
const CACHE_SIZE = 1 << 16;

const enum Operation {
  And,
  Or,
  AndNot,
}

/** One of `size` options. Formulas are smallest when choices that act together have close indices. */
export interface Choice {
  readonly index: number;
  readonly size: number;
}

const bitsOf = (size: number): number => 32 - Math.clz32(size - 1);

const hash = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) >>> 7;

/**
 * Reduced ordered binary decision diagrams. They let a model be evaluated once for a skeleton, for
 * all its millions of tests together. This is the hot path of the searches.
 */
export class Diagrams {
  /** Three numbers for each node: its variable, and its formulas for 0 and for 1. */
  private nodes = new Int32Array(3 << 12);
  /** Open addressing, and at most half full. */
  private unique = new Int32Array(2 << 12);
  /** Three numbers for each entry: the first operand with the operation, the second, and the result. */
  private readonly cache = new Int32Array(3 * CACHE_SIZE);
  private size = 2;

  constructor() {
    this.nodes[0] = this.nodes[3] = NO_VARIABLE;
  }

  /** Call it when no formula is in use. It keeps memory flat, by forgetting them all once there are many. */
  tidy(): void {
    if (this.size < MOST_NODES) return;
    this.size = 2;
    this.unique.fill(0);
    this.cache.fill(0);
  }

  and(a: Formula, b: Formula): Formula {
    if (a === TRUE || a === b) return b;
    if (b === TRUE) return a;
    if (a === FALSE || b === FALSE) return FALSE;
    return a < b ? this.apply(Operation.And, a, b) : this.apply(Operation.And, b, a);
  }

  or(a: Formula, b: Formula): Formula {
    if (a === FALSE || a === b) return b;
    if (b === FALSE) return a;
    if (a === TRUE || b === TRUE) return TRUE;
    return a < b ? this.apply(Operation.Or, a, b) : this.apply(Operation.Or, b, a);
  }

  andNot(a: Formula, b: Formula): Formula {
    if (a === FALSE || b === TRUE || a === b) return FALSE;
    return b === FALSE ? a : this.apply(Operation.AndNot, a, b);
  }

  /** The choice falls on an option that `wanted` accepts. Numbers past the last option stand for option 0. */
  where({ index, size }: Choice, wanted: (option: number) => boolean): Formula {
    const bits = bitsOf(size);
    if (bits > BITS) throw new Error(`a choice has ${size} options`);
    const from = (bit: number, option: number): Formula =>
      bit === bits
        ? Number(wanted(option < size ? option : 0))
        : this.node(index * BITS + bit, from(bit + 1, option), from(bit + 1, option | (1 << bit)));
    return from(0, 0);
  }

  /** What is left of a formula once the choice is made. */
  given(formula: Formula, { index }: Choice, option: number): Formula {
    const first = index * BITS;
    let known: Map<Formula, Formula> | undefined;
    const visit = (at: Formula): Formula => {
      const variable = this.nodes[3 * at];
      if (variable >= first + BITS) return at;
      if (variable >= first) return visit(this.nodes[3 * at + 1 + ((option >> (variable - first)) & 1)]);
      known ??= new Map();
      if (!known.has(at))
        known.set(at, this.node(variable, visit(this.nodes[3 * at + 1]), visit(this.nodes[3 * at + 2])));
      return known.get(at)!;
    };
    return visit(formula);
  }

  private apply(operation: Operation, a: Formula, b: Formula): Formula {
    const { cache, nodes } = this;
    const key = 4 * a + operation;
    const entry = 3 * (hash(key, b, 0) & (CACHE_SIZE - 1));
    if (cache[entry] === key && cache[entry + 1] === b) return cache[entry + 2];
    const variable = Math.min(nodes[3 * a], nodes[3 * b]);
    const splitsA = nodes[3 * a] === variable;
    const splitsB = nodes[3 * b] === variable;
    const low = this.combine(operation, splitsA ? nodes[3 * a + 1] : a, splitsB ? nodes[3 * b + 1] : b);
    const high = this.combine(operation, splitsA ? nodes[3 * a + 2] : a, splitsB ? nodes[3 * b + 2] : b);
    const result = this.node(variable, low, high);
    cache[entry] = key;
    cache[entry + 1] = b;
    cache[entry + 2] = result;
    return result;
  }

  private combine(operation: Operation, a: Formula, b: Formula): Formula {
    return operation === Operation.And
      ? this.and(a, b)
      : operation === Operation.Or
        ? this.or(a, b)
        : this.andNot(a, b);
  }

  private node(variable: number, low: Formula, high: Formula): Formula {
    if (low === high) return low;
    if (3 * this.size === this.nodes.length) this.grow();
    const slot = this.slotOf(variable, low, high);
    if (this.unique[slot] !== 0) return this.unique[slot];
    const made = this.size++;
    this.nodes[3 * made] = variable;
    this.nodes[3 * made + 1] = low;
    this.nodes[3 * made + 2] = high;
    return (this.unique[slot] = made);
  }

  /** Where the node is in `unique`, or where it belongs. */
  private slotOf(variable: number, low: Formula, high: Formula): number {
    const { nodes, unique } = this;
    const mask = unique.length - 1;
    for (let slot = hash(variable, low, high) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * unique[slot];
      if (at === 0 || (nodes[at] === variable && nodes[at + 1] === low && nodes[at + 2] === high))
        return slot;
    }
  }

  private grow(): void {
    const old = this.nodes;
    this.nodes = new Int32Array(2 * old.length);
    this.nodes.set(old);
    this.unique = new Int32Array(2 * this.unique.length);
    for (let made = 2; made < this.size; made++)
      this.unique[this.slotOf(old[3 * made], old[3 * made + 1], old[3 * made + 2])] = made;
  }
}
