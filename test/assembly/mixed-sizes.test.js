import { describe, expect, it } from 'vitest';
import { check, explain, fences, loadModel, races, verify } from '../../src/index.js';
import { Random } from '../../src/tm/random.js';
import { errorIn, litmus, valueOf } from './support.js';

const observationOf = (text, options) => check(text, options).observation;
const both = (register) => `0:${register}=x; 1:${register}=x;`;

describe('one thread', () => {
  it.each([
    ['AArch64', 'x=256; 0:X1=x; 0:X0=7;', 'STRB W0,[X1]', 'x', 263],
    ['AArch64', 'x=-1; 0:X1=x;', 'STRH WZR,[X1,#2]', 'x', 0xffff],
    ['AArch64', 'int a[2]={1,2}; 0:X1=a; uint64_t 0:X0;', 'LDR X0,[X1]', '0:X0', 2 ** 33 + 1],
    ['AArch64', 'uint64_t x=0x500000004; 0:X1=x;', 'LDP W2,W3,[X1]', '0:X3', 5],
    ['AArch64', 'x=0x8000; 0:X1=x;', 'LDRSB W0,[X1,#1]', '0:X0', -128],
    ['AArch64', 'x=0xffff; 0:X1=x; 0:X2=1;', 'LDRB W0,[X1]; STADD W2,[X1]', 'x', 0x10000],
    ['AArch64', '__int128 x=0x70000000000000000; 0:X1=x;', 'LDR W0,[X1,#8]', '0:X0', 7],
    ['X86_64', 'x=0x1ff;', 'lock incb (x)', 'x', 0x100],
    ['RISCV', 'x=0xffff; 0:x1=x; 0:x2=1;', 'lb x3,0(x1); amoadd.w x3,x2,(x1)', 'x', 0x10000],
    ['RISCV', 'x=0x332211; 0:x1=x;', 'lhu x2,1(x1)', '0:x2', 0x3322],
    [
      'BPF',
      'x=1; 0:r0=x; 0:r1=2;',
      'r1 = atomic_fetch_add((u64*)(r0 + 0), r1); r2 = *(u8 *)(r0 + 0)',
      '0:r2',
      3,
    ],
  ])('%s %s %s', (architecture, initial, code, place, value) =>
    expect(valueOf(architecture, initial, code, place)).toBe(value),
  );
});

describe('an aligned access is seen whole', () => {
  const torn = {
    AArch64: [`${both('X1')} 0:X2=0x101;`, ['STRH W2,[X1]', 'LDRH W0,[X1]', 'NOP'], 'LDRB W3,[X1]', '1:X0'],
    X86_64: ['', ['movw $257,(x)', 'movw (x),%ax'], 'movb (x),%bl', '1:rax'],
    RISCV: [`${both('x1')} 0:x2=0x101;`, ['sh x2,0(x1)', 'lh x3,0(x1)'], 'lb x4,0(x1)', '1:x3'],
    BPF: [both('r0'), ['*(u16 *)(r0 + 0) = 257', 'r1 = *(u16 *)(r0 + 0)'], 'r2 = *(u8 *)(r0 + 0)', '1:r1'],
  };
  const textOf = (architecture) => {
    const [initial, [write, read], narrow, place] = torn[architecture];
    return litmus(
      architecture,
      initial,
      [`${write}; ${narrow}`, read],
      `exists (${place}=1 \\/ ${place}=256)`,
    );
  };

  it.each(Object.keys(torn))('on %s', (architecture) => {
    for (const model of [undefined, 'sc', 'tso', 'pso', 'pc', 'wo', 'rc'])
      expect(check(textOf(architecture), { model })).toMatchObject({ observation: 'never', notes: [] });
  });

  it('but not under a model that says nothing of it, which gets a note', () => {
    const result = check(textOf('AArch64'), { model: loadModel('acyclic po | rf | co | fr') });
    expect(result).toMatchObject({ observation: 'sometimes', notes: [expect.stringContaining("'si'")] });
  });

  it('and explain names the bytes', () => {
    const [{ witness, steps }] = explain(textOf('AArch64')).reasons;
    expect(new Set(witness.events.map(({ location }) => location))).toEqual(
      new Set(['x (byte 0)', 'x (byte 1)']),
    );
    expect(JSON.stringify(steps)).toContain('same-access');
  });
});

