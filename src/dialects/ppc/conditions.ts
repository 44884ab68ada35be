import { constant, not, select, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ONE, ZERO, type Bits, type Operator } from '../assembly/integers.js';
import { expected, numberWithin } from '../assembly/operand-reader.js';
import { immediate, orZero, register, source } from './operands.js';

// Each bit of the condition register is a flag, named by its meaning and its field: `eq0`.
// No instruction here records an overflow, so a comparison clears the fourth bit of its field, `so`.

const BITS = ['lt', 'gt', 'eq', 'so'];

export function compare(
  t: AssemblyThread,
  field: number,
  a: Expression,
  b: Expression,
  bits: Bits,
  less: Operator = int.less,
): void {
  t.setFlag(`eq${field}`, () => int.equal(a, b, bits));
  t.setFlag(`lt${field}`, () => less(a, b, bits));
  t.setFlag(`so${field}`, () => ZERO);
  t.setFlag(`gt${field}`, () => less(b, a, bits));
}

/** The field that an instruction names, or 0 if it has only `others` operands. */
function field(t: AssemblyThread, others: number): number {
  if (t.operands.remaining <= others) return 0;
  const operand = t.operands.next('a field');
  if (operand.kind !== 'name') return numberWithin(operand, 0, 7);
  return Number(/^cr([0-7])$/.exec(operand.key)?.[1] ?? expected("a field from 'cr0' to 'cr7'", operand));
}

const flagAt = (index: number): string => `${BITS[index % 4]}${index >> 2}`;
const conditionBit = (t: AssemblyThread, index: number): Expression => t.flag(flagAt(index));

export function addComparisons(definitions: Definitions): void {
  for (const [logical, less] of Object.entries({ '': int.less, l: int.below })) {
    for (const [suffix, second] of Object.entries({ '': source, i: immediate })) {
      // The general form gives the width as an operand, or leaves it out for words.
      definitions.set(`cmp${logical}${suffix}`, (t) => {
        const to = field(t, 2);
        const bits = t.operands.remaining > 2 && t.operands.within(0, 1) === 1 ? 64 : 32;
        compare(t, to, source(t), second(t), bits, less);
      });
      for (const [letter, bits] of Object.entries<Bits>({ w: 32, d: 64 })) {
        definitions.set(`cmp${logical}${letter}${suffix}`, (t) =>
          compare(t, field(t, 2), source(t), second(t), bits, less),
        );
      }
    }
  }
  definitions.addEach<Operator>(
    {
      crand: int.and,
      crandc: int.andNot,
      cror: int.or,
      crorc: int.orNot,
      crxor: int.xor,
      creqv: int.xorNot,
      crnand: (a, b) => not(int.and(a, b)),
      crnor: (a, b) => not(int.or(a, b)),
    },
    (t, operator) => {
      const [to, a, b] = [0, 1, 2].map(() => t.operands.within(0, 31));
      t.setFlag(flagAt(to), () => int.and(operator(conditionBit(t, a), conditionBit(t, b), 64), ONE));
    },
  );
  definitions.set('mfcr', (t) => {
    let value = ZERO;
    for (let index = 0; index < 32; index++)
      value = int.or(value, int.shiftLeft(conditionBit(t, index), constant(31 - index)));
    t.write(register(t), value);
  });
  definitions.addEach({ isel: undefined, isellt: 0, iselgt: 1, iseleq: 2 }, (t, index) => {
    const [result, a, b] = [register(t), orZero(t, register(t)), source(t)];
    t.write(result, select(conditionBit(t, index ?? t.operands.within(0, 31)), a, b));
  });
}

/** The bit that each condition tests, and whether it must be set. */
const CONDITIONS: Record<string, readonly [string, boolean]> = {
  lt: ['lt', true],
  gt: ['gt', true],
  eq: ['eq', true],
  ge: ['lt', false],
  nl: ['lt', false],
  le: ['gt', false],
  ng: ['gt', false],
  ne: ['eq', false],
};

export function addBranches(definitions: Definitions): void {
  const link = (t: AssemblyThread): void => t.write(t.implicit('lr'), t.jumps.returnAddress());
  for (const [name, [bit, set]] of Object.entries(CONDITIONS)) {
    const test = (t: AssemblyThread, others: number): Expression => {
      const flag = t.flag(`${bit}${field(t, others)}`);
      return set ? flag : not(flag);
    };
    definitions.set(`b${name}`, (t) => t.jumps.branch(test(t, 1), t.operands.next('a label')));
    definitions.set(`b${name}lr`, (t) =>
      t.builder.choice(test(t, 0), true, () => t.jumps.returnTo(t.read(t.implicit('lr')))),
    );
  }
  definitions.set('b', (t) => t.jumps.jump(t.operands.next('a label')));
  definitions.set('bl', (t) => {
    link(t);
    t.jumps.jump(t.operands.next('a label'));
  });
  definitions.addEach({ bdnz: int.differ, bdz: int.equal }, (t, test) => {
    const counter = t.implicit('ctr');
    t.write(counter, int.subtract(t.read(counter), ONE));
    t.jumps.branch(test(t.read(counter), ZERO, 64), t.operands.next('a label'));
  });
  definitions.set('blr', (t) => t.jumps.returnTo(t.read(t.implicit('lr'))));
  definitions.set('bctr', (t) => t.jumps.jumpIndirectly(t.read(t.implicit('ctr'))));
  for (const name of ['lr', 'ctr']) {
    definitions.set(`mt${name}`, (t) => t.write(t.implicit(name), source(t)));
    definitions.set(`mf${name}`, (t) => t.write(register(t), t.read(t.implicit(name))));

    definitions.set(`b${name}l`, (t) => {
      const target = t.builder.snapshot(t.read(t.implicit(name)));
      link(t);
      t.jumps.jumpIndirectly(target);
    });
  }
}
