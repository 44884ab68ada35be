import { constant, evaluate, type Expression } from '../../program/expression.js';
import { applyBinary, applyUnary, type BinaryOperator } from '../../program/operators.js';
import { convert, isAddress, MEANINGLESS, type Value } from '../../program/value.js';
import type { Event } from '../graph/event.js';

/** A value, or a symbol for one that depends on reads that may not have their values yet. */
export type Datum = Value | Symbolic;

/** Either what `read` reads, or the top operator of `expression` on `operands`. */
export class Symbolic {
  readonly kind = 'symbolic';
  epoch = -1;
  known: Value | undefined = undefined;
  /** When the oldest read in it was made. */
  readonly birth: number;

  constructor(
    readonly read: Event | undefined,
    readonly expression: Expression,
    readonly operands: readonly Datum[],
  ) {
    let birth = ++births;
    for (const operand of operands) if (isSymbolic(operand) && operand.birth < birth) birth = operand.birth;
    this.birth = birth;
  }
}

let births = 0;

const ZERO = constant(0);

export function isSymbolic(datum: Datum): datum is Symbolic {
  return typeof datum === 'object' && datum.kind === 'symbolic';
}

export function symbolFor(read: Event): Symbolic {
  return new Symbolic(read, ZERO, []);
}

/** The top operator of `expression` on these operands, worked out if that needs no unknown value. */
export function computed(expression: Expression, operands: readonly Datum[]): Datum {
  const [a, b, c] = operands;
  if (expression.kind === 'select' && !isSymbolic(a)) return a === MEANINGLESS ? a : a === 0 ? c : b;
  if (expression.kind === 'binary') {
    const { operator } = expression;
    if (!isSymbolic(a) && !isSymbolic(b)) return applyBinary(operator, a, b);
    const settled = settledBy(operator, isSymbolic(a) ? undefined : a, isSymbolic(b) ? undefined : b);
    if (settled !== undefined) return settled;
    if (operator === 'add' && (a === 0 || b === 0)) return a === 0 ? b : a;
    // Tests make false dependencies this way, and these need no value.
    if (OF_EQUALS.has(operator) && isSameSymbol(a, b)) return +(operator === 'equal');
  } else if (expression.kind !== 'select' && !isSymbolic(a)) return applyToOne(expression, a);
  return new Symbolic(undefined, expression, operands);
}

export function combined(operator: BinaryOperator, a: Datum, b: Datum): Datum {
  return computed({ kind: 'binary', operator, left: ZERO, right: ZERO }, [a, b]);
}

export function chosen(condition: Datum, then: Datum, otherwise: Datum): Datum {
  return computed({ kind: 'select', condition: ZERO, then: ZERO, otherwise: ZERO }, [
    condition,
    then,
    otherwise,
  ]);
}

const OF_EQUALS = new Set<BinaryOperator>(['xor', 'subtract', 'equal', 'notEqual', 'less', 'lessUnsigned']);

function isSameSymbol(a: Datum, b: Datum): boolean {
  if (a === b) return true;
  if (!isSymbolic(a) || !isSymbolic(b) || a.expression.kind !== 'convert' || b.expression.kind !== 'convert')
    return false;
  const [x, y] = [a.expression.type, b.expression.type];
  return x.bits === y.bits && x.signed === y.signed && isSameSymbol(a.operands[0], b.operands[0]);
}

/** The result, where the operand that is known decides it. */
export function settledBy(
  operator: BinaryOperator,
  a: Value | undefined,
  b: Value | undefined,
): Value | undefined {
  const known = a ?? b;
  if (operator === 'and' || operator === 'both' || operator === 'multiply')
    return known === 0 ? 0 : undefined;
  return operator === 'either' && known !== undefined && known !== 0 && known !== MEANINGLESS ? 1 : undefined;
}

function applyToOne(expression: Expression, a: Value): Value {
  if (expression.kind === 'convert') return convert(a, expression.type);
  return expression.kind === 'unary' ? applyUnary(expression.operator, a) : evaluate(expression, []);
}

let epoch = 0;

/** To be called whenever a read's source or assumed value changes. */
export function forgetValues(): void {
  epoch++;
}

/** The value under the present `rf`; none if a read has no source yet, or depends on itself. */
export function resolve(datum: Datum): Value | undefined {
  if (!isSymbolic(datum)) return datum;
  if (datum.epoch === epoch) return datum.known;
  // A cycle that comes back here finds no value.
  datum.epoch = epoch;
  datum.known = undefined;
  return (datum.known = resolveSymbol(datum));
}

function resolveSymbol({ read, expression, operands }: Symbolic): Value | undefined {
  if (read) return read.assumed ?? (read.source && resolve(read.source.value));
  const a = resolve(operands[0]);
  if (expression.kind === 'binary') {
    const b = resolve(operands[1]);
    if (a === undefined || b === undefined) return settledBy(expression.operator, a, b);
    return applyBinary(expression.operator, a, b);
  }
  if (a === undefined) return undefined;
  if (expression.kind !== 'select') return applyToOne(expression, a);
  return a === MEANINGLESS ? a : resolve(operands[a === 0 ? 2 : 1]);
}

/**
 * Why a datum has no value: a read in it, the read that that one's source depends on, and so on.
 * The last has no source yet, or else is there twice and so depends on itself.
 */
export function blockingReads(datum: Datum): Event[] {
  const chain: Event[] = [];
  for (let next: Datum | undefined = datum; next !== undefined && isSymbolic(next);) {
    const { read, operands, expression }: Symbolic = next;
    if (read) {
      const again = chain.includes(read);
      chain.push(read);
      next = again ? undefined : read.source?.value;
    } else if (expression.kind === 'select' && resolve(operands[0]) !== undefined) {
      next = operands[resolve(operands[0]) === 0 ? 2 : 1];
    } else next = expression.kind === 'select' ? operands[0] : oldestUnknown(operands);
  }
  return chain;
}

/** A spin often compares what it reads with an older value, and only with that known can it be seen to wait. */
function oldestUnknown([a, b]: readonly Datum[]): Datum {
  if (b === undefined || !isSymbolic(b) || resolve(b) !== undefined) return a;
  return isSymbolic(a) && resolve(a) === undefined && a.birth <= b.birth ? a : b;
}

/** Whether the value is computed from what one of these reads reads. */
export function dependsOnAny(datum: Datum, reads: readonly Event[]): boolean {
  const reached = new Set([datum]);
  for (const part of reached) {
    if (!isSymbolic(part)) continue;
    if (part.read && reads.includes(part.read)) return true;
    for (const operand of part.read?.source ? [part.read.source.value] : part.operands) reached.add(operand);
  }
  return false;
}

/** The object that an address points into, where that is known before its offset is. */
export function baseObject(datum: Datum): number | undefined {
  const value = resolve(datum);
  if (value !== undefined) return isAddress(value) ? value.object : undefined;
  if (!isSymbolic(datum) || datum.expression.kind !== 'binary' || datum.expression.operator !== 'add')
    return undefined;
  return baseObject(datum.operands[0]) ?? baseObject(datum.operands[1]);
}
