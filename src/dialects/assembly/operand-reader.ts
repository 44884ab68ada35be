import type { InputErrorKind } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import { PieceError } from '../litmus/piece.js';
import type { Statement } from './statement.js';
import type { Operand } from './operand.js';

export function fail(
  { at }: { readonly at: number },
  message: string,
  kind: InputErrorKind = 'invalid',
): never {
  throw new PieceError(at, kind, message);
}

export function expected(what: string, operand: { readonly at: number }): never {
  return fail(operand, `expected ${what}`, 'syntax');
}

export function isNumber(operand: Operand | undefined): operand is Operand & { kind: 'linear' } {
  return operand?.kind === 'linear' && operand.terms.length === 0;
}

export function numberOf(operand: Operand): bigint {
  return isNumber(operand) ? operand.constant : expected('a number', operand);
}

export function numberWithin(operand: Operand, least: number, most: number): number {
  const value = numberOf(operand);
  return value >= least && value <= most
    ? Number(value)
    : fail(operand, `expected a number from ${least} to ${most}`);
}

/** The meaning of a word such as a condition code. */
export function optionOf<T>(operand: Operand, options: ReadonlyMap<string, T>, what: string): T {
  if (operand.kind !== 'name') expected(what, operand);
  const hint = (): string =>
    didYouMean(operand.text, options.keys()) || `; there are ${[...options.keys()].join(', ')}`;
  return options.get(operand.key) ?? fail(operand, `'${operand.text}' is not ${what}${hint()}`);
}

/** Hands out one instruction's operands in turn. */
export class OperandReader {
  private taken = 0;

  constructor(private readonly statement: Statement) {}

  get remaining(): number {
    return this.statement.operands.length - this.taken;
  }

  peek(): Operand | undefined {
    return this.statement.operands[this.taken];
  }

  next(what: string): Operand {
    const { mnemonic, text } = this.statement;
    const operand =
      this.peek() ?? expected(`${what}: '${mnemonic}' needs more operands`, { at: text.length });
    this.taken++;
    return operand;
  }

  number(): bigint {
    return numberOf(this.next('a number'));
  }

  within(least: number, most: number): number {
    return numberWithin(this.next('a number'), least, most);
  }

  option<T>(options: ReadonlyMap<string, T>, what: string): T {
    return optionOf(this.next(what), options, what);
  }

  skipAll(): void {
    this.taken = this.statement.operands.length;
  }

  finish(): void {
    const extra = this.peek();
    if (extra) fail(extra, `too many operands for '${this.statement.mnemonic}'`, 'syntax');
  }
}
