import type { ExplainResult, Reason } from '../../analysis/explain/explain-result.js';
import type { Witness } from '../../analysis/results.js';
import type { StateValue } from '../../program/state.js';

/** Digits, negative numbers and addresses stay as they are. */
const inHex = (value: StateValue): StateValue =>
  /^\d{2,}$/.test(`${value}`) ? `0x${BigInt(value).toString(16)}` : value;

const textInHex = (text: string): string =>
  text.replace(/(?<== ?)\d+(?![\w:])/g, (digits) => `${inHex(digits)}`);

const witnessInHex = (witness: Witness): Witness => ({
  ...witness,
  events: witness.events.map(({ read, written, ...event }) => ({
    ...event,
    ...(read !== undefined && { read: inHex(read) }),
    ...(written !== undefined && { written: inHex(written) }),
  })),
});

const reasonInHex = (reason: Reason): Reason => ({ ...reason, witness: witnessInHex(reason.witness) });

/** For display: the values in the base of the test's condition, since bytes cannot be told apart in decimal. */
export function inOwnBase(result: ExplainResult): ExplainResult {
  const { hexadecimal, outcome, witness, reasons, impossible, versus } = result;
  if (!hexadecimal) return result;
  return {
    ...result,
    outcome: textInHex(outcome),
    witness: witness && witnessInHex(witness),
    reasons: reasons.map(reasonInHex),
    impossible: impossible && {
      ...impossible,
      parts: impossible.parts.map(textInHex),
      values: Object.fromEntries(
        Object.entries(impossible.values).map(([name, all]) => [name, all.map(inHex)]),
      ),
    },
    versus: versus && {
      ...versus,
      witness: versus.witness && witnessInHex(versus.witness),
      reason: versus.reason && reasonInHex(versus.reason),
    },
  };
}
