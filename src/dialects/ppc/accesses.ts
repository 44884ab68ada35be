import { ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import { constant, dependingOn, type Expression } from '../../program/expression.js';
import type { AssemblyThread, LoadForm } from '../assembly/assembly-thread.js';
import { dependentStoreConditional, exclusive, noteReservation } from '../assembly/atomics.js';
import type { Definitions } from '../assembly/instruction-set.js';
import { add, literal, ZERO, type Bits } from '../assembly/integers.js';
import { expected, fail, isNumber, numberOf } from '../assembly/operand-reader.js';
import type { RegisterName } from '../assembly/register-file.js';
import { orZero, register, source } from './operands.js';

interface Address {
  readonly base: RegisterName;
  readonly address: Expression;
}

/** `4(r2)`, or herd7's `4,r2`. As in herd7, r0 is a register here. */
function displaced(t: AssemblyThread): Address {
  const what = "an address, as in '0(r2)'";
  const operand = t.operands.next(what);
  const isBased = operand.kind === 'based' && !operand.baseless && operand.parts.length === 1;
  if (!isBased && !isNumber(operand)) expected(what, operand);
  const [base, offset] = isBased ? [register(t, operand.parts[0]), operand.offset] : [register(t), operand];
  return { base, address: add(t.read(base), literal(offset ? numberOf(offset) : 0n)) };
}

function indexed(t: AssemblyThread): Address {
  const base = register(t);
  return { base, address: add(orZero(t, base), source(t)) };
}

const LOADS: Record<string, LoadForm> = {
  lbz: { bits: 8 },
  lhz: { bits: 16 },
  lha: { bits: 16, signed: true },
  lwz: { bits: 32 },
  lwa: { bits: 32, signed: true },
  ld: { bits: 64 },
};

const WIDTHS = Object.entries<Bits>({ b: 8, h: 16, w: 32, d: 64 });

export function addAccesses(definitions: Definitions): void {
  for (const [suffix, locate] of Object.entries({ '': displaced, u: displaced, x: indexed, ux: indexed })) {
    const updates = suffix.startsWith('u');
    for (const [name, form] of Object.entries(LOADS)) {
      definitions.set(name + suffix, (t) => {
        const [result, { base, address }] = [register(t), locate(t)];
        if (!updates) return t.loadInto(result, address, form);
        if (base === result) fail({ at: 0 }, 'a load with update cannot load into its base register');
        t.write(base, address);
        t.loadInto(result, t.read(base), form);
      });
    }
    for (const [letter, bits] of WIDTHS) {
      definitions.set(`st${letter}${suffix}`, (t) => {
        const [value, { base, address }] = [source(t), locate(t)];
        t.store(address, value, bits);
        if (updates) t.write(base, address);
      });
    }
  }
  for (const [letter, bits] of WIDTHS) addReserved(definitions, letter, bits);
  definitions.addEach({ lmw: true, stmw: false }, (t, loads) => {
    const first = register(t).index;
    const start = t.builder.snapshot(displaced(t).address);
    for (let index = first; index < 32; index++) {
      const [name, address] = [t.implicit(`r${index}`), add(start, constant(4 * (index - first)))];
      if (loads) t.loadInto(name, address, { bits: 32 });
      else t.store(address, t.read(name), 32);
    }
  });
}

function addReserved(definitions: Definitions, letter: string, bits: Bits): void {
  const annotation = exclusive('relaxed');
  definitions.set(`l${letter}arx`, (t) => {
    const [result, { address }] = [register(t), indexed(t)];
    noteReservation(t, address);
    t.loadInto(result, address, { bits, annotation, reserve: 'only' });
    // A hint that the reservation is for a lock.
    if (t.operands.remaining > 0) t.operands.within(0, 1);
  });
  definitions.set(`st${letter}cx.`, (t) => {
    const value = source(t);
    const succeeded = dependentStoreConditional(t, indexed(t).address, [value], { bits, annotation });
    t.setFlag('eq0', () => succeeded);
    for (const flag of ['lt0', 'gt0', 'so0']) t.setFlag(flag, () => dependingOn(ZERO, succeeded));
  });
}

export function addFences(definitions: Definitions): void {
  const [heavy, light] = [fenceOrdering(ALL_PAIRS, 'SYNC'), fenceOrdering(['RR', 'RW', 'WW'], 'LWSYNC')];
  definitions.set('sync', (t) =>
    t.fence(t.operands.remaining > 0 && t.operands.within(0, 1) === 1 ? light : heavy),
  );
  definitions.addEach(
    {
      hwsync: heavy,
      lwsync: light,
      eieio: fenceOrdering(['WW'], 'EIEIO'),
      isync: fenceOrdering([], 'ISYNC'),
    },
    (t, fence) => t.fence(fence),
  );
}
