import {
  constant,
  dependingOn,
  register,
  registersOf,
  type Expression,
  type Register,
} from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';

/** The registers that a condition has looked at: those of locals, and those that its own loads set. */
interface Uses {
  readonly locals: Register[];
  readonly loads: Register[];
}

/**
 * The control dependencies of C, as herd7 defines them. A condition depends on every local and
 * every load that its evaluation uses. A local assigned under a condition carries the dependencies
 * of that condition's locals on to later conditions, though not to addresses or data; a shadow
 * register, always 0, holds them.
 */
export class ControlDependencies {
  private shadows: Map<Register, Register> | undefined;
  private lockProbes: Map<Register, Register> | undefined;
  private uses: Uses | undefined;
  /** Depends on what the locals of the enclosing conditions do. */
  private enclosing: Register | undefined;
  private loops = 0;

  constructor(private readonly builder: ThreadBuilder) {}

  local(source: Register): Expression {
    this.uses?.locals.push(source);
    return register(source);
  }

  loaded(source: Register): Expression {
    this.uses?.loads.push(source);
    return register(source);
  }

  /** The answer of a lock probe carries the dependency of `source` only by way of a local. */
  lockProbe(answer: Register, source: Register): void {
    (this.lockProbes ??= new Map()).set(answer, source);
  }

  assign(target: Register, value: Expression): void {
    if (!this.shadows && !this.lockProbes && this.enclosing === undefined && this.loops === 0) {
      return this.builder.assign(target, value);
    }
    const named = registersOf(value);
    const sources = this.shadowsOf(named);
    if (this.enclosing !== undefined) sources.push(this.enclosing);
    if (sources.length > 0 || this.shadows?.has(target)) {
      this.builder.assign(this.shadowOf(target), dependingOnAll(constant(0), sources));
    }
    const probes = named.flatMap((source) => this.lockProbes?.get(source) ?? []);
    this.builder.assign(target, dependingOnAll(value, probes));
  }

  /** Evaluates a condition. What follows, to the end of `within`, is under it. */
  condition(evaluate: () => Expression): Expression {
    const outer = this.uses;
    const { locals, loads } = (this.uses = { locals: [], loads: [] } as Uses);
    const value = evaluate();
    this.uses = outer;
    const carried = [...locals, ...this.shadowsOf(locals)];
    const named = registersOf(value);
    const unnamed = [...carried, ...loads].filter((source) => !named.includes(source));
    if (carried.length > 0) {
      if (this.enclosing !== undefined) carried.push(this.enclosing);
      this.enclosing = this.builder.newRegister();
      this.builder.assign(this.enclosing, dependingOnAll(constant(0), carried));
    }
    return dependingOnAll(value, unnamed);
  }

  /** Of what a condition has used so far, the locals in `operand` count only if `succeeded`. */
  onlyOnSuccess(operand: Expression, succeeded: Expression): void {
    const { builder, uses } = this;
    const used = registersOf(operand).filter((source) => uses?.locals.includes(source));
    if (!uses || used.length === 0) return;
    for (const source of used)
      if (uses.locals.includes(source)) uses.locals.splice(uses.locals.indexOf(source), 1);
    const carrier = builder.newRegister();
    builder.assign(carrier, constant(0));
    const carried = dependingOnAll(constant(0), [...used, ...this.shadowsOf(used)]);
    builder.choice(succeeded, false, () => builder.assign(carrier, carried));
    uses.locals.push(carrier);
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
    return registers.filter((r) => this.loops > 0 || this.shadows?.has(r)).map((r) => this.shadowOf(r));
  }

  private shadowOf(source: Register): Register {
    const shadows = (this.shadows ??= new Map<Register, Register>());
    let shadow = shadows.get(source);
    if (shadow === undefined) shadows.set(source, (shadow = this.builder.newRegister()));
    return shadow;
  }
}

function dependingOnAll(value: Expression, sources: readonly Register[]): Expression {
  return [...new Set(sources)].reduce((sum, source) => dependingOn(sum, register(source)), value);
}
