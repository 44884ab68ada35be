import { constant, not, select, weakened, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { setSumFlags, type Test } from '../assembly/flags.js';
import type { Definitions } from '../assembly/instruction-set.js';
import { add, bitAt, invert, literal, negate, ONE, or, shiftLeft } from '../assembly/integers.js';
import { isNumber } from '../assembly/operand-reader.js';
import type { RegisterName } from '../assembly/register-file.js';
import { write } from './operands.js';

type Change = (value: Expression) => Expression;

/** From the lowest bit of NZCV up. */
const FLAGS = ['V', 'C', 'Z', 'N'];
const STATUS = new Map([['nzcv', true]]);

const increment: Change = (value) => add(value, ONE);

export function addConditionals(definitions: Definitions, conditions: ReadonlyMap<string, Test>): void {
  const condition = (t: AssemblyThread): Expression => t.operands.option(conditions, 'a condition')(t);
  definitions.addEach<Change>(
    { csel: (value) => value, csinc: increment, csinv: invert, csneg: negate },
    (t, change) => choose(t, t.register(), t.register(), t.register(), condition(t), change),
  );
  definitions.addEach({ cinc: increment, cinv: invert, cneg: negate }, (t, change) => {
    const [result, from] = [t.register(), t.register()];
    choose(t, result, from, from, not(condition(t)), change);
  });
  definitions.addEach({ cset: increment, csetm: invert }, (t, change) =>
    choose(t, t.register(), t.implicit('xzr'), t.implicit('xzr'), not(condition(t)), change),
  );
  definitions.set('mrs', (t) => {
    const result = t.register();
    t.operands.option(STATUS, 'a system register');
    write(t, result, FLAGS.map((flag, i) => shiftLeft(t.flag(flag), constant(28 + i))).reduce(or));
  });
  definitions.set('msr', (t) => {
    t.operands.option(STATUS, 'a system register');
    const value = t.read();
    FLAGS.forEach((flag, i) => t.setFlag(flag, () => bitAt(value, constant(28 + i))));
  });
  definitions.addEach({ ccmp: true, ccmn: false }, (t, subtracts) => {
    const first = t.register();
    const b = isNumber(t.operands.peek()) ? literal(t.operands.number()) : t.read();
    const otherwise = t.operands.within(0, 15);
    t.when(
      condition(t),
      () => setSumFlags(t, { a: t.read(first), b, subtracts }, first.bits, 'no borrow'),
      () => FLAGS.forEach((flag, bit) => t.setFlag(flag, () => constant((otherwise >> bit) & 1))),
    );
  });
}

/** The result depends on the register that is chosen, and not on the other. */
function choose(
  t: AssemblyThread,
  result: RegisterName,
  a: RegisterName,
  b: RegisterName,
  condition: Expression,
  change: Change,
): void {
  const [then, otherwise] = [t.read(a), change(t.read(b))];
  if (a.index === b.index || (t.isIndependent(a) && t.isIndependent(b))) {
    // Here the dependencies are the same either way, so the thread need not wait for the condition.
    write(t, result, select(weakened(condition, 'pick'), then, otherwise));
  } else
    t.when(
      condition,
      () => write(t, result, then),
      () => write(t, result, otherwise),
    );
}
