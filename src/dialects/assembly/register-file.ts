import type { Register } from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';
import { convert, type IntegerType, type Value } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { WordBits } from '../litmus/declared-type.js';
import type { InitialEntry } from '../litmus/head.js';
import type { Memory } from '../litmus/memory.js';
import { PieceError, placed } from '../litmus/piece.js';
import type { Bits } from './integers.js';
import { trueCause, type Unmodelled } from './unmodelled.js';

/** One way to name a register, or a part of one. */
export interface RegisterName {
  /** The whole register, as final states show it. */
  readonly name: string;
  /** Names of one register have one index. States list registers by it. */
  readonly index: number;
  readonly bits: Bits;
  /** It reads as 0, and drops what is written to it. */
  readonly zero?: boolean;
  /** The lowest bit of the part, where that is not 0. */
  readonly shift?: number;
}

/** An architecture's registers, by their lower-case names. */
export interface RegisterSet {
  readonly architecture: string;
  readonly word: WordBits;
  readonly registers: ReadonlyMap<string, RegisterName>;
  readonly unmodelled: readonly Unmodelled[];
}

/** Symbolic registers come after those of any architecture. */
const FIRST_SYMBOLIC = 1000;

interface Declaration {
  value?: Value;
  type?: IntegerType;
}

/** The registers that a test can name, and what its initial state says of them. */
export class RegisterNames {
  private readonly symbolic = new Map<string, RegisterName>();
  /** For each thread, by index. */
  readonly declared: Map<number, Declaration>[] = [];

  constructor(
    private readonly source: Source,
    private readonly isa: RegisterSet,
    private readonly memory: Memory,
    threads: number,
  ) {
    for (let thread = 0; thread < threads; thread++) this.declared.push(new Map());
  }

  /** `%name` is a symbolic register, unless the architecture has such a name. */
  find(text: string, key: string, declaring = false): RegisterName | undefined {
    const { registers, word } = this.isa;
    const known = registers.get(key) ?? this.symbolic.get(text);
    if (known) return known;
    // AArch64 gives one a width: `W%name`.
    if (/^[wx]%/.test(key))
      return { ...(this.find(text.slice(1), '') as RegisterName), bits: key[0] === 'w' ? 32 : word };
    if (!text.startsWith('%')) return undefined;
    // Where real registers begin with `%` too, a near miss that the initial state does not name is a slip.
    if (!declaring && registers.has('%rax') && didYouMean(text, registers.keys())) return undefined;
    const name = { name: text, index: FIRST_SYMBOLIC + this.symbolic.size, bits: word };
    this.symbolic.set(text, name);
    return name;
  }

  unknown(text: string, at: number): PieceError {
    const { registers, architecture } = this.isa;
    const inItsCase = [...registers.keys()].map((name) =>
      /^%?[A-Z]/.test(text) ? name.toUpperCase() : name,
    );
    return new PieceError(
      at,
      'invalid',
      `${architecture} has no register '${text}'${didYouMean(text, inItsCase)}`,
    );
  }

  /** For a name outside the code. */
  at(text: string, start: number, declaring = false): RegisterName {
    const name = this.find(text, text.toLowerCase(), declaring);
    if (name) return name;
    throw placed(trueCause(this.unknown(text, 0), ` ${text}`, this.isa.unmodelled), this.source, start);
  }

  /** An entry with no thread is for all of them. */
  declare({ place, type, value, span }: InitialEntry): void {
    if (place.kind !== 'register') return;
    const { memory, declared, source } = this;
    const { index, name, bits } = this.at(place.name, span.start, true);
    if ((place.thread ?? 0) >= declared.length) {
      throw errorAt(source, span.start, 'invalid', `there is no thread ${place.thread}`);
    }
    const given = value && convert(memory.value(value, span), { bits, signed: memory.word === 32 });
    for (const registers of place.thread === undefined ? declared : [declared[place.thread]]) {
      const declaration = registers.get(index) ?? {};
      if (given !== undefined && declaration.value !== undefined) {
        throw errorAt(source, span.start, 'invalid', `'${name}' is given an initial value twice`);
      }
      declaration.value ??= given;
      if (type.name !== '' || type.pointer) declaration.type = memory.integerType(type);
      registers.set(index, declaration);
    }
  }
}

/** Gives each register and flag of one thread a register of the program, on first use. */
export class RegisterFile {
  readonly names = new Map<Register, string>();
  private readonly allocated = new Map<number | string, Register>();

  constructor(
    private readonly builder: ThreadBuilder,
    private readonly declared: ReadonlyMap<number, Declaration>,
  ) {}

  of({ name, index, zero }: RegisterName): Register {
    return (
      this.allocated.get(index) ?? this.allocate(index, name, zero ? 0 : this.declared.get(index)?.value)
    );
  }

  ofFlag(flag: string): Register {
    return this.allocated.get(flag) ?? this.allocate(flag, `flag ${flag}`, 0);
  }

  private allocate(key: number | string, name: string, initial: Value | undefined): Register {
    const register = this.builder.newRegister(initial);
    this.allocated.set(key, register);
    this.names.set(register, name);
    return register;
  }
}
