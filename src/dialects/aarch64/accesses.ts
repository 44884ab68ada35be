import { PLAIN, type Annotation } from '../../program/annotation.js';
import { not } from '../../program/expression.js';
import { ATOMIC_PAIR } from '../../program/sizes.js';
import { pooled } from '../arm/shifts.js';
import type { AssemblyThread, LoadForm } from '../assembly/assembly-thread.js';
import { after, exclusive, storeConditional } from '../assembly/atomics.js';
import type { Definitions } from '../assembly/instruction-set.js';
import type { Bits } from '../assembly/integers.js';
import { access, write } from './operands.js';

/** With no suffix, the register gives the size. */
export const SIZES = Object.entries<Bits | undefined>({ '': undefined, b: 8, h: 16 });
const SIGNED_SIZES = Object.entries<Bits>({ sb: 8, sh: 16, sw: 32 });

const ACQUIRE: Annotation = { order: 'acquire', sets: ['A'] };
const ACQUIRE_PC: Annotation = { order: 'acquire', sets: ['Q'] };
const RELEASE: Annotation = { order: 'release', sets: ['L'] };

const asOne = ({ order, sets }: Annotation): Annotation => ({ order, sets: [...sets, ATOMIC_PAIR] });

export function addAccesses(definitions: Definitions): void {
  const [linked, acquiring, releasing] = [
    exclusive('relaxed'),
    exclusive('acquire', 'A'),
    exclusive('release', 'L'),
  ];
  const loads = {
    ldr: PLAIN,
    ldur: PLAIN,
    ldtr: PLAIN,
    ldar: ACQUIRE,
    ldapr: ACQUIRE_PC,
    ldapur: ACQUIRE_PC,
  };
  for (const [name, annotation] of Object.entries(loads)) {
    for (const [suffix, bits] of SIZES) definitions.set(name + suffix, (t) => load(t, bits, { annotation }));
    if (name === 'ldar' || name === 'ldapr') continue;
    for (const [suffix, bits] of SIGNED_SIZES)
      definitions.set(name + suffix, (t) => load(t, bits, { annotation, signed: true }));
  }
  for (const [suffix, bits] of SIZES) {
    for (const [name, annotation] of Object.entries({
      str: PLAIN,
      stur: PLAIN,
      sttr: PLAIN,
      stlr: RELEASE,
      stlur: RELEASE,
    })) {
      definitions.set(name + suffix, (t) => {
        const from = t.register();
        access(t, (address) => t.store(address, t.read(from), bits ?? from.bits, annotation));
      });
    }
    definitions.set(`ldxr${suffix}`, (t) => load(t, bits, { annotation: linked, reserve: 'only' }));
    definitions.set(`ldaxr${suffix}`, (t) => load(t, bits, { annotation: acquiring, reserve: 'only' }));
    definitions.set(`stxr${suffix}`, (t) => storeExclusive(t, 1, bits, linked));
    definitions.set(`stlxr${suffix}`, (t) => storeExclusive(t, 1, bits, releasing));
  }
  definitions.addEach({ 'ldp ldnp': PLAIN, ldiapp: ACQUIRE_PC }, (t, annotation) =>
    loadPair(t, undefined, { annotation }),
  );
  definitions.set('ldap', (t) => loadPair(t, undefined, { annotation: ACQUIRE }, true));
  definitions.set('ldpsw', (t) => loadPair(t, 32, { signed: true }));
  definitions.addEach({ ldxp: asOne(linked), ldaxp: asOne(acquiring) }, (t, annotation) =>
    loadPair(t, undefined, { annotation, reserve: 'only' }),
  );
  definitions.addEach({ 'stp stnp': PLAIN, stilp: RELEASE }, (t, annotation) =>
    storePair(t, annotation, false),
  );
  definitions.set('stlp', (t) => storePair(t, RELEASE, true));
  definitions.addEach({ stxp: asOne(linked), stlxp: asOne(releasing) }, (t, annotation) =>
    storeExclusive(t, 2, undefined, annotation),
  );
  definitions.set('clrex', (t) => t.builder.emit({ op: 'clearReservation' }));
}

function load(t: AssemblyThread, bits: Bits | undefined, form: Omit<LoadForm, 'bits'>): void {
  const [result, from] = [t.register(), t.operands.peek()];
  if (from?.kind === 'linear' && from.mark === '=') return write(t, result, pooled(t));
  access(t, (address) => t.loadInto(result, address, { bits: bits ?? result.bits, ...form }));
}

/** Emits the halves of a pair. If they are `unordered`, neither is before the other in program order. */
export function halves(t: AssemblyThread, unordered: boolean, first: () => void, second: () => void): void {
  if (unordered) t.builder.emit({ op: 'operands', edge: 'begin' });
  first();
  if (unordered) t.builder.emit({ op: 'operands', edge: 'next' });
  second();
  if (unordered) t.builder.emit({ op: 'operands', edge: 'end' });
}

function loadPair(
  t: AssemblyThread,
  given: Bits | undefined,
  form: Omit<LoadForm, 'bits'>,
  unordered = false,
): void {
  const [first, second] = [t.register(), t.register()];
  const bits = given ?? first.bits;
  access(t, (from) => {
    // The first load may overwrite the base register.
    const address = t.builder.snapshot(from);
    halves(
      t,
      unordered,
      () => t.loadInto(first, address, { bits, ...form }),
      () => t.loadInto(second, after(address, bits), { bits, ...form, reserve: form.reserve && 'also' }),
    );
  });
}

function storePair(t: AssemblyThread, annotation: Annotation, unordered: boolean): void {
  const [first, second] = [t.register(), t.register()];
  const { bits } = first;
  access(t, (address, preIndexed) => {
    const low = (): void => t.store(address, t.read(first), bits, annotation);
    const high = (): void => t.store(after(address, bits), t.read(second), bits, annotation);
    // As a push, STILP stores downwards.
    if (preIndexed && annotation === RELEASE) halves(t, unordered, high, low);
    else halves(t, unordered, low, high);
  });
}

function storeExclusive(
  t: AssemblyThread,
  count: 1 | 2,
  bits: Bits | undefined,
  annotation: Annotation,
): void {
  const status = t.register();
  const names = count === 1 ? [t.register()] : [t.register(), t.register()];
  const [values, form] = [names.map((name) => t.read(name)), { bits: bits ?? names[0].bits, annotation }];
  access(t, (address) => t.write(status, not(storeConditional(t, address, values, form))));
}
