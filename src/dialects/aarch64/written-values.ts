// The values of generated tests. A plan has each write to a location store the next number.
import { InputError } from '../../source/input-error.js';
import type { Step, TestPlan } from '../test-writer.js';

/** The largest constant that `ADD` takes. */
const MOST_VALUE = 0xfff;

const operationOf = ({ form }: Step): string | undefined => form.edge?.name.slice(-3);

/** What an access must be given to turn the value that it sees into the one that it writes. */
export function operandOf(step: Step): number {
  const { seen, written } = step;
  if (operationOf(step) === 'Add') return written - seen;
  return ['Eor', 'Set', 'Clr'].includes(operationOf(step) ?? '') ? written ^ seen : written;
}

/** An atomic that only sets or only clears bits cannot write the next number, so each gets a bit of its own. */
export function withBitValues(plan: TestPlan): TestPlan {
  const steps = plan.threads.flat();
  const writesTo = (wanted: string): Step[] =>
    steps
      .filter(({ location, form }) => location === wanted && form.kind !== 'read')
      .sort((a, b) => a.written - b.written);
  const values = new Map(plan.locations.map((location) => [location, valuesOf(writesTo(location))]));
  const valueAt = (location: string, rank: number): number => values.get(location)![rank];
  return {
    ...plan,
    initials: [...values].flatMap(([location, [first]]) => (first === 0 ? [] : [[location, first] as const])),
    threads: plan.threads.map((thread) =>
      thread.map((step) => ({
        ...step,
        seen: valueAt(step.location, step.seen),
        written: valueAt(step.location, step.written),
      })),
    ),
    finals: plan.finals.map(([location, rank]) => [location, valueAt(location, rank)]),
  };
}

/** The initial value, and then that of each write in coherence order. They all differ. */
function valuesOf(writes: readonly Step[]): number[] {
  const bitwise = writes.filter((step) => operationOf(step) === 'Set' || operationOf(step) === 'Clr');
  const bitOf = (step: Step): number => 2 ** (32 - Math.clz32(writes.length) + bitwise.indexOf(step));
  if (bitwise.some((step) => bitOf(step) > MOST_VALUE))
    throw new InputError(
      'limit',
      'this test sets or clears more bits of one location than its constants can hold',
    );
  const toClear = bitwise.reduce((bits, step) => bits + (operationOf(step) === 'Clr' ? bitOf(step) : 0), 0);
  const values = [toClear];
  for (const step of writes)
    values.push(bitwise.includes(step) ? values.at(-1)! ^ bitOf(step) : toClear + step.written);
  return values;
}
