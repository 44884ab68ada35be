import type { MemoryOrder } from '../../program/annotation.js';
import { binary, constant, register, type Expression } from '../../program/expression.js';
import type { Load, Store } from '../../program/instruction.js';
import { address } from '../../program/value.js';
import { CELL_SIZE, isVariable, NOUNS, type Shared } from './globals.js';
import { lowerOperand } from './lower-term.js';
import type { Term } from './syntax.js';
import type { ThreadContext } from './thread-context.js';

/** One cell of a shared object. */
export interface Place {
  readonly shared: Shared;
  readonly index: Expression;
  readonly access: { readonly address: Expression; readonly size: number };
}

const USES = {
  mutex: 'lock, try_lock and unlock',
  rwlock: 'read_lock, read_unlock, write_lock and write_unlock',
  barrier: 'wait',
};

/** Evaluates the index of `x` or `a[i]`. `later` is what is evaluated before the place is used. */
export function lowerPlace(
  context: ThreadContext,
  term: Term,
  wanted: 'variable' | keyof typeof USES,
  later: readonly Term[] = [],
): Place {
  const noun = wanted === 'variable' ? 'a shared variable' : NOUNS[wanted];
  if (term.kind !== 'name' && term.kind !== 'index') context.fail(term, `expected the name of ${noun}`);
  const name = term.kind === 'name' ? term : term.array;
  const shared = context.resolve(name);
  if (shared.storage === 'local' || shared.storage === 'const') {
    const is = shared.storage === 'local' ? 'a local' : 'a constant';
    context.fail(name, `'${name.name}' is ${is}, not ${term.kind === 'index' ? 'an array' : noun}`);
  }
  const { storage, object, length = 1 } = shared;
  if (wanted === 'variable' ? !isVariable(shared) : storage !== wanted) {
    const uses = storage === 'shared' || storage === 'sync' ? '' : `; it works with ${USES[storage]}`;
    context.fail(name, `'${name.name}' is ${NOUNS[storage]}, not ${noun}${uses}`);
  }
  context.globals.checkIndexing(shared, term);
  let index = term.kind === 'index' ? lowerOperand(context, term.index, later) : constant(0);
  const inRange = binary('lessUnsigned', index, constant(length));
  context.from(term, () => context.assert(inRange, `index out of range of '${name.name}'`));
  // Nothing runs after that assertion, but the address should still be a cell.
  if (inRange.kind === 'constant' && inRange.value === 0) index = constant(0);
  const offset = binary('multiply', index, constant(CELL_SIZE));
  return {
    shared,
    index,
    access: { address: binary('add', constant(address(object)), offset), size: CELL_SIZE },
  };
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
