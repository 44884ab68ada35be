import { binary, constant, not, register, select, type Expression } from '../../program/expression.js';
import type { Label, ThreadBuilder } from '../../program/thread-builder.js';

/** Each part emits its own code. */
export interface Loop {
  /** Absent in `for (;;)`. */
  readonly test?: () => Expression;
  /** The body runs before the first test, as in `do`. */
  readonly bodyFirst?: boolean;
  readonly body: () => void;
  readonly step?: () => void;
}

export type Exit = 'break' | 'continue' | 'return';

/** An enclosing construct: where its exits lead, or what leaving it must emit. */
type Frame = Partial<Record<Exit, Label>> & { readonly onLeave?: () => void };

/** Lowers the control flow of C-like languages to jumps and branches. */
export class StructuredFlow {
  private readonly frames: Frame[] = [];

  /** With `scopedControl`, as in C, a control dependency ends with its `if` or loop. */
  constructor(
    private readonly builder: ThreadBuilder,
    private readonly scopedControl: boolean,
  ) {}

  conditional(condition: Expression, then: () => void, otherwise?: () => void): void {
    this.scoped(() => this.builder.choice(condition, true, then, otherwise));
  }

  /** The backward jump has the span that the builder has on entry. */
  loop({ test, bodyFirst, body, step }: Loop): void {
    const { builder } = this;
    const { span } = builder;
    const [top, next, end] = [builder.newLabel(), builder.newLabel(), builder.newLabel()];
    const leaveUnlessTrue = (): void => {
      const condition = test?.() ?? constant(1);
      builder.span = span;
      if (condition.kind !== 'constant') builder.branch(not(condition), end);
      else if (condition.value === 0) builder.jump(end);
    };
    this.scoped(() => {
      builder.place(top);
      if (!bodyFirst) leaveUnlessTrue();
      this.within({ break: end, continue: next }, body);
      builder.place(next);
      step?.();
      if (bodyFirst) leaveUnlessTrue();
      builder.span = span;
      builder.jump(top);
      builder.place(end);
    });
  }

  /** The body of a function, expanded in place. `return` leads to its end. */
  routine(body: () => void): void {
    const end = this.builder.newLabel();
    this.within({ return: end }, body);
    this.builder.place(end);
  }

  /** A block that emits `onLeave` on every way out. */
  guarded(body: () => void, onLeave: () => void): void {
    this.within({ onLeave }, body);
    onLeave();
  }

  /** False, with nothing emitted, where no loop or routine encloses the exit. */
  exit(exit: Exit): boolean {
    const index = this.frames.findLastIndex((frame) => exit in frame || 'return' in frame);
    const target = this.frames[index]?.[exit];
    if (target === undefined) return false;
    for (const frame of this.frames.slice(index).reverse()) frame.onLeave?.();
    this.builder.jump(target);
    return true;
  }

  /** `&&` (`both`) or `||` (`either`). Where the right operand emits no code, `binary` does as well. */
  shortCircuit(operator: 'both' | 'either', left: Expression, right: () => Expression): Expression {
    const result = this.builder.newRegister();
    const soFar = register(result);
    this.builder.assign(result, binary('notEqual', left, constant(0)));
    this.conditional(operator === 'both' ? soFar : not(soFar), () =>
      this.builder.assign(result, binary(operator, soFar, right())),
    );
    return soFar;
  }

  /** `c ? a : b`, whose value depends on `c` too. Where neither arm emits code, `select` does as well. */
  ternary(condition: Expression, then: () => Expression, otherwise: () => Expression): Expression {
    const chosen = this.builder.snapshot(condition);
    const result = this.builder.newRegister();
    this.conditional(
      chosen,
      () => this.builder.assign(result, then()),
      () => this.builder.assign(result, otherwise()),
    );
    return select(chosen, register(result), register(result));
  }

  private within(frame: Frame, body: () => void): void {
    this.frames.push(frame);
    body();
    this.frames.pop();
  }

  private scoped(body: () => void): void {
    if (!this.scopedControl) return body();
    const saved = this.builder.newRegister();
    this.builder.emit({ op: 'saveControl', register: saved });
    body();
    this.builder.emit({ op: 'restoreControl', register: saved });
  }
}
