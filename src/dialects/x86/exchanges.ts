import { constant, type Expression } from '../../program/expression.js';
import { update, updateIf } from '../assembly/atomics.js';
import { setSumFlags } from '../assembly/flags.js';
import * as int from '../assembly/integers.js';
import { ONE } from '../assembly/integers.js';
import { binary, type Add, type Sized } from './sized.js';
import { LOCKED, type Place, type X86Instruction } from './x86-operands.js';

/** These are symmetric or, in herd7, written in either order: the operand in memory is the destination. */
const memoryFirst = (a: Place, b: Place): [Place, Place] => (b.kind === 'memory' ? [b, a] : [a, b]);

export function addExchanges(add: Add): void {
  add(
    'xchg uxch',
    binary((x, a, b) => exchange(x, ...memoryFirst(a, b)), true),
  );
  add(
    'cmpxchg',
    binary((x, a, b) => compareAndExchange(x, ...memoryFirst(a, b)), true),
  );
  const exchangeAndAdd: Sized['lower'] = (x, to, from) => {
    const b = x.read(from);
    const observe = (a: Expression): Expression => {
      setSumFlags(x.t, { a, b, subtracts: false }, x.bits, 'borrow');
      return x.t.builder.snapshot(a);
    };
    const old = x.modify(to, (a) => int.add(a, b), observe);
    const isSame = to.kind === 'register' && from.kind === 'register' && to.name === from.name;
    if (old && !isSame) x.write(from, old);
  };
  add('xadd', binary(exchangeAndAdd, true));
  for (const [name, operator] of [
    ['bt', undefined],
    ['bts', int.or],
    ['btr', int.andNot],
    ['btc', int.xor],
  ] as const) {
    const lower: Sized['lower'] = (x, base, which) => {
      const offset = x.read(which);
      const index = int.modulo(offset, x.bits);
      // In memory, an index from a register reaches into the words that follow.
      const bytes = int.shiftRightSigned(int.subtract(offset, index), constant(3), x.bits);
      const to =
        base.kind === 'memory' && which.kind === 'register'
          ? { ...base, address: int.add(base.address, bytes) }
          : base;
      const test = (old: Expression): void => x.t.setFlag('C', () => int.bitAt(old, index));
      const mask = x.t.builder.snapshot(int.shiftLeft(ONE, index));
      if (operator) x.modify(to, (old) => operator(old, mask), test);
      else test(x.read(to));
    };
    add(name, binary(lower, !!operator));
  }
}

function exchange(x: X86Instruction, first: Place, second: Place): void {
  if (first.kind === 'memory' || x.locked) {
    const value = x.read(second);
    return x.write(
      second,
      update(x.t, x.lockedAddress(first), { bits: x.bits, read: LOCKED, write: LOCKED }, () => value),
    );
  }
  const old = x.t.builder.snapshot(x.read(first));
  x.write(first, x.read(second));
  x.write(second, old);
}

function compareAndExchange(x: X86Instruction, to: Place, from: Place): void {
  const { t, bits } = x;
  const accumulator = x.implicit('eax');
  const [wanted, value] = [x.read(accumulator), x.read(from)];
  const matches = (old: Expression): Expression => int.equal(wanted, old, bits);
  const form = { bits, read: LOCKED, write: LOCKED };
  const locked = x.locked ? updateIf(t, x.lockedAddress(to), form, matches, () => value) : undefined;
  const old = locked?.old ?? t.builder.snapshot(x.read(to));
  const succeeded = locked?.succeeded ?? t.builder.snapshot(matches(old));
  setSumFlags(t, { a: wanted, b: old, subtracts: true }, bits, 'borrow');
  t.when(
    succeeded,
    () => locked ?? x.write(to, value),
    () => {
      // Without LOCK, a failure writes the old value back, and so can undo another thread's store.
      if (!locked && to.kind === 'memory') x.write(to, old);
      x.write(accumulator, old);
    },
  );
}
