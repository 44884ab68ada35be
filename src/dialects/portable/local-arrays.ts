import {
  binary,
  constant,
  dependingOn,
  register,
  type Expression,
  type Register,
} from '../../program/expression.js';
import { LIMITS } from '../../source/limits.js';
import { lowerTerm } from './lower-term.js';
import { lowerIndex } from './place.js';
import { someSubterm, type Declarator, type Term } from './syntax.js';
import type { ThreadContext } from './thread-context.js';

// A local array is a register for each cell, so it makes no events and an abort restores it.

/** One cell of a local array. */
interface LocalCell {
  readonly cells: readonly Register[];
  readonly index: Expression;
}

export function declareArray(context: ThreadContext, declarator: Declarator, size: Term): void {
  const what = "an array's length";
  // Globals know nothing of the locals that hide a constant.
  someSubterm(size, (term) => {
    if (term.kind === 'name' && context.resolve(term).storage !== 'const')
      context.fail(term, `${what} must be made of numbers and constants`);
    return false;
  });
  const length = context.globals.countOf(size, what, LIMITS.arrayLength);
  const given = context.globals.initialTerms(declarator, length);
  const cells = Array.from({ length }, (_, index) =>
    context.from(declarator.name, () =>
      context.registerWith(given[index] ? lowerTerm(context, given[index]) : constant(0)),
    ),
  );
  context.bind({ storage: 'localArray', name: declarator.name, cells });
}

/** Evaluates the index of `a[i]`. Gives nothing, and emits nothing, unless the term names a local array. */
export function localCell(
  context: ThreadContext,
  term: Term,
  later: readonly Term[] = [],
): LocalCell | undefined {
  const name = term.kind === 'index' ? term.array : term;
  const array = name.kind === 'name' ? context.resolve(name) : undefined;
  if (array?.storage !== 'localArray') return undefined;
  context.globals.checkIndexing(array.name.name, true, term);
  if (term.kind !== 'index') return undefined;
  return { cells: array.cells, index: lowerIndex(context, term, array.cells.length, later) };
}

/** As with a load, the value depends on the index and on what that one cell was given. */
export function readCell(context: ThreadContext, cell: LocalCell): Expression {
  const result = context.builder.newRegister();
  const { index } = cell;
  withRegisterOf(context, cell, (source) => {
    const value = index.kind === 'constant' ? register(source) : dependingOn(register(source), index);
    context.emit({ op: 'assign', register: result, value });
  });
  return register(result);
}

export function writeCell(context: ThreadContext, cell: LocalCell, value: Expression): void {
  withRegisterOf(context, cell, (target) => context.emit({ op: 'assign', register: target, value }));
}

/** Finds the cell by bisection. A `select` among the cells would make each access depend on all of them. */
function withRegisterOf(
  context: ThreadContext,
  { cells, index }: LocalCell,
  use: (cell: Register) => void,
): void {
  if (index.kind === 'constant') return use(cells[Number(index.value)]);
  const among = (first: number, end: number): void => {
    if (end - first === 1) return use(cells[first]);
    const middle = (first + end) >> 1;
    context.builder.choice(
      binary('less', index, constant(middle)),
      false,
      () => among(first, middle),
      () => among(middle, end),
    );
  };
  among(0, cells.length);
}
