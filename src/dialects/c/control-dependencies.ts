import {
  constant,
  dependingOn,
  register,
  registersOf,
  type Expression,
  type Register,
} from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';

/**
 * The control dependencies of C, as herd7 defines them. A condition depends on every read made
 * while it is evaluated. A local assigned under a condition carries that dependency on to later
 * conditions, though not to addresses or data; a shadow register, always 0, holds it.
 */
export class ControlDependencies {
  private readonly shadows = new Map<Register, Register>();
  private reads: Set<Register> | undefined;
  /** Depends on what the enclosing conditions do. */
  private enclosing: Register | undefined;
  private loops = 0;

  constructor(private readonly builder: ThreadBuilder) {}

  get inCondition(): boolean {
    return this.reads !== undefined;
  }

  read(source: Register): Expression {
    this.reads?.add(source);
    return register(source);
  }

  assign(target: Register, value: Expression): void {
    const sources = this.shadowsOf(registersOf(value));
    if (this.enclosing !== undefined) sources.push(this.enclosing);
    if (sources.length > 0 || this.shadows.has(target)) {
      this.builder.assign(this.shadowOf(target), dependingOnAll(constant(0), sources));
    }
    this.builder.assign(target, value);
  }

  /** Evaluates a condition. What follows, to the end of `within`, is under it. */
  condition(evaluate: () => Expression): Expression {
    const outer = this.reads;
    const reads = (this.reads = new Set<Register>());
    const value = evaluate();
    this.reads = outer;
    const named = new Set(registersOf(value));
    const others = [...reads].filter((read) => !named.has(read));
    const condition = dependingOnAll(value, [...others, ...this.shadowsOf([...reads])]);
    if (condition.kind === 'constant') return condition;
    const sources = this.enclosing === undefined ? [] : [this.enclosing];
    this.enclosing = this.builder.newRegister();
    this.builder.assign(this.enclosing, dependingOnAll(dependingOn(constant(0), condition), sources));
    return condition;
  }

  within(construct: 'if' | 'loop', body: () => void): void {
    const { enclosing, loops } = this;
    if (construct === 'loop') this.loops++;
    body();
    this.enclosing = enclosing;
    this.loops = loops;
  }

  /** In a loop, a later assignment may give a shadow to a register that has none yet. */
  private shadowsOf(registers: readonly Register[]): Register[] {
    if (this.loops === 0 && this.shadows.size === 0) return [];
    return registers.filter((r) => this.loops > 0 || this.shadows.has(r)).map((r) => this.shadowOf(r));
  }

  private shadowOf(source: Register): Register {
    let shadow = this.shadows.get(source);
    if (shadow === undefined) this.shadows.set(source, (shadow = this.builder.newRegister()));
    return shadow;
  }
}

function dependingOnAll(value: Expression, sources: readonly Register[]): Expression {
  return [...new Set(sources)].reduce((sum, source) => dependingOn(sum, register(source)), value);
}
