import type { MemoryOrder } from '../../program/annotation.js';
import { binary, constant, register, type Expression } from '../../program/expression.js';
import type { Load, Store } from '../../program/instruction.js';
import { address } from '../../program/value.js';
import { CELL_SIZE, isVariable, NOUNS, type Shared } from './globals.js';
import { lowerOperand } from './lower-term.js';
import type { Term } from './syntax.js';
import type { Reference, ThreadContext } from './thread-context.js';

/** One cell of a shared object. */
export interface Place {
  readonly shared: Shared;
  readonly index: Expression;
  readonly access: { readonly address: Expression; readonly size: number };
}

/** The kind of object that an operation or a parameter takes. A `variable` is `shared` or `sync`. */
export type Wanted = 'variable' | 'sync' | keyof typeof USES;

const USES = {
  mutex: 'lock, try_lock and unlock',
  rwlock: 'read_lock, read_unlock, write_lock and write_unlock',
  barrier: 'wait(barrier)',
  condvar: 'wait(condvar, mutex), signal and broadcast',
};

/** Evaluates the index of `x` or `a[i]`. `later` is what is evaluated before the place is used. */
export function lowerPlace(
  context: ThreadContext,
  term: Term,
  wanted: Wanted,
  later: readonly Term[] = [],
): Place {
  const { name, shared, index: fixed } = resolveShared(context, term, wanted);
  context.globals.checkIndexing(name.name, !fixed, term);
  const index = term.kind === 'index' ? lowerIndex(context, term, shared.length ?? 1, later) : fixed!;
  const offset = binary('multiply', index, constant(CELL_SIZE));
  return {
    shared,
    index,
    access: { address: binary('add', constant(address(shared.object)), offset), size: CELL_SIZE },
  };
}

/** What the name in `x` or `a[i]` stands for, directly or through a parameter. */
export function resolveShared(context: ThreadContext, term: Term, wanted: Wanted): Reference {
  const noun = NOUNS[wanted === 'variable' ? 'shared' : wanted];
  if (term.kind !== 'name' && term.kind !== 'index') context.fail(term, `expected the name of ${noun}`);
  const name = term.kind === 'name' ? term : term.array;
  const named = context.resolve(name);
  if (named.storage === 'localArray') context.fail(name, `'${name.name}' is a local array, not ${noun}`);
  if (named.storage === 'local' || named.storage === 'const') {
    const is = named.storage === 'local' ? 'a local' : 'a constant';
    const isParameter = context.activation.callee?.parameters.some((each) => each.name === named.name);
    const form = `${wanted === 'variable' ? 'shared' : wanted} ${name.name}${term.kind === 'index' ? '[]' : ''}`;
    const hint = isParameter ? `; to pass one, write the parameter as '${form}'` : '';
    context.fail(name, `'${name.name}' is ${is}, not ${term.kind === 'index' ? 'an array' : noun}${hint}`);
  }
  const { shared, index } =
    named.storage === 'reference' ? named : { shared: named, index: named.length ? undefined : constant(0) };
  const { storage } = shared;
  if (wanted === 'variable' ? !isVariable(shared) : storage !== wanted) {
    const uses = storage === 'shared' || storage === 'sync' ? '' : `; it works with ${USES[storage]}`;
    context.fail(name, `'${name.name}' is ${NOUNS[storage]}, not ${noun}${uses}`);
  }
  return { storage: 'reference', name, shared, index };
}

/** Evaluates the `i` of `a[i]`, and asserts that it is in range. */
export function lowerIndex(
  context: ThreadContext,
  term: Term & { kind: 'index' },
  length: number,
  later: readonly Term[],
): Expression {
  const index = lowerOperand(context, term.index, later);
  const inRange = binary('lessUnsigned', index, constant(length));
  context.from(term, () => context.assert(inRange, `index out of range of '${term.array.name}'`));
  // Nothing runs after that assertion, but the index should still be a cell's.
  return inRange.kind === 'constant' && inRange.value === 0 ? constant(0) : index;
}

/** The order of an access that names none. */
export const ownOrder = ({ shared }: Place): MemoryOrder => (shared.storage === 'sync' ? 'seq_cst' : 'plain');

export function load(
  context: ThreadContext,
  place: Place,
  order: MemoryOrder,
  more: Partial<Load> = {},
): Expression {
  const target = context.builder.newRegister();
  context.emit({ op: 'load', register: target, ...place.access, annotation: { order, sets: [] }, ...more });
  return register(target);
}

export function store(
  context: ThreadContext,
  place: Place,
  value: Expression,
  order: MemoryOrder,
  more: Partial<Store> = {},
): void {
  context.emit({ op: 'store', value, ...place.access, annotation: { order, sets: [] }, ...more });
}
