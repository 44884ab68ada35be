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

/** A thread's body, or one call of a function. It sees no locals but its own. */
export interface Activation {
  readonly scopes: Map<string, Local>[];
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
  readonly activations: Activation[] = [{ scopes: [new Map<string, Local>()] }];
  /** For each enclosing transaction, whether it is irrevocable. */
  readonly transactions: boolean[] = [];
  /** For each lock and way of holding it, a register for each cell: how often this thread holds it. */
  readonly holdings = new Map<string, Register[]>();
  private depth = 0;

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
    const { scopes } = this.activation;
    const scope = scopes[scopes.length - 1];
    this.globals.checkFresh(name, scope.get(name.name));
    const register = this.builder.newRegister();
    this.builder.assign(register, value);
    scope.set(name.name, { storage: 'local', name, register });
  }

  find(name: Name): Local | Global | undefined {
    if (name.name === 'tid') return { storage: 'const', name, value: this.tid };
    const scope = this.activation.scopes.findLast((each) => each.has(name.name));
    return (scope ?? this.globals.names).get(name.name);
  }

  resolve(name: Name): Local | Global {
    const locals = (): string[] => this.activation.scopes.flatMap((scope) => [...scope.keys()]);
    const advice = "; declare a local with 'let', or a variable with 'shared'";
    return this.find(name) ?? this.globals.undeclared(name, [...locals(), 'tid'], advice);
  }
}
