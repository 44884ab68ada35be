import { ALL_PAIRS, fenceOrdering, type Annotation } from '../../program/annotation.js';
import { constant, not, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { atomic, update } from '../assembly/atomics.js';
import {
  add,
  field,
  insert,
  literal,
  multiply,
  signed,
  unsigned,
  ZERO,
  type Bits,
} from '../assembly/integers.js';
import { expected, fail, isNumber, numberOf, optionOf } from '../assembly/operand-reader.js';
import type { Name, Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';

/** What an operand stands for. `bits` is its size, where the operand itself says so. */
export type Place = { readonly at: number; readonly bits?: Bits } & (
  | { readonly kind: 'register'; readonly name: RegisterName }
  | { readonly kind: 'memory'; readonly address: Expression; readonly onStack: boolean }
  | { readonly kind: 'immediate'; readonly value: Expression }
);

const SIZES = new Map<string, Bits>([
  ['byte', 8],
  ['word', 16],
  ['dword', 32],
  ['qword', 64],
]);

export const MFENCE: Annotation = fenceOrdering(ALL_PAIRS, 'MFENCE');

export const LOCKED: Annotation = atomic('seq_cst');

/** One x86 instruction while it is lowered, with its operands in Intel's order: the destination first. */
export class X86Instruction {
  readonly places: Place[] = [];
  readonly bits: Bits;

  /** Takes `count` operands. Without a suffix, the first operand that has a size gives it. */
  constructor(
    readonly t: AssemblyThread,
    count: number,
    suffix: Bits | undefined,
    readonly locked: boolean,
  ) {
    for (let i = 0; i < count; i++) this.places.push(this.placeOf(t.operands.next('an operand')));
    if (this.isAtAndT) this.places.reverse();
    this.bits = suffix ?? this.places.find((place) => place.bits)?.bits ?? 32;
    if (this.bits > t.test.memory.word) fail({ at: 0 }, '64-bit operands need an X86_64 test');
    const [first, second] = this.places;
    if (first?.kind === 'memory' && second?.kind === 'memory')
      fail(second, 'only one operand can be in memory');
  }

  get isAtAndT(): boolean {
    return this.t.test.memory.word === 64;
  }

  implicit(key: string, bits = this.bits): Place {
    return { kind: 'register', at: 0, name: { ...this.t.implicit(key), bits } };
  }

  /** Only the low `bits` of the result mean anything. */
  read(place: Place, bits = this.bits): Expression {
    const { t } = this;
    if (place.kind === 'immediate') return place.value;
    if (place.kind === 'memory') return t.load(place.address, { bits });
    const { shift = 0, bits: own } = place.name;
    return shift > 0 || own < bits ? field(t.read(place.name), shift, own, false) : t.read(place.name);
  }

  write(place: Place, value: Expression, bits = this.bits): void {
    const { t } = this;
    if (place.kind === 'immediate') {
      const order = this.isAtAndT
        ? 'X86_64 tests put the destination last'
        : 'X86 tests put the destination first';
      return fail(place, `an immediate cannot be written; ${order}`);
    }
    if (place.kind === 'memory') return t.store(place.address, value, bits);
    const { name } = place;
    const narrowest = name.bits < bits ? name.bits : bits;
    // A write to 8 or 16 bits keeps the others, and a write to 32 clears them.
    if (name.bits < 32) t.write(name, insert(t.read(name), value, name.shift ?? 0, name.bits));
    else
      t.write(
        name,
        narrowest === t.test.memory.word && value.kind === 'register' ? value : unsigned(value, narrowest),
      );
  }

  move(to: Place, from: Place): void {
    if (from.kind === 'memory' && to.kind === 'register' && to.name.bits >= Math.max(32, this.bits)) {
      this.t.loadInto(to.name, from.address, { bits: this.bits });
    } else this.write(to, this.read(from));
  }

  /** Replaces a value, atomically if the instruction is locked. `observe` runs before any register changes. */
  modify<T>(
    place: Place,
    compute: (old: Expression) => Expression,
    observe?: (old: Expression) => T,
  ): T | undefined {
    if (this.locked) {
      const old = update(
        this.t,
        this.lockedAddress(place),
        { bits: this.bits, read: LOCKED, write: LOCKED },
        compute,
      );
      return observe?.(old);
    }
    const old = this.read(place);
    const observed = observe?.(old);
    this.write(place, compute(old));
    return observed;
  }

  /**
   * Compilers write a full fence as `lock or $0` or `lock add $0` on the stack, whose word no other thread
   * sees. Where the test gives the stack pointer no value, this is that fence, and the word counts as 0.
   */
  fenceOnStackOr(onZero: () => void, otherwise: () => void): void {
    const { t } = this;
    const [to, from] = this.places;
    const addsNothing = from.kind === 'immediate' && from.value.kind === 'constant' && from.value.value === 0;
    if (!this.locked || to.kind !== 'memory' || !to.onStack || !addsNothing) return otherwise();
    const fence = (): void => {
      t.fence(MFENCE);
      onZero();
    };
    t.builder.choice(not(t.read(t.implicit('esp'))), false, fence, otherwise);
  }

  lockedAddress(place: Place): Expression {
    return place.kind === 'memory' ? place.address : fail(place, 'LOCK needs a destination in memory');
  }

  private placeOf(operand: Operand): Place {
    const { at } = operand;
    switch (operand.kind) {
      case 'name': {
        const name = this.t.register(operand);
        // A symbolic register has no size of its own.
        return { kind: 'register', at, name, bits: name.name.startsWith('%') ? undefined : name.bits };
      }
      case 'linear':
        if (!isNumber(operand) && !operand.mark) expected('brackets around an address', operand);
        return { kind: 'immediate', at, value: this.sum(operand) };
      case 'bracketed': {
        const [size, ...others] = operand.words.filter((word) => word.key !== 'ptr');
        if (others.length > 0 || operand.parts.length > 1 || operand.writeBack) break;
        return {
          kind: 'memory',
          at,
          address: this.sum(operand.parts[0]),
          onStack: this.isOnStack(operand.parts[0]),
          bits: size && optionOf(size, SIZES, 'a size'),
        };
      }
      case 'based': {
        const [base, index, scale, extra] = operand.baseless ? [undefined, ...operand.parts] : operand.parts;
        if (extra) break;
        const scaled = index
          ? multiply(this.sum(index), scale ? literal(numberOf(scale)) : constant(1))
          : ZERO;
        const offset = add(operand.offset ? this.sum(operand.offset) : ZERO, scaled);
        const onStack =
          !!base && !index && (!operand.offset || isNumber(operand.offset)) && this.isOnStack(base);
        return { kind: 'memory', at, address: add(base ? this.sum(base) : ZERO, offset), onStack };
      }
    }
    return expected('a register, a number or an address', operand);
  }

  private isOnStack(operand: Operand): boolean {
    const names = operand.kind === 'linear' ? operand.terms.map(({ name }) => name) : [operand];
    return names.length === 1 && names[0].kind === 'name' && /^%?[er]sp$/.test(names[0].key);
  }

  private sum(operand: Operand): Expression {
    if (operand.kind === 'name') return this.term(operand);
    if (operand.kind !== 'linear') return expected('a register, a variable or a number', operand);
    return operand.terms.reduce(
      (sum, { name, factor }) =>
        add(sum, factor === 1n ? this.term(name) : multiply(this.term(name), literal(factor))),
      literal(operand.constant),
    );
  }

  private term(name: Name): Expression {
    const register = name.text.startsWith('%') ? this.t.register(name) : this.t.findRegister(name);
    if (!register) return this.t.variable(name);
    return register.bits === 32 ? signed(this.t.read(register), 32) : this.t.read(register);
  }
}
