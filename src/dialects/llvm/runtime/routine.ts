import { staticAddress } from '../../../program/address-space.js';
import { readOrder, writeOrder, type MemoryOrder } from '../../../program/annotation.js';
import { constant, register, type Expression } from '../../../program/expression.js';
import type { InputErrorKind } from '../../../source/input-error.js';
import type { Span } from '../../../source/source.js';
import { isZero, plus, term, truncated, ZERO, type Term } from '../flow/algebra.js';
import { GraphBuilder, type FlowGraph } from '../flow/graph.js';

/** What a routine can ask of the program that it is part of. */
export interface Library {
  readonly isX86: boolean;
  /** The address of a function of the program, or else of the modelled one. */
  routine(name: string): Expression;
  /** The index of a variable of the library's own. */
  object(name: string, size: number, threadLocal: boolean): number;
  /** The address of a variable that the program declares, or the index of a thread-local one. */
  declared(name: string): Expression | { readonly threadLocal: number } | undefined;
  /** Whether the program names any of these functions. */
  mentions(...names: string[]): boolean;
}

/** A function of the modelled library. It is run once, to emit its code, and gives its results. */
export type Routine = (code: RoutineBuilder, ...parameters: Expression[]) => Term | Term[] | void;

export type Routines = Readonly<Record<string, Routine>>;

/** The same routine under each of the names, which blanks separate. */
export const named = (names: string, routine: Routine): Routines =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, routine]));

export type Variable = Expression & { readonly kind: 'register' };

export interface AccessOptions {
  readonly sets?: readonly string[];
  readonly holds?: 1 | -1;
}

export interface UpdateOptions extends AccessOptions {
  readonly value: (old: Expression) => Term;
  readonly when?: (old: Expression) => Expression;
  readonly failure?: MemoryOrder;
}

export function buildRoutine(routine: Routine, library: Library, span: Span): FlowGraph {
  const count = Math.max(0, routine.length - 1);
  const code = new RoutineBuilder(count, span, library);
  code.return(routine(code, ...Array.from({ length: count }, (_, i) => register(i))) ?? 0);
  return code.graph;
}

/** An `int` argument is held without its sign, as every integer of under 64 bits is. */
export class RoutineBuilder extends GraphBuilder {
  constructor(
    parameters: number,
    span: Span,
    readonly library: Library,
  ) {
    super(parameters, span);
  }

  variable(initial: Term): Variable {
    return this.result((target) => ({ op: 'assign', register: target, value: term(initial) }));
  }

  set({ register: target }: Variable, value: Term): void {
    this.emit({ op: 'assign', register: target, value: term(value) });
  }

  /** Runs `body` with an index that counts from 0, for as long as `test` holds of it. */
  count(test: (index: Expression) => Expression, body?: (index: Expression) => void): Expression {
    const index = this.variable(0);
    this.while(
      () => test(index),
      () => {
        body?.(index);
        this.set(index, plus(index, 1));
      },
    );
    return index;
  }

  forever(body: () => void): void {
    this.while(() => constant(1), body);
  }

  return(results: Term | Term[]): void {
    this.finish({ op: 'return', operands: [results].flat().map(term) });
  }

  returnIf(condition: Expression, result: Term): void {
    this.when(condition, () => this.return(result));
  }

  call(callee: string | Expression, ...operands: Term[]): Expression {
    const target = typeof callee === 'string' ? this.library.routine(callee) : callee;
    return this.result((result) => ({
      op: 'call',
      callee: target,
      operands: operands.map(term),
      results: [result],
    }));
  }

  load(address: Expression, size: number, order: MemoryOrder = 'plain'): Expression {
    return this.result((target) => ({
      op: 'load',
      register: target,
      address,
      size,
      annotation: { order, sets: [] },
    }));
  }

  store(
    address: Expression,
    size: number,
    value: Term,
    order: MemoryOrder = 'plain',
    { sets = [], holds }: AccessOptions = {},
  ): void {
    this.emit({
      op: 'store',
      address,
      size,
      value: truncated(term(value), 8 * size),
      annotation: { order, sets },
      holds,
    });
  }

  /** Stores through a pointer that may be null. */
  storeIfWanted(address: Expression, size: number, value: Term): void {
    this.when(address, () => this.store(address, size, value));
  }

  update(
    address: Expression,
    size: number,
    order: MemoryOrder,
    options: UpdateOptions,
  ): { old: Expression; succeeded: Expression } {
    const { value, when, failure = 'relaxed', sets = [], holds } = options;
    const [target, succeeded] = [this.newRegister(), this.newRegister()];
    const old = register(target);
    this.emit({
      op: 'update',
      register: target,
      address,
      size,
      holds,
      value: truncated(term(value(old)), 8 * size),
      read: { order: readOrder(order), sets },
      write: { order: writeOrder(order), sets },
      conditional: when && { when: when(old), succeeded, failure: { order: failure, sets } },
    });
    return { old, succeeded: when ? register(succeeded) : constant(1) };
  }

  allocate(size: Term, zeroed = false): Expression {
    return this.result((target) => ({
      op: 'allocate',
      register: target,
      size: term(size),
      storage: 'heap',
      zeroed,
      name: 'a heap object',
    }));
  }

  free(address: Expression): void {
    this.emit({ op: 'free', address });
  }

  copy(to: Expression, from: Expression, size: Term): void {
    this.emit({ op: 'copy', to, from, size: term(size) });
  }

  fill(to: Expression, byte: Term, size: Term): void {
    this.emit({ op: 'fill', to, byte: term(byte), size: term(size) });
  }

  /** 0 in some executions and 1 in others. */
  choose(): Expression {
    return this.result((target) => ({ op: 'choose', register: target }));
  }

  /** The same, but it may be 1 every time, so a loop that only tries again after it can wait for ever. */
  timesOut(): Expression {
    return this.result((target) => ({ op: 'choose', register: target, lasting: true }));
  }

  /** The branch keeps the thread from running on, perhaps round a loop, before the condition is known. */
  assume(condition: Expression): void {
    this.when(isZero(condition), () => this.finish({ op: 'assume', condition: ZERO }));
  }

  assert(condition: Expression, message: string): void {
    this.emit({ op: 'assert', condition, message });
  }

  fail(message: string): void {
    this.finish({ op: 'assert', condition: ZERO, message });
  }

  refuse(message: string, kind: InputErrorKind = 'unsupported'): void {
    this.finish({ op: 'refuse', kind, message });
  }

  /** The address of a variable of the library's own, which starts as zeros. */
  shared(name: string, size: number): Expression {
    return constant(staticAddress(this.library.object(name, size, false)));
  }

  /** The same for one of which each thread has a copy. */
  own(name: string, size: number): Expression {
    return this.threadLocal(this.library.object(name, size, true));
  }

  threadLocal(object: number): Expression {
    return this.result((target) => ({ op: 'threadLocal', register: target, object }));
  }

  /** A number that is not 0, and tells this thread from the others. */
  owner(): Expression {
    return plus(
      this.result((target) => ({ op: 'self', register: target, anonymous: true })),
      1,
    );
  }
}
