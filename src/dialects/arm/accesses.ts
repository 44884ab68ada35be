import { PLAIN, type Annotation } from '../../program/annotation.js';
import { constant, not, type Expression } from '../../program/expression.js';
import type { AssemblyThread, LoadForm } from '../assembly/assembly-thread.js';
import {
  after,
  atomic,
  dependentStoreConditional,
  exclusive,
  noteReservation,
  update,
} from '../assembly/atomics.js';
import type { Definitions } from '../assembly/instruction-set.js';
import { add, literal, negate, signed, ZERO, type Bits } from '../assembly/integers.js';
import { expected, fail, optionOf } from '../assembly/operand-reader.js';
import type { Operand } from '../assembly/operand.js';
import type { RegisterName } from '../assembly/register-file.js';
import { shifted } from './arithmetic.js';
import { pooled, SHIFTS } from './shifts.js';

const WIDTHS = Object.entries<Bits>({ '': 32, b: 8, h: 16 });

/** `#4`, `R2`, `-R2`, or a register and a shift. */
function offsetOf(t: AssemblyThread, [index, shift, extra]: readonly Operand[]): Expression {
  if (extra) fail(extra, 'too many parts in this address', 'syntax');
  if (!index) return ZERO;
  const terms = index.kind === 'linear' ? index.terms : [];
  if (index.kind === 'linear' && terms.length === 0 && !shift) return literal(index.constant);
  const isSigned =
    index.kind === 'linear' && index.constant === 0n && terms.length === 1 && terms[0].factor ** 2n === 1n;
  let value = t.read(t.register(isSigned ? terms[0].name : index));
  if (shift) {
    if (shift.kind !== 'modifier') return expected("a shift, as in 'LSL #2'", shift);
    value = shifted(t, value, optionOf(shift.name, SHIFTS, 'a shift'), shift.amount).value;
  }
  return signed(isSigned && terms[0].factor < 0n ? negate(value) : value, 32);
}

/** Reads an address, makes the access, and writes the base register back if the address says so. */
function access(t: AssemblyThread, make: (address: Expression) => void): void {
  const what = "an address, as in '[R1]'";
  const operand = t.operands.next(what);
  // herd7 also takes a register without brackets.
  if (operand.kind === 'name') return make(t.read(t.register(operand)));
  if (operand.kind !== 'bracketed' || operand.words.length > 0) return expected(what, operand);
  const [first, ...inside] = operand.parts;
  const base = t.register(first);
  const outside = [];
  while (inside.length === 0 && !operand.writeBack && t.operands.remaining > 0)
    outside.push(t.operands.next(what));
  const moved = add(t.read(base), offsetOf(t, outside.length > 0 ? outside : inside));
  if (!operand.writeBack && outside.length === 0) return make(moved);
  const next = t.builder.snapshot(moved);
  make(operand.writeBack ? next : t.read(base));
  t.write(base, next);
}

/** Two registers, of which the second may be left out. */
function registerPair(t: AssemblyThread): [RegisterName, RegisterName] {
  const operand = t.operands.next('a register');
  const first = t.register(operand);
  if (t.operands.peek()?.kind === 'name') return [first, t.register()];
  return [
    first,
    first.index < 14 ? t.implicit(`r${first.index + 1}`) : fail(operand, 'no register follows this one'),
  ];
}

