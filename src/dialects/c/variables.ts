import { constant, type Expression, type Register } from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';
import { address, type Value } from '../../program/value.js';
import type { CMemory } from './c-memory.js';
import { INT, type CType } from './c-type.js';

/** What a name stands for in a thread. */
export type Variable = { readonly name: string; readonly type: CType } & (
  | {
      readonly kind: 'register';
      readonly register: Register;
      /** An `initial` one is named in the initial state. An `implicit` one has no declaration. */
      readonly origin: 'declared' | 'parameter' | 'initial' | 'implicit';
      /** The value of a parameter that is never assigned, so that the engine sees a constant address. */
      readonly fixed?: Expression;
    }
  /** For an array, `type` is that of its elements. */
  | {
      readonly kind: 'memory';
      readonly address: Expression;
      readonly array: boolean;
      readonly object: number;
    }
);

/** What one pass over a thread finds out too late, and the next starts from. */
export class Usage {
  readonly addressTaken = new Set<string>();
  readonly assignedParameters = new Set<string>();

  get size(): number {
    return this.addressTaken.size + this.assignedParameters.size;
  }
}

/** A thread's names. As in herd7, a local belongs to the whole thread, so a condition can name any. */
export class Variables {
  readonly byName = new Map<string, Variable>();

  /** `shared` holds the types of the variables that the initial state names. */
  constructor(
    private readonly thread: number,
    private readonly builder: ThreadBuilder,
    private readonly memory: CMemory,
    private readonly shared: ReadonlyMap<string, CType>,
    readonly usage: Usage,
  ) {}

  /** `int *x` points to the shared variable x. `int x` is that variable. */
  parameter(name: string, type: CType, object: number): void {
    if (type.stars === 0) return void this.inMemory(name, type, object, false);
    const value = address(object);
    const fixed = this.usage.assignedParameters.has(name) ? undefined : constant(value);
    this.set({
      kind: 'register',
      name,
      type,
      register: this.builder.newRegister(value),
      origin: 'parameter',
      fixed,
    });
  }

  initial(name: string, type: CType, value: Value): void {
    this.set({ kind: 'register', name, type, register: this.builder.newRegister(value), origin: 'initial' });
  }

  /** A second declaration of a name keeps its value, since the first may be the initial state's. */
  declare(name: string, type: CType, length?: number): Variable {
    const known = this.byName.get(name);
    const kept = known?.kind === 'register' ? known : undefined;
    if (length === undefined && kept?.origin === 'initial') return this.set({ ...kept, type });
    if (length !== undefined || this.usage.addressTaken.has(name)) {
      const object = this.memory.local(this.thread, name, length, this.builder.span);
      return this.inMemory(name, type, object, length !== undefined);
    }
    const register = kept?.register ?? this.builder.newRegister();
    return this.set({ kind: 'register', name, type, register, origin: 'declared' });
  }

  /** Whether reading this name is an access to memory. */
  isCell(name: string): boolean {
    if (!this.has(name)) return false;
    const variable = this.lookUp(name);
    return variable.kind === 'memory' && !variable.array;
  }

  has(name: string): boolean {
    return this.byName.has(name) || this.shared.has(name);
  }

  lookUp(name: string): Variable {
    const known = this.byName.get(name);
    if (known) return known;
    const [type, object] = [this.shared.get(name), this.memory.find(name)];
    if (type && object !== undefined) {
      return this.inMemory(name, type, object, this.memory.objects[object].kind === 'array');
    }
    return this.set({
      kind: 'register',
      name,
      type: INT,
      register: this.builder.newRegister(),
      origin: 'implicit',
    });
  }

  /** Runs `body` with these names hidden, as the variables of a `for` hide those outside it. */
  hiding(names: readonly string[], body: () => void): void {
    const hidden = names.flatMap((name) => this.byName.get(name) ?? []);
    for (const { name } of hidden) this.byName.delete(name);
    body();
    for (const variable of hidden) this.set(variable);
  }

  private inMemory(name: string, type: CType, object: number, array: boolean): Variable {
    return this.set({ kind: 'memory', name, type, object, array, address: constant(address(object)) });
  }

  private set(variable: Variable): Variable {
    this.byName.set(variable.name, variable);
    return variable;
  }
}