it('splits only the variables that need it, and only as finely', () => {
  const code = 'STR X0,[X1]; LDR W0,[X1,#4]; STR X0,[X2]';
  const { witness } = explain(litmus('AArch64', 'uint64_t x; uint64_t y; 0:X1=x; 0:X2=y;', [code]));
  const locations = witness.events.filter(({ thread }) => thread === 0).map(({ location }) => location);
  expect(locations).toEqual(['x (bytes 0-3)', 'x (bytes 4-7)', 'x (bytes 4-7)', 'y']);
});

it('finds a race only on the bytes that two accesses share', () => {
  const racesOf = (...threads) =>
    races(litmus('AArch64', `uint64_t x; ${both('X1')}`, threads)).races.map(({ location }) => location);
  expect(racesOf('STR W0,[X1]', 'STR W0,[X1,#4]')).toEqual([]);
  expect(racesOf('STR X0,[X1]; LDRB W0,[X1,#3]', 'LDR W0,[X1]')).toEqual(['x (bytes 0-3)']);
});

it('keeps the other bytes of a variable in verify too', () => {
  const text = litmus('X86_64', 'x=256;', ['movb $7,(x)'], 'forall (x=263)');
  expect(verify(text, { model: 'sc' }).verdict).toBe('correct');
});

it('repairs message passing within one variable', () => {
  const threads = ['STR W2,[X1]; STR W2,[X1,#4]', 'LDR X0,[X1]'];
  const text = litmus(
    'AArch64',
    `uint64_t x; ${both('X1')} 0:X2=1; uint64_t 1:X0;`,
    threads,
    'exists (1:X0=0x100000000)',
  );
  expect(fences(text)).toMatchObject({ verdict: 'repaired', fences: [{ thread: 0, kind: 'DMB ST' }] });
});

describe('pairs', () => {
  const pairs = (write, read) =>
    litmus('AArch64', `__int128 x; ${both('X1')} 0:X2=1;`, [write, read], 'exists (1:X3=1 /\\ 1:X4=0)');

  it('are one access only if they are exclusive', () => {
    expect(observationOf(pairs('STP X2,X2,[X1]', 'LDP X3,X4,[X1]'))).toBe('sometimes');
    expect(observationOf(pairs('LDXP X5,X6,[X1]; STXP W7,X2,X2,[X1]', 'LDXP X3,X4,[X1]'))).toBe('never');
  });
});

describe('a reservation', () => {
  it('covers every byte that RISC-V reads', () => {
    const threads = [0, 4].map((at) => `lr.d x5,0(x6); addi x9,x6,${at}; sc.w x8,x7,0(x9)`);
    const text = (tail) => litmus('RISCV', `uint64_t x; ${both('x6')} 0:x7=1; 1:x7=1;`, threads, tail);
    expect(observationOf(text('exists (x=0x100000001)'))).toBe('sometimes');
    expect(observationOf(text('exists (x=0x100000001 /\\ 0:x5=0 /\\ 1:x5=0)'))).toBe('never');
  });

  it('lets AArch64 store another size at the same address', () => {
    const text = litmus(
      'AArch64',
      '0:X1=x; 0:X2=0x101;',
      ['LDXRB W0,[X1]; STXRH W3,W2,[X1]'],
      'exists (x=0x101)',
    );
    expect(observationOf(text)).toBe('sometimes');
  });
});

describe('a misaligned access', () => {
  const arm = litmus(
    'AArch64',
    `${both('X1')} 0:X2=0x101;`,
    ['STRH W2,[X1,#1]', 'LDRH W0,[X1,#1]'],
    'exists (1:X0=1)',
  );

  it('is one access on AArch64, and every answer says so', () => {
    const notes = [expect.stringContaining('misaligned access at line 4')];
    expect(check(arm)).toMatchObject({ observation: 'never', notes });
    expect(explain(arm)).toMatchObject({ verdict: 'forbidden', notes });
    expect(fences(arm)).toMatchObject({ verdict: 'correct', notes });
  });

  it('is its bytes with the variant, and on RISC-V', () => {
    expect(check(arm.replace('\n', '\nVariant=bytewise\n'))).toMatchObject({
      observation: 'sometimes',
      notes: [],
    });
    const threads = ['sh x2,1(x1)', 'lh x3,1(x1)'];
    expect(observationOf(litmus('RISCV', `${both('x1')} 0:x2=0x101;`, threads, 'exists (1:x3=1)'))).toBe(
      'sometimes',
    );
  });

  it('is refused if it is atomic', () => {
    expect(errorIn(litmus('AArch64', '0:X1=x;', ['LDRB W0,[X1]; ADD X1,X1,#1; LDARH W0,[X1]']))).toMatch(
      /^unsupported 6:1 this access of 2 bytes at offset 1 of 'x' is misaligned/,
    );
  });
});