export function addAccesses(definitions: Definitions): void {
  const load = (form: LoadForm) => (t: AssemblyThread) => {
    const [result, from] = [t.register(), t.operands.peek()];
    if (from?.kind === 'linear' && from.mark === '=') return t.write(result, pooled(t));
    access(t, (address) => {
      if (form.reserve) noteReservation(t, address);
      t.loadInto(result, address, form);
    });
  };
  const store = (bits: Bits, annotation: Annotation) => (t: AssemblyThread) => {
    const value = t.read();
    access(t, (address) => t.store(address, value, bits, annotation));
  };
  const loadPair = (annotation: Annotation) => (t: AssemblyThread) => {
    const [first, second] = registerPair(t);
    const reserves = annotation !== PLAIN;
    access(t, (given) => {
      const address = t.builder.snapshot(given);
      if (reserves) noteReservation(t, address);
      t.loadInto(first, address, { bits: 32, annotation, reserve: reserves ? 'only' : undefined });
      t.loadInto(second, after(address, 32), {
        bits: 32,
        annotation,
        reserve: reserves ? 'also' : undefined,
      });
    });
  };
  const storeExclusive =
    (bits: Bits, annotation: Annotation, pair = false) =>
    (t: AssemblyThread) => {
      const [status, values] = [
        t.register(),
        (pair ? registerPair(t) : [t.register()]).map((name) => t.read(name)),
      ];
      access(t, (address) =>
        t.write(status, not(dependentStoreConditional(t, address, values, { bits, annotation }))),
      );
    };
  const [linked, acquiring, releasing] = [
    exclusive('relaxed'),
    exclusive('acquire', 'A'),
    exclusive('release', 'L'),
  ];
  for (const [suffix, bits] of WIDTHS) {
    definitions.set(`ldr${suffix}`, load({ bits }));
    if (bits < 32) definitions.set(`ldrs${suffix}`, load({ bits, signed: true }));
    definitions.set(`lda${suffix}`, load({ bits, annotation: { order: 'acquire', sets: ['A'] } }));
    definitions.set(`ldrex${suffix}`, load({ bits, annotation: linked, reserve: 'only' }));
    definitions.set(`ldaex${suffix}`, load({ bits, annotation: acquiring, reserve: 'only' }));
    definitions.set(`str${suffix}`, store(bits, PLAIN));
    definitions.set(`stl${suffix}`, store(bits, { order: 'release', sets: ['L'] }));
    definitions.set(`strex${suffix}`, storeExclusive(bits, linked));
    definitions.set(`stlex${suffix}`, storeExclusive(bits, releasing));
  }
  definitions.set('ldrd', loadPair(PLAIN)).set('ldrexd', loadPair(linked)).set('ldaexd', loadPair(acquiring));
  definitions
    .set('strexd', storeExclusive(32, linked, true))
    .set('stlexd', storeExclusive(32, releasing, true));
  definitions.set('strd', (t) => {
    const [first, second] = registerPair(t);
    access(t, (address) => {
      t.store(address, t.read(first), 32);
      t.store(after(address, 32), t.read(second), 32);
    });
  });
  definitions.addEach<Bits>({ swp: 32, swpb: 8 }, (t, bits) => {
    const [result, value] = [t.register(), t.read()];
    const form = { bits, read: atomic('relaxed'), write: atomic('relaxed') };
    access(t, (address) =>
      t.write(
        result,
        t.stored(
          update(t, address, form, () => value),
          bits,
        ),
      ),
    );
  });
  definitions.set('clrex', (t) => t.builder.emit({ op: 'clearReservation' }));
  addMultiples(definitions);
}

/** Whether the addresses go up from the base, and whether they begin one word from it. */
type Direction = readonly [up: boolean, before: boolean];

function addMultiples(definitions: Definitions): void {
  const [ia, ib, da, db]: Direction[] = [
    [true, false],
    [true, true],
    [false, false],
    [false, true],
  ];
  const named = (t: AssemblyThread, loads: boolean, direction: Direction): void => {
    const operand = t.operands.next('a register');
    const writeBack = operand.kind === 'writeBack';
    transfer(t, loads, t.register(writeBack ? operand.name : operand), writeBack, direction);
  };
  definitions.addEach(
    { 'ldm ldmia ldmfd': ia, 'ldmib ldmed': ib, 'ldmda ldmfa': da, 'ldmdb ldmea': db },
    (t, direction) => named(t, true, direction),
  );
  definitions.addEach(
    { 'stm stmia stmea': ia, 'stmib stmfa': ib, 'stmda stmed': da, 'stmdb stmfd': db },
    (t, direction) => named(t, false, direction),
  );
  definitions.set('pop', (t) => transfer(t, true, t.implicit('sp'), true, ia));
  definitions.set('push', (t) => transfer(t, false, t.implicit('sp'), true, db));
}

function transfer(
  t: AssemblyThread,
  loads: boolean,
  base: RegisterName,
  writeBack: boolean,
  [up, before]: Direction,
): void {
  const names = registerList(t);
  const [start, size] = [t.builder.snapshot(t.read(base)), 4 * names.length];
  const lowest = up ? (before ? 4 : 0) : (before ? 0 : 4) - size;
  names.forEach((name, i) => {
    const address = add(start, constant(lowest + 4 * i));
    if (loads) t.loadInto(name, address, { bits: 32 });
    else t.store(address, t.read(name), 32);
  });
  if (writeBack) t.write(base, add(start, constant(up ? size : -size)));
}

/** The lowest register goes with the lowest address, whatever the order of the list. */
function registerList(t: AssemblyThread): RegisterName[] {
  const what = "a list of registers, as in '{R1, R3-R5}'";
  const list = t.operands.next(what);
  if (list.kind !== 'list') return expected(what, list);
  const names = list.parts.flatMap((part) => {
    if (part.kind !== 'linear' || part.terms.length !== 2 || part.terms[1].factor !== -1n)
      return t.register(part);
    const [first, last] = part.terms.map(({ name }) => t.register(name).index);
    if (first > last || last > 14) fail(part, 'this is no range of registers');
    return Array.from({ length: last - first + 1 }, (_, i) => t.implicit(`r${first + i}`));
  });
  return [...new Map(names.map((name) => [name.index, name])).values()].sort((a, b) => a.index - b.index);
}
