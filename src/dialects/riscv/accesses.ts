import {
  ALL_PAIRS,
  fenceOrdering,
  PLAIN,
  readOrder,
  writeOrder,
  type Annotation,
  type MemoryOrder,
} from '../../program/annotation.js';
import { not, type Expression } from '../../program/expression.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import {
  atomic,
  exclusive,
  storeConditional,
  update,
  updateIf,
  type UpdateForm,
} from '../assembly/atomics.js';
import type { Definitions } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import type { Bits, Operator } from '../assembly/integers.js';
import { expected, numberOf } from '../assembly/operand-reader.js';

const WIDTHS = Object.entries<Bits>({ b: 8, h: 16, w: 32, d: 64 });

/** Each suffix, with its order and its sets. */
const ORDERS: readonly (readonly [string, MemoryOrder, string[]])[] = [
  ['', 'relaxed', []],
  ['.aq', 'acquire', ['Acq']],
  ['.rl', 'release', ['Rel']],
  ['.aqrl', 'acq_rel', ['AcqRel']],
  ['.aq.rl', 'acq_rel', ['AcqRel']],
];

const OPERATIONS = Object.entries<Operator>({
  swap: (_, operand) => operand,
  add: int.add,
  and: int.and,
  or: int.or,
  xor: int.xor,
  max: int.maximum,
  min: int.minimum,
  maxu: int.maximumUnsigned,
  minu: int.minimumUnsigned,
});

export function address(t: AssemblyThread): Expression {
  const what = "an address, as in '0(x6)'";
  const operand = t.operands.next(what);
  if (operand.kind !== 'based' || operand.baseless || operand.parts.length > 1)
    return expected(what, operand);
  return int.add(
    t.read(t.register(operand.parts[0])),
    int.literal(operand.offset ? numberOf(operand.offset) : 0n),
  );
}

export function addAccesses(definitions: Definitions): void {
  for (const [letter, bits] of WIDTHS) {
    for (const [suffix, order, sets] of ORDERS) {
      const annotation = order === 'relaxed' ? PLAIN : { order, sets };
      if (order !== 'release') {
        definitions.set(`l${letter}${suffix}`, (t) =>
          t.loadInto(t.register(), address(t), { bits, annotation, signed: true }),
        );
        if (bits < 64)
          definitions.set(`l${letter}u${suffix}`, (t) =>
            t.loadInto(t.register(), address(t), { bits, annotation }),
          );
      }
      if (order !== 'acquire') {
        definitions.set(`s${letter}${suffix}`, (t) => {
          const value = t.read();
          t.store(address(t), value, bits, annotation);
        });
      }
      if (bits >= 32) addReserved(definitions, `.${letter}${suffix}`, bits, order, sets);
      addAtomics(definitions, `.${letter}${suffix}`, {
        bits,
        read: atomic(readOrder(order), ...sets),
        write: atomic(writeOrder(order), ...sets),
        fused: atomic(order, ...sets),
      });
    }
  }
}

function addReserved(
  definitions: Definitions,
  suffix: string,
  bits: Bits,
  order: MemoryOrder,
  sets: string[],
): void {
  // Alone, `rl` on a load-reserved or `aq` on a store-conditional promises nothing.
  const unless = (idle: MemoryOrder): Annotation =>
    order === idle ? exclusive('relaxed') : exclusive(order, ...sets);
  const load = { bits, signed: true, annotation: unless('release'), reserve: 'only' } as const;
  const store = { bits, annotation: unless('acquire'), dependsOnWrite: true };
  definitions.set(`lr${suffix}`, (t) => t.loadInto(t.register(), address(t), load));
  definitions.set(`sc${suffix}`, (t) => {
    const [status, value] = [t.register(), t.read()];
    t.write(status, not(storeConditional(t, address(t), [value], store)));
  });
}

function addAtomics(definitions: Definitions, suffix: string, form: UpdateForm): void {
  const { bits } = form;
  for (const [name, operator] of OPERATIONS) {
    definitions.set(`amo${name}${suffix}`, (t) => {
      const [result, operand] = [t.register(), t.read()];
      t.write(
        result,
        int.signed(
          update(t, address(t), form, (old) => operator(old, operand, bits)),
          bits,
        ),
      );
    });
  }
  definitions.set(`amocas${suffix}`, (t) => {
    const [result, value] = [t.register(), t.read()];
    // A failure is no release.
    const sets = form.read.order === 'acquire' ? ['Acq'] : [];
    const failing = { ...form, read: atomic(form.read.order, ...sets) };
    const { old } = updateIf(
      t,
      address(t),
      failing,
      (read) => int.equal(read, t.read(result), bits),
      () => value,
    );
    t.write(result, int.signed(old, bits));
  });
}

export function addFences(definitions: Definitions): void {
  definitions.set('fence', (t) => {
    const [before, after] = t.operands.remaining === 0 ? ['rw', 'rw'] : [accessKinds(t), accessKinds(t)];
    const pairs = ALL_PAIRS.filter(
      (pair) => before.includes(pair[0].toLowerCase()) && after.includes(pair[1].toLowerCase()),
    );
    t.fence(fenceOrdering(pairs, ...(pairs.length > 0 ? [`Fence.${before}.${after}`] : [])));
  });
  definitions.set('fence.tso', (t) => t.fence(fenceOrdering(['RR', 'RW', 'WW'], 'Fence.tso')));
  definitions.set('fence.i', (t) => t.fence(fenceOrdering([], 'Fence.i')));
}

/** `r`, `w`, both or neither: no test has device input or output. */
function accessKinds(t: AssemblyThread): string {
  const what = "some of 'iorw', in that order";
  const operand = t.operands.next(what);
  return (
    (operand.kind === 'name' ? /^i?o?(r?w?)$/.exec(operand.key)?.[1] : undefined) ?? expected(what, operand)
  );
}
