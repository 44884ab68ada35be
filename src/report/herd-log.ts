import type { CheckResult } from '../analysis/results.js';
import { architectureNamed } from '../dialects/registry.js';
import { UNCONSTRAINED, type State, type StateValue } from '../program/state.js';
import { printable } from './printable.js';

/** The bits in the type of each register and variable. */
export type Widths = Readonly<Record<string, number>>;

export interface HerdLogOptions {
  readonly seconds?: number;
  /** Numbers in hexadecimal, as with herd7's `-hexa`. A negative one fills its type. */
  readonly hexa?: Widths;
  readonly hash?: string;
}

const KINDS = { exists: 'Allowed', '~exists': 'Forbidden', forall: 'Required' };
const OBSERVATIONS = { never: 'Never', sometimes: 'Sometimes', always: 'Always', unknown: 'Unknown' };

/**
 * One test's block of a herd7 log. Where a search was cut short, herd7 says `Loop No` and `Never`;
 * this says `Loop ??` and `Unknown`, so that no script takes what was not found for impossible.
 * `??` is the one such word that herd7's tools can read.
 */
export function herdLog(result: CheckResult, { seconds = 0, hexa, hash }: HerdLogOptions = {}): string {
  const { test, quantifier, states, holds, executions } = result;
  const { positive, negative } = executions;
  const isUndefined = result.undefinedBy.length > 0;
  const verdict = isUndefined ? 'Undef' : holds === null ? '??' : holds ? 'Ok' : 'No';
  const [agreeing, disagreeing] = quantifier === '~exists' ? [negative, positive] : [positive, negative];
  const condition = hexa ? hexadecimalCondition(result) : result.condition;
  const lines = [
    `Test ${test} ${KINDS[quantifier]}`,
    `States ${states.length}`,
    ...states.map((state) => stateLine(state, hexa)),
    `${result.incomplete.length > 0 ? 'Loop ' : ''}${verdict}`,
    'Witnesses',
    `Positive: ${agreeing} Negative: ${disagreeing}`,
    ...[...(isUndefined ? ['*undef*'] : []), ...[...result.flags].sort()].map((flag) => `Flag ${flag}`),
    `Condition ${quantifier} (${condition.replace(/\s*\n\s*/g, ' ')})`,
    `Observation ${test} ${OBSERVATIONS[result.observation]} ${positive} ${negative}`,
    `Time ${test} ${seconds.toFixed(2)}`,
    ...(hash === undefined ? [] : [`Hash=${hash}`]),
  ];
  return printable(`${lines.join('\n')}\n\n`);
}

const isLabel = (value: StateValue): boolean => typeof value === 'string' && /^P\d+:/.test(value);

function stateLine(state: State, hexa?: Widths): string {
  // herd7 shows a value that nothing constrains as a symbol, S and some number.
  const shown = (value: StateValue, name: string): string =>
    value === UNCONSTRAINED
      ? 'S0'
      : isLabel(value)
        ? `label:"${value}"`
        : hexa
          ? hexadecimal(`${value}`, hexa[name])
          : `${value}`;
  // Joined, the line is one string. Appended, it would keep every piece alive until it is printed.
  const parts: string[] = [];
  for (const name in state) {
    const value = state[name];
    if (Array.isArray(value)) parts.push(`${name}={${value.map((cell) => shown(cell, name)).join(',')}};`);
    else
      parts.push(`${name.includes(':') || name.endsWith(']') ? name : `[${name}]`}=${shown(value, name)};`);
  }
  return parts.join(' ');
}

/** Here a negative number fills the machine's word, whatever it is compared with. */
function hexadecimalCondition({ condition, dialect }: CheckResult): string {
  return condition.replace(/(?<=[={,])-?\d+(?![\d:])/g, (text) =>
    hexadecimal(text, architectureNamed(dialect)?.word === 64 || Number(text) < -(2 ** 31) ? 64 : 32),
  );
}

function hexadecimal(text: string, bits = 64): string {
  if (!/^-?\d+$/.test(text)) return text;
  const value = BigInt(text);
  return `0x${(value < 0n ? BigInt.asUintN(bits, value) : value).toString(16)}`;
}
