import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source, Span } from '../source/source.js';
import { not, register, type Expression, type Register } from './expression.js';
import type { Instruction, Operation } from './instruction.js';
import type { Thread } from './program.js';
import type { Value } from './value.js';

/** A place in a thread's code, which jumps can name before it is placed. */
export type Label = number;

/** Collects one thread's code. In what it is given, the `target` of a jump or branch is a `Label`. */
export class ThreadBuilder {
  /** The text that the next instructions come from. */
  span: Span = { start: 0, end: 0 };
  private readonly code: Instruction[] = [];
  private readonly registers: Value[];
  private readonly places: number[] = [];

  constructor(
    private readonly source: Source,
    registers: readonly Value[] = [],
  ) {
    this.registers = [...registers];
  }

  newRegister(initial: Value = 0): Register {
    return this.registers.push(initial) - 1;
  }

  newLabel(): Label {
    return this.places.push(-1) - 1;
  }

  place(label: Label): void {
    this.places[label] = this.code.length;
  }

  emit(operation: Operation): void {
    if (this.code.length >= LIMITS.instructions) {
      throw errorAt(
        this.source,
        this.span.start,
        'limit',
        `a thread expands to over ${LIMITS.instructions} instructions`,
      );
    }
    this.code.push({ ...operation, span: this.span });
  }

  assign(target: Register, value: Expression): void {
    this.emit({ op: 'assign', register: target, value });
  }

  /** The value as it is now, safe from later assignments. */
  snapshot(value: Expression): Expression {
    if (value.kind === 'constant') return value;
    const copy = this.newRegister();
    this.assign(copy, value);
    return register(copy);
  }

  jump(target: Label): void {
    this.emit({ op: 'jump', target });
  }

  branch(condition: Expression, target: Label, control = true): void {
    this.emit({ op: 'branch', condition, target, control });
  }

  /** Emits `then` for when the condition is not 0, and `otherwise` for when it is. */
  choice(condition: Expression, control: boolean, then: () => void, otherwise?: () => void): void {
    const [skip, end] = [this.newLabel(), this.newLabel()];
    this.branch(not(condition), skip, control);
    then();
    if (otherwise) this.jump(end);
    this.place(skip);
    otherwise?.();
    this.place(end);
  }

  build(): Thread {
    const code = this.code.map((instruction) =>
      instruction.op === 'jump' || instruction.op === 'branch'
        ? { ...instruction, target: this.places[instruction.target] }
        : instruction,
    );
    return { code, registers: this.registers };
  }
}
