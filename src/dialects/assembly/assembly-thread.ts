import { PLAIN, type Annotation } from '../../program/annotation.js';
import {
  binary,
  constant,
  converted,
  dependingOn,
  register,
  weakened,
  type Expression,
  type Register,
} from '../../program/expression.js';
import type { Load } from '../../program/instruction.js';
import type { MixedSizes } from '../../program/program.js';
import { NO_MIXED_SIZES } from '../../program/sizes.js';
import { ThreadBuilder } from '../../program/thread-builder.js';
import { address } from '../../program/value.js';
import type { InputErrorKind } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';
import type { Memory } from '../litmus/memory.js';
import { ZERO, type Bits } from './integers.js';
import { Jumps, type JumpFindings } from './jumps.js';
import { expected, OperandReader } from './operand-reader.js';
import type { Name, Operand } from './operand.js';
import { RegisterFile, type RegisterName, type RegisterNames, type RegisterSet } from './register-file.js';
import type { Column, Step } from './statement.js';

/** What the threads of a test share. */
export interface AssemblyTest {
  readonly source: Source;
  readonly isa: RegisterSet;
  readonly memory: Memory;
  readonly names: RegisterNames;
  readonly columns: readonly Column[];
  readonly mixedSizes?: MixedSizes;
}

/** What one lowering of a thread learns, which an earlier instruction may have needed to know. */
export interface Findings extends JumpFindings {
  readonly flagsRead: Set<string>;
}

/** How a load reads. */
export interface LoadForm {
  readonly bits: Bits;
  readonly signed?: boolean;
  readonly annotation?: Annotation;
  readonly reserve?: Load['reserve'];
}

/**
 * One thread while it is lowered: what the definitions of instructions work with. On a 32-bit
 * architecture, only the low 32 bits of a register or a word of memory mean anything.
 */
export class AssemblyThread {
  readonly builder: ThreadBuilder;
  readonly registers: RegisterFile;
  readonly jumps: Jumps;
  /** Of the present instruction. */
  operands!: OperandReader;
  /** Whether each register that was written since the last label holds a constant. */
  private readonly constants = new Map<number, boolean>();
  private pastLabel = false;
  /** The condition that the present instruction runs under. */
  private guard: Expression | undefined;

  constructor(
    readonly test: AssemblyTest,
    readonly thread: number,
    private readonly findings: Findings,
  ) {
    this.builder = new ThreadBuilder(test.source);
    this.registers = new RegisterFile(this.builder, test.names.declared[thread]);
    this.jumps = new Jumps(this.builder, test.memory, test.columns, thread, findings);
  }

  /** Makes this the present instruction. */
  begin({ statement, span, labelled }: Step): void {
    if (labelled || this.findings.unlabelled) {
      this.constants.clear();
      this.pastLabel = true;
    }
    this.builder.span = span;
    this.operands = new OperandReader(statement);
  }

  findRegister({ text, key }: Name): RegisterName | undefined {
    return this.test.names.find(text, key);
  }

  /** The register that an operand names; by default, the next operand. */
  register(operand: Operand = this.operands.next('a register')): RegisterName {
    if (operand.kind !== 'name') return expected('a register', operand);
    const name = this.findRegister(operand);
    if (!name) throw this.test.names.unknown(operand.text, operand.at);
    return name;
  }

  /** A register that an instruction uses without naming it. */
  implicit(key: string): RegisterName {
    return this.test.isa.registers.get(key) as RegisterName;
  }

  /** The address of a variable, which is made if it is new. */
  variable({ text }: Name): Expression {
    return constant(address(this.test.memory.object(text, this.builder.span)));
  }

  /** The whole register, whichever part the name is for. */
  read(name: RegisterName = this.register()): Expression {
    return name.zero ? ZERO : register(this.registers.of(name));
  }

  write(name: RegisterName, value: Expression): void {
    if (name.zero) return;
    const guarded = this.guarded(value);
    this.builder.assign(this.registers.of(name), guarded);
    this.constants.set(name.index, guarded.kind === 'constant');
  }

  /** Whether the register is sure to depend on no read here. */
  isIndependent(name: RegisterName): boolean {
    return name.zero ?? this.constants.get(name.index) ?? !this.pastLabel;
  }

  flag(flag: string): Expression {
    this.findings.flagsRead.add(flag);
    return register(this.registers.ofFlag(flag));
  }

  setFlag(flag: string, value: () => Expression): void {
    if (this.findings.flagsRead.has(flag))
      this.builder.assign(this.registers.ofFlag(flag), this.guarded(value()));
  }

  /**
   * A choice within one instruction. What either side writes gets a `pick` dependency on the
   * condition, and later instructions get no control dependency.
   */
  when(condition: Expression, then: () => void, otherwise?: () => void): void {
    const outer = this.guard;
    // The instruction may set the flags that it tests.
    const tested = this.builder.snapshot(condition);
    this.guard = this.guarded(weakened(tested, 'pick'));
    this.builder.choice(tested, false, then, otherwise);
    this.guard = outer;
  }

  /** Loads into a register, and extends the value to its width. */
  loadInto(name: RegisterName, from: Expression, form: LoadForm): void {
    const direct = !name.zero && !this.guard;
    const raw = this.load(from, form, direct ? this.registers.of(name) : undefined);
    const extended =
      form.bits >= this.test.memory.word ? raw : converted(raw, { bits: form.bits, signed: !!form.signed });
    const narrow = form.signed && name.bits < this.test.memory.word;
    if (!direct || extended !== raw)
      this.write(name, narrow ? converted(extended, { bits: name.bits, signed: false }) : extended);
    this.constants.set(name.index, false);
  }

  /** Only the low `form.bits` of the result mean anything. */
  load(from: Expression, { bits, annotation = PLAIN, reserve }: LoadForm, into?: Register): Expression {
    const target = into ?? this.builder.newRegister();
    this.builder.emit({ op: 'load', register: target, address: from, size: bits / 8, annotation, reserve });
    return register(target);
  }

  /** What memory holds after a store of `bits` bits of the value. */
  stored(value: Expression, bits: Bits): Expression {
    return this.guarded(bits >= this.test.memory.word ? value : converted(value, { bits, signed: false }));
  }

  /** Without mixed sizes a cell holds one value, so a write to its low part cannot keep an upper part that is not 0. */
  refusePartialWrite(to: Expression, bits: Bits): void {
    if (this.test.mixedSizes) return;
    for (const cell of this.test.memory.cellsWiderThan(bits)) {
      const { name } = this.test.memory.objects[cell.object];
      const message = `this writes only a part of '${name}': ${NO_MIXED_SIZES}`;
      this.refuseIf(binary('equal', to, constant(cell)), 'unsupported', message);
    }
  }

  refuseIf(condition: Expression, kind: InputErrorKind, message: string): void {
    this.builder.choice(condition, false, () => this.builder.emit({ op: 'refuse', kind, message }));
  }

  store(to: Expression, value: Expression, bits: Bits, annotation = PLAIN): void {
    this.refusePartialWrite(to, bits);
    this.builder.emit({
      op: 'store',
      address: to,
      size: bits / 8,
      value: this.stored(value, bits),
      annotation,
    });
  }

  fence(annotation: Annotation): void {
    this.builder.emit({ op: 'fence', annotation });
  }

  private guarded(value: Expression): Expression {
    return this.guard ? dependingOn(value, this.guard) : value;
  }
}
