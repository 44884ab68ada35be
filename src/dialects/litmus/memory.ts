import type { MemoryObject } from '../../program/program.js';
import {
  address,
  convert,
  INT32,
  integer,
  type Address,
  type IntegerType,
  type Value,
} from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { halfOfWide, halvesOf, integerType, type DeclaredType, type WordBits } from './declared-type.js';
import type { InitialEntry } from './head.js';
import type { Literal } from './place.js';

interface Variable extends MemoryObject {
  kind: MemoryObject['kind'];
  cellSize: number;
  initial: Value[];
  wide?: boolean;
  type: IntegerType;
}

/** The variables of a test: those of its initial state, and those that its code goes on to name. */
export class Memory {
  private readonly variables: Variable[] = [];
  private readonly indices = new Map<string, number>();

  /** Entries for registers are left to the dialect. A type that is no integer counts as `int`. */
  constructor(
    private readonly source: Source,
    readonly word: WordBits,
    entries: readonly InitialEntry[],
    /** The dialect has instructions that access 128-bit variables. */
    hasWide = false,
  ) {
    for (const { type, place, span } of entries) {
      if (!type.name.includes('128') || (hasWide && type.pointer)) continue;
      if (hasWide && halfOfWide(type) && place.kind === 'memory' && place.index === undefined) continue;
      const where = hasWide ? ', except for a single variable' : '';
      throw errorAt(source, span.start, 'unsupported', `the type '${type.name}' is not modelled${where}`);
    }
    const own = entries.filter(({ place }) => place.kind === 'memory');
    // Sizes come first, since a value may be the address of a cell declared later.
    for (const entry of own) this.declare(entry);
    const given = new Set<string>();
    for (const { place, value, span } of own) {
      if (!value) continue;
      if (given.has(place.name)) this.fail(span, `'${place.name}' is given an initial value twice`);
      given.add(place.name);
      this.initialise(this.variables[this.object(place.name, span)], value, span);
    }
  }

  get objects(): readonly MemoryObject[] {
    return this.variables;
  }

  find(name: string): number | undefined {
    return this.indices.get(name);
  }

  /** The object of this name. One that is new is an `int` that starts at 0. */
  object(name: string, span: Span): number {
    return (
      this.find(name) ?? this.add({ name, kind: 'variable', cellSize: 4, initial: [0], span, type: INT32 })
    );
  }

  /** The object that stands for a label's address. */
  label(thread: number, label: string, span: Span): number {
    const name = `P${thread}:${label}`;
    return this.find(name) ?? this.add({ name, kind: 'label', cellSize: 4, initial: [], span, type: INT32 });
  }

  /** The cells whose initial values have bits set above the lowest `bits`. */
  cellsWiderThan(bits: IntegerType['bits']): Address[] {
    const cells: Address[] = [];
    this.variables.forEach(({ cellSize, initial }, object) => {
      for (let index = 0; 8 * cellSize > bits && index < initial.length; index++) {
        if (convert(initial[index], { bits, signed: false }) !== initial[index])
          cells.push(address(object, index * cellSize));
      }
    });
    return cells;
  }

  typeOf(object: number): IntegerType {
    return this.variables[object].type;
  }

  integerType(type: DeclaredType): IntegerType {
    return integerType(type, this.word) ?? INT32;
  }

  /** A number, or the address of a variable, a cell or a label. */
  value(literal: Literal, span: Span): Value {
    switch (literal.kind) {
      case 'integer':
        return integer(literal.value);
      case 'address': {
        const object = this.object(literal.name, span);
        return address(object, (literal.index ?? 0) * this.variables[object].cellSize);
      }
      case 'register':
        if (literal.thread !== undefined) return address(this.label(literal.thread, literal.name, span));
    }
    return this.fail(span, 'expected a number or an address as the value');
  }

  /** What the two cells of a 128-bit variable hold when it has this value. */
  halves(literal: Literal, span: Span): Literal[] {
    if (literal.kind !== 'integer') this.fail(span, 'the value of a 128-bit variable is a number');
    return halvesOf(literal.value).map((value) => ({ kind: 'integer', value }));
  }

  private add(variable: Variable): number {
    this.indices.set(variable.name, this.variables.length);
    return this.variables.push(variable) - 1;
  }

  private declare({ type, place, value, span }: InitialEntry): void {
    const variable = this.variables[this.object(place.name, span)];
    const half = halfOfWide(type);
    if (half) return void Object.assign(variable, { wide: true, type: half, cellSize: 8, initial: [0, 0] });
    const typed = type.name !== '' || type.pointer;
    if (typed) variable.type = this.integerType(type);
    if (typed) variable.cellSize = variable.type.bits / 8;
    else if (value?.kind === 'address' && variable.kind === 'variable') variable.cellSize = this.word / 8;
    if (place.kind !== 'memory' || place.index === undefined) return;
    if (!typed) this.fail(span, `an array is declared whole, as in 'int ${place.name}[2] = {1, 2}'`);
    if (place.index < 1) this.fail(span, 'an array has at least one cell');
    if (place.index > LIMITS.arrayLength) {
      throw errorAt(this.source, span.start, 'limit', `an array has at most ${LIMITS.arrayLength} cells`);
    }
    variable.kind = 'array';
    variable.initial = new Array<Value>(place.index).fill(0);
  }

  private initialise(variable: Variable, value: Literal, span: Span): void {
    const { name, kind, initial, type } = variable;
    if ((kind === 'array') !== (value.kind === 'array')) {
      this.fail(
        span,
        kind === 'array'
          ? `'${name}' is an array, so its value is a list in braces`
          : `'${name}' is not an array`,
      );
    }
    const cells = value.kind === 'array' ? value.cells : variable.wide ? this.halves(value, span) : [value];
    if (cells.length !== initial.length) {
      this.fail(
        span,
        `'${name}' has length ${initial.length}, but its list of values has length ${cells.length}`,
      );
    }
    variable.initial = cells.map((cell) => convert(this.value(cell, span), type));
  }

  private fail(span: Span, message: string): never {
    throw errorAt(this.source, span.start, 'invalid', message);
  }
}
