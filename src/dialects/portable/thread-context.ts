import type { Expression, Register } from '../../program/expression.js';
import type { Operation } from '../../program/instruction.js';
import { ThreadBuilder } from '../../program/thread-builder.js';
import { LIMITS } from '../../source/limits.js';
import type { Span } from '../../source/source.js';
import { StructuredFlow } from '../structured/structured-flow.js';
import type { Global, Globals, Shared } from './globals.js';
import type { FunctionItem, Name } from './syntax.js';

export interface Local {
  readonly storage: 'local';
  readonly name: Name;
  readonly register: Register;
}

export interface LocalArray {
  readonly storage: 'localArray';
  readonly name: Name;
  readonly cells: readonly Register[];
}

/** A parameter that names one cell of a shared object or, with no `index`, a whole array. */
export interface Reference {
  readonly storage: 'reference';
  readonly name: Name;
  readonly shared: Shared;
  readonly index?: Expression;
}

/** What a name can stand for inside a thread or a function, apart from the globals. */
export type Binding = Local | LocalArray | Reference;

/** A thread's body, or one call of a function. It sees no locals but its own. */
export interface Activation {
  readonly scopes: Map<string, Binding>[];
  readonly callee?: FunctionItem;
  /** Where the caller uses the function's value. */
  readonly result?: Register;
  returnsValue?: boolean;
}

/** What the threads of one test share while they are lowered. */
export interface TestContext {
  readonly globals: Globals;
  /** The mutexes that `try_lock` is used on. */
  readonly tried: Set<Shared>;
  readonly threads: number;
  /** Statements and terms lowered so far. */
  size: number;
}

/** Functions add their nesting to their callers'. */
const EXPANDED_NESTING = 3 * LIMITS.nesting;

/** The state of lowering one thread. */
export class ThreadContext {
  readonly globals: Globals;
  readonly builder: ThreadBuilder;
  readonly flow: StructuredFlow;
  readonly activations: Activation[] = [{ scopes: [new Map<string, Binding>()] }];
  /** For each enclosing transaction, whether it is irrevocable. */
  readonly transactions: boolean[] = [];
  /** For each lock and way of holding it, a register for each cell: how often this thread holds it. */
  readonly holdings = new Map<string, Register[]>();
  private depth = 0;
  private status: Register | undefined;

  constructor(
    readonly test: TestContext,
    readonly tid: number,
  ) {
    this.globals = test.globals;
    this.builder = new ThreadBuilder(test.globals.source);
    this.flow = new StructuredFlow(this.builder, false);
  }

  get activation(): Activation {
    return this.activations[this.activations.length - 1];
  }

  /** Holds the reason why the thread's last hardware transaction aborted. */
  get abortStatus(): Register {
    return (this.status ??= this.builder.newRegister());
  }

  fail(at: Span, message: string): never {
    return this.globals.fail(at, message);
  }

  /** Lowers one statement or term: what `lower` emits comes from `at`. */
  from<T>(at: Span, lower: () => T): T {
    if (++this.test.size > LIMITS.portableSize) {
      const message = `the test expands to over ${LIMITS.portableSize} statements and operands`;
      this.globals.fail(at, message, 'limit');
    }
    if (++this.depth > EXPANDED_NESTING) {
      this.globals.fail(
        at,
        `with functions expanded, the nesting here is over ${EXPANDED_NESTING} deep`,
        'limit',
      );
    }
    const outer = this.builder.span;
    this.builder.span = { start: at.start, end: at.end };
    const result = lower();
    this.builder.span = outer;
    this.depth--;
    return result;
  }

  emit(operation: Operation): void {
    this.test.size++;
    this.builder.emit(operation);
  }

  assert(condition: Expression, message: string): void {
    if (condition.kind !== 'constant' || condition.value === 0)
      this.emit({ op: 'assert', condition, message });
  }

  inScope(lower: () => void): void {
    this.activation.scopes.push(new Map());
    lower();
    this.activation.scopes.pop();
  }

  declare(name: Name, value: Expression): void {
    this.bind({ storage: 'local', name, register: this.registerWith(value) });
  }

  registerWith(value: Expression): Register {
    const register = this.builder.newRegister();
    this.builder.assign(register, value);
    return register;
  }

  bind(binding: Binding): void {
    const { scopes } = this.activation;
    const scope = scopes[scopes.length - 1];
    this.globals.checkFresh(binding.name, scope.get(binding.name.name));
    scope.set(binding.name.name, binding);
  }

  find(name: Name): Binding | Global | undefined {
    if (name.name === 'tid') return { storage: 'const', name, value: this.tid };
    const scope = this.activation.scopes.findLast((each) => each.has(name.name));
    return scope ? scope.get(name.name) : this.globals.find(name);
  }

  resolve(name: Name): Binding | Global {
    const locals = (): string[] => this.activation.scopes.flatMap((scope) => [...scope.keys()]);
    const advice = "; declare a local with 'let', or a variable with 'shared'";
    return this.find(name) ?? this.globals.undeclared(name, [...locals(), 'tid'], advice);
  }
}