// A machine with a byte-addressed memory and, for TSO, a queue of stores in each thread.

const SUFFIXES = { 1: ['b', '%al', '%bl'], 2: ['w', '%ax', '%bx'], 4: ['l', '%eax', '%ebx'] };

function randomThread(random, thread) {
  let loads = 0;
  return Array.from({ length: 2 + random.below(2) }, (_, i) => {
    const size = 1 << random.below(3);
    const kind = ['store', 'store', 'add', 'load', 'load'][random.below(loads < 2 ? 5 : 3)];
    const at = 4 * +(random.below(4) === 0) + size * random.below(4 / size);
    const value = (0x01010101 * (1 + i + 3 * thread)) % 256 ** size;
    return { kind, size, at, value, register: kind === 'load' ? loads++ : -1 };
  });
}

function instructionOf({ kind, size, at, value, register }) {
  const [suffix, ...registers] = SUFFIXES[size];
  const place = `${at % 4}(${at < 4 ? '%rsi' : '%rdi'})`;
  if (kind === 'load') return `mov${suffix} ${place},${registers[register]}`;
  return `${kind === 'add' ? 'lock add' : 'mov'}${suffix} $${value},${place}`;
}

function statesOfMachine(threads, buffered) {
  const [seen, finals] = [new Set(), new Set()];
  const read = (bytes, at, size) =>
    bytes.slice(at, at + size).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const written = (bytes, { at, size, value }) =>
    bytes.map((byte, i) => (i >= at && i < at + size ? (value >>> (8 * (i - at))) & 255 : byte));
  const visit = (memory, cores) => {
    const key = JSON.stringify([memory, cores]);
    if (seen.has(key)) return;
    seen.add(key);
    if (cores.every(({ pc, queue }, i) => pc === threads[i].length && queue.length === 0))
      finals.add(
        [...cores.flatMap(({ registers }) => registers), read(memory, 0, 4), read(memory, 4, 4)].join(),
      );
    cores.forEach((core, i) => {
      const { pc, queue, registers } = core;
      const go = (next, changes) => visit(next, cores.with(i, { ...core, ...changes }));
      if (queue.length > 0) go(written(memory, queue[0]), { queue: queue.slice(1) });
      const step = threads[i][pc];
      if (!step) return;
      const old = read(queue.reduce(written, memory), step.at, step.size);
      if (step.kind === 'load') go(memory, { pc: pc + 1, registers: registers.with(step.register, old) });
      else if (step.kind === 'store' && buffered) go(memory, { pc: pc + 1, queue: [...queue, step] });
      else if (queue.length === 0) {
        const value = step.kind === 'add' ? old + step.value : step.value;
        go(written(memory, { ...step, value }), { pc: pc + 1 });
      }
    });
  };
  visit(
    new Array(8).fill(0),
    threads.map(() => ({ pc: 0, queue: [], registers: [0, 0] })),
  );
  return [...finals].sort();
}

it.each(['sc', 'tso'])('random tests end as a machine with bytes does under %s', (model) => {
  const random = new Random(16);
  const places = ['0:rax', '0:rbx', '1:rax', '1:rbx', 'x', 'y'];
  for (let round = 0; round < 150; round++) {
    const threads = [0, 1].map((thread) => randomThread(random, thread));
    const code = threads.map((steps) => steps.map(instructionOf).join(';'));
    const text = litmus(
      'X86_64',
      `${both('rsi')} 0:rdi=y; 1:rdi=y;`,
      code,
      `locations [${places.join(';')}]`,
    );
    const states = check(text, { model }).states.map((state) => places.map((place) => state[place]).join());
    expect(states.sort(), text).toEqual(statesOfMachine(threads, model === 'tso'));
  }
});
