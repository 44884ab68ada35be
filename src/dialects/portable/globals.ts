import { ABORT_FLAGS } from '../../program/abort-status.js';
import { constant, evaluate, type Expression } from '../../program/expression.js';
import type { MemoryObject } from '../../program/program.js';
import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { pureValue } from './arithmetic.js';
import type { Declarator, FunctionItem, Name, Storage, Term } from './syntax.js';

export const CELL_SIZE = 4;

/** A declared variable, array or blocking object. */
export interface Shared {
  readonly storage: Exclude<Storage, 'const'>;
  readonly name: Name;
  /** Index into the program's objects. */
  readonly object: number;
  /** Absent unless it is an array. */
  readonly length?: number;
  /** For a barrier, how many threads meet at it. */
  readonly parties: number;
}

export type Global = Shared | { readonly storage: 'const'; readonly name: Name; readonly value: number };

export const NOUNS: Readonly<Record<Storage, string>> = {
  const: 'a constant',
  shared: 'a shared variable',
  sync: 'a sync variable',
  mutex: 'a mutex',
  rwlock: 'an rwlock',
  barrier: 'a barrier',
  condvar: 'a condition variable',
};

export const isVariable = ({ storage }: Global): boolean => storage === 'shared' || storage === 'sync';

/** What a test declares at its top level. Functions have names of their own, so `sync lock;` is fine. */
export class Globals {
  readonly names = new Map<string, Global>();
  readonly functions = new Map<string, FunctionItem>();
  readonly objects: MemoryObject[] = [];
  private cells = 0;

  constructor(readonly source: Source) {}

  fail(at: Span, message: string, kind: InputErrorKind = 'invalid'): never {
    throw errorAt(this.source, at.start, kind, message);
  }

  undeclared(name: Name, locals: Iterable<string> = [], advice = ''): never {
    if (this.functions.has(name.name))
      this.fail(name, `'${name.name}' is a function; call it as '${name.name}(…)'`);
    if (/^_?XBEGIN_STARTED$/.test(name.name))
      this.fail(name, `there is no '${name.name}': xbegin() is true when the transaction starts`);
    const known = [...locals, ...this.names.keys(), 'true', 'false', ...Object.keys(ABORT_FLAGS)];
    // Any one letter is a single slip from any other, which says nothing.
    const near = known.filter(
      (other) => name.name.length > 1 || other.toLowerCase().startsWith(name.name.toLowerCase()),
    );
    const hint = didYouMean(name.name, near);
    this.fail(name, `'${name.name}' is not declared${hint || advice}`);
  }

  /** A test's own declaration hides a built-in constant. */
  find(name: Name): Global | undefined {
    const own = this.names.get(name.name);
    if (own || !Object.hasOwn(ABORT_FLAGS, name.name)) return own;
    return { storage: 'const', name, value: ABORT_FLAGS[name.name as keyof typeof ABORT_FLAGS] };
  }

  /** Refuses a name that is taken, by the notation or by `earlier`. */
  checkFresh(name: Name, earlier: { readonly name: Name } | undefined): void {
    if (['tid', 'true', 'false'].includes(name.name))
      this.fail(name, `'${name.name}' is built in, and cannot be declared`);
    if (!earlier) return;
    this.fail(
      name,
      `'${name.name}' is already declared on line ${this.source.position(earlier.name.start).line}`,
    );
  }

  /** Refuses an index on what is not an array, and an array without one. */
  checkIndexing(name: string, isArray: boolean, term: Term): void {
    if ('index' in term && term.index ? isArray : !isArray) return;
    this.fail(
      term,
      !isArray ? `'${name}' is not an array` : `'${name}' is an array; name one cell, as in '${name}[0]'`,
    );
  }

  define(item: FunctionItem): void {
    this.checkFresh(item.name, this.functions.get(item.name.name));
    this.functions.set(item.name.name, item);
  }

  declare(storage: Storage, { name, size, parties, initial }: Declarator): void {
    this.checkFresh(name, this.names.get(name.name));
    if (parties && storage !== 'barrier')
      this.fail(parties, "only a barrier takes a count in '( )'; an array's length goes in '[ ]'");
    if (storage === 'const') {
      if (size || Array.isArray(initial))
        this.fail(name, "a constant is one integer; declare an array with 'shared'");
      if (!initial) this.fail(name, `a constant needs a value, as in 'const ${name.name} = 2;'`);
      this.names.set(name.name, { storage, name, value: this.constantOf(initial, "a constant's value") });
      return;
    }
    if (storage === 'barrier' && !parties) {
      this.fail(name, `a barrier needs its number of threads, as in 'barrier ${name.name}(2);'`);
    }
    const shared: Shared = {
      storage,
      name,
      object: this.objects.length,
      length: size && this.countOf(size, "an array's length", LIMITS.arrayLength),
      parties: parties ? this.countOf(parties, "a barrier's number of threads", LIMITS.threads) : 0,
    };
    this.cells += shared.length ?? 1;
    if (this.cells > LIMITS.events) this.fail(name, `the test declares over ${LIMITS.events} cells`, 'limit');
    const kind = storage !== 'shared' && storage !== 'sync' ? storage : size ? 'array' : 'variable';
    const span = { start: name.start, end: name.end };
    this.objects.push({
      name: name.name,
      kind,
      cellSize: CELL_SIZE,
      initial: this.cellsOf(shared, initial),
      ...(parties && { parties: shared.parties }),
      span,
    });
    this.names.set(name.name, shared);
  }

  pure(term: Term, leaf: (term: Term) => Expression): Expression {
    return pureValue(term, leaf, (at, message) => this.fail(at, message));
  }

  constantOf(term: Term, what: string): number {
    const value = this.pure(term, (leaf) => {
      const global = leaf.kind === 'name' ? this.find(leaf) : undefined;
      if (global?.storage === 'const') return constant(global.value);
      if (leaf.kind === 'name' && !global && leaf.name !== 'tid') {
        this.undeclared(leaf, [], "; declare it first, with 'const'");
      }
      this.fail(leaf, `${what} must be made of numbers and constants`);
    });
    return Number(evaluate(value, []));
  }

  countOf(term: Term, what: string, limit: number): number {
    const count = this.constantOf(term, what);
    if (count < 1) this.fail(term, `${what} must be at least 1, and here is ${count}`);
    if (count > limit) this.fail(term, `${what} can be at most ${limit}, and here is ${count}`, 'limit');
    return count;
  }

  /** The values that a declaration gives its first cells. `arrayLength` is absent unless it is an array. */
  initialTerms({ name, initial }: Declarator, arrayLength: number | undefined): Term[] {
    const length = arrayLength ?? 1;
    if (initial && Array.isArray(initial) !== (arrayLength !== undefined)) {
      const fix = arrayLength
        ? "is an array; give its values in '{ }'"
        : "has no length in '[ ]', so it takes one value";
      this.fail(name, `'${name.name}' ${fix}`);
    }
    const given = [initial ?? []].flat();
    if (given.length > length)
      this.fail(given[length], `too many values: '${name.name}' has length ${length}`);
    return given;
  }

  private cellsOf(shared: Shared, initial: Declarator['initial']): number[] {
    const { name, length } = shared;
    if (initial && !isVariable(shared)) this.fail(name, `${NOUNS[shared.storage]} takes no initial value`);
    const given = this.initialTerms({ name, initial }, length);
    return Array.from({ length: length ?? 1 }, (_, index) =>
      given[index] ? this.constantOf(given[index], 'an initial value') : 0,
    );
  }
}
