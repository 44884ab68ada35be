import type { Annotation } from '../../program/annotation.js';
import { dependingOn, not, register, weakened, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { after, atomic, storeConditional, update, updateIf, type UpdateForm } from '../assembly/atomics.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import type { Bits, Operator } from '../assembly/integers.js';
import { fail } from '../assembly/operand-reader.js';
import type { RegisterName } from '../assembly/register-file.js';
import { halves, SIZES } from './accesses.js';
import { access } from './operands.js';

/** The suffixes for order, as written: '', 'a', 'l' or 'al'. */
type Order = string;

const OPERATIONS = Object.entries<Operator>({
  add: int.add,
  clr: int.andNot,
  eor: int.xor,
  set: int.or,
  smax: int.maximum,
  smin: int.minimum,
  umax: int.maximumUnsigned,
  umin: int.minimumUnsigned,
});

export function addAtomics(definitions: Definitions): void {
  for (const order of ['', 'a', 'l', 'al']) {
    for (const [size, bits] of SIZES) {
      const suffix = order + size;
      for (const [name, operator] of OPERATIONS) {
        definitions.set(`ld${name}${suffix}`, (t) =>
          fetchAnd(t, t.register(), t.register(), order, bits, operator),
        );
        if (order.startsWith('a')) continue;
        definitions.set(`st${name}${suffix}`, (t) =>
          fetchAnd(t, t.register(), t.implicit('xzr'), order, bits, operator),
        );
      }
      definitions.set(`swp${suffix}`, (t) => swap(t, order, bits));
      definitions.set(`cas${suffix}`, (t) => compareAndSwap(t, order, bits));
    }
    definitions.set(`casp${order}`, (t) => compareAndSwapPair(t, order));
  }
}

/** A read whose result goes to the zero register is no acquire, and DMB LD does not wait for it. */
function formOf(order: Order, bits: Bits, result: RegisterName, ...writeSets: string[]): UpdateForm {
  const read = result.zero
    ? atomic('relaxed', 'NoRet')
    : order.startsWith('a')
      ? atomic('acquire', 'A')
      : atomic('relaxed');
  const write = order.endsWith('l') ? atomic('release', 'L', ...writeSets) : atomic('relaxed', ...writeSets);
  return { bits, read, write };
}

const picked = (value: Expression, by: Expression): Expression => dependingOn(value, weakened(by, 'pick'));

/**
 * An update that computes its value from what it reads. `data` joins only different instructions, so
 * that is a `pick` dependency, and the write is in `FromRead`.
 */
function accumulate(
  t: AssemblyThread,
  address: Expression,
  order: Order,
  bits: Bits,
  result: RegisterName,
  compute: (old: Expression) => Expression,
): Expression {
  return update(t, address, formOf(order, bits, result, 'FromRead'), (old) => compute(weakened(old, 'pick')));
}

function fetchAnd(
  t: AssemblyThread,
  from: RegisterName,
  result: RegisterName,
  order: Order,
  size: Bits | undefined,
  operator: Operator,
): void {
  const bits = size ?? from.bits;
  access(t, (address) => {
    const old = accumulate(t, address, order, bits, result, (read) => operator(read, t.read(from), bits));
    t.write(result, int.unsigned(old, bits));
  });
}

function swap(t: AssemblyThread, order: Order, size: Bits | undefined): void {
  const [from, result] = [t.register(), t.register()];
  const bits = size ?? from.bits;
  access(t, (address) =>
    t.write(
      result,
      int.unsigned(
        update(t, address, formOf(order, bits, result), () => t.read(from)),
        bits,
      ),
    ),
  );
}

/** Emits one side or the other, each in executions of its own. */
function either(t: AssemblyThread, first: () => void, second: () => void): void {
  const choice = t.builder.newRegister();
  t.builder.emit({ op: 'choose', register: choice, lasting: true });
  t.builder.choice(register(choice), false, first, second);
}

function compareAndSwap(t: AssemblyThread, order: Order, size: Bits | undefined): void {
  const [compared, from] = [t.register(), t.register()];
  const bits = size ?? compared.bits;
  const matches = (old: Expression): Expression => int.equal(old, t.read(compared), bits);
  access(t, (address) => {
    const usually = (): void => {
      const independent = t.isIndependent(compared);
      const form = formOf(order, bits, compared);
      const { old, succeeded } = updateIf(t, address, form, matches, (read) =>
        picked(t.read(from), matches(read)),
      );
      if (compared.zero) return;
      const fromMemory = (): void => t.write(compared, int.unsigned(old, bits));
      const fromRegister = (): void => t.write(compared, picked(int.unsigned(t.read(compared), bits), old));
      // After a success the two values are equal, and the result may depend on either. The register
      // is the weaker choice if it depends on nothing.
      t.builder.choice(
        succeeded,
        false,
        independent ? fromRegister : () => either(t, fromRegister, fromMemory),
        fromMemory,
      );
    };
    // A failure may also write back what it read, and later reads may then take the value from there.
    const writingBack = (): void => {
      const old = accumulate(t, address, order, bits, compared, (read) => picked(read, matches(read)));
      t.builder.emit({ op: 'assume', condition: not(matches(old)) });
      t.write(compared, int.unsigned(old, bits));
    };
    either(t, writingBack, usually);
  });
}

/** A pair moves as one value, so each half has the dependencies of both. */
function asOne(t: AssemblyThread, [low, high]: readonly Expression[]): Expression[] {
  return [dependingOn(low, high), dependingOn(high, low)].map((half) => t.builder.snapshot(half));
}

/** The two reads reserve their cells, and a store-conditional that must succeed writes both. */
function compareAndSwapPair(t: AssemblyThread, order: Order): void {
  const [compared, values] = [[t.register(), t.register()], asOne(t, [t.read(), t.read()])];
  const { bits, read, write } = formOf(order, compared[0].bits, compared[0]);
  if (t.test.columns.some(({ steps }) => steps.some(({ statement }) => /^stl?x/i.test(statement.mnemonic)))) {
    fail({ at: 0 }, 'CASP in a test that also has store-exclusives is not modelled', 'unsupported');
  }
  access(t, (address) => {
    const loaded: Expression[] = [];
    halves(
      t,
      true,
      () => loaded.push(t.load(address, { bits, annotation: read, reserve: 'only' })),
      () => loaded.push(t.load(after(address, bits), { bits, annotation: read, reserve: 'also' })),
    );
    const old = asOne(t, loaded);
    const wanted = asOne(
      t,
      compared.map((name) => t.read(name)),
    );
    const [low, high] = old.map((value, i) => int.equal(value, wanted[i], bits));
    const matches = t.builder.snapshot(int.and(low, high));
    const fromMemory = (): void => compared.forEach((name, i) => t.write(name, int.unsigned(old[i], bits)));
    const fromRegisters = (): void =>
      compared.forEach((name, i) => t.write(name, picked(int.unsigned(wanted[i], bits), matches)));
    const store = (stored: readonly Expression[], annotation: Annotation): void => {
      const both = stored.map((value) => picked(value, matches));
      t.builder.emit({ op: 'assume', condition: storeConditional(t, address, both, { bits, annotation }) });
    };
    const succeed = (): void => {
      store(values, write);
      if (compared.every((name) => t.isIndependent(name))) fromRegisters();
      else either(t, fromRegisters, fromMemory);
    };
    const writingBack = (): void => {
      const same = old.map((value) => weakened(value, 'pick'));
      store(same, formOf(order, bits, compared[0], 'FromRead').write);
      fromMemory();
    };
    t.builder.choice(matches, false, succeed, () => either(t, writingBack, fromMemory));
  });
}
