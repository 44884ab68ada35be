import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, fences, loadModel } from '../../src/index.js';
import { folderWith } from '../cli/run.js';

const library = (path) => readFileSync(new URL(`../../litmus/${path}.litmus`, import.meta.url), 'utf8');
const summary = (result) => result.fences.map(({ thread, kind }) => `${thread}:${kind}`);

/** Applies a unified diff, and checks its context and its counts on the way. */
function patched(text, diff) {
  const lines = text.split('\n');
  let growth = 0;
  for (const hunk of diff.split(/^(?=@@)/m).slice(1)) {
    const [heading, ...rows] = hunk.slice(0, -1).split('\n');
    const side = (other) =>
      rows.filter((row) => row[0] !== other && row[0] !== '\\').map((row) => row.slice(1));
    const [before, after, start] = [side('+'), side('-'), Number(/\d+/.exec(heading)[0])];
    expect(heading).toBe(`@@ -${start},${before.length} +${start + growth},${after.length} @@`);
    expect(lines.splice(start - 1 + growth, before.length, ...after)).toEqual(before);
    growth += after.length - before.length;
  }
  return lines.join('\n');
}

/** The repair, which must work and agree with its diff. */
function repair(text, options) {
  const result = fences(text, options);
  expect(result.verdict).toBe(result.fences.length > 0 ? 'repaired' : 'correct');
  expect(patched(text, result.diff)).toBe(result.repaired);
  const { holds, quantifier } = check(result.repaired, options);
  if (!options?.sc) expect(holds).toBe(quantifier !== 'exists');
  return result;
}

/** An assembly test from its columns. */
function assembly(head, columns, condition) {
  const rows = Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, row) =>
    columns.map((column) => column[row] ?? ''),
  );
  const table = [columns.map((_, thread) => `P${thread}`), ...rows].map(
    (row) => ` ${row.map((cell) => cell.padEnd(18)).join('| ')};\n`,
  );
  return `${head}\n${table.join('')}exists (${condition})\n`;
}

const power = (columns, condition) =>
  assembly(
    `PPC t\n{ ${columns.map((_, t) => `${t}:r1=1; ${t}:r2=x; ${t}:r4=y;`).join(' ')} }`,
    columns,
    condition,
  );
const powerIriw = (...between) =>
  power(
    [
      ['stw r1,0(r2)'],
      ['lwz r5,0(r2)', ...between, 'lwz r6,0(r4)'],
      ['stw r1,0(r4)'],
      ['lwz r5,0(r4)', ...between, 'lwz r6,0(r2)'],
    ],
    '1:r5=1 /\\ 1:r6=0 /\\ 3:r5=1 /\\ 3:r6=0',
  );
const powerMp = (writer, reader) =>
  power(
    [
      ['stw r1,0(r2)', ...writer, 'stw r1,0(r4)'],
      ['lwz r5,0(r4)', ...reader, 'lwz r6,0(r2)'],
    ],
    '1:r5=1 /\\ 1:r6=0',
  );
const aarch64Mp = (flag, index) =>
  assembly(
    'AArch64 t\n{ 0:X0=1; 0:X1=x; 0:X2=y; 1:X1=x; 1:X2=y; }',
    [
      ['STR W0,[X1]', `STR W0,[${flag}]`],
      [`LDR W3,[${index}]`, 'LDR W4,[X1]'],
    ],
    '1:X3=1 /\\ 1:X4=0',
  );

describe('known answers', () => {
  it.each([
    ['shapes/SB', 'tso', ['0:fence', '1:fence']],
    ['shapes/SB+fence+po', 'tso', ['1:fence']],
    ['shapes/MP', 'tso', []],
    ['shapes/MP', 'pso', ['0:release']],
    ['shapes/MP', 'power', ['0:release', '1:acquire']],
    ['shapes/IRIW', 'power', ['2:fence', '3:fence']],
    ['locks/peterson', 'tso', ['0:fence', '1:fence']],
  ])('%s under %s', (path, model, expected) => {
    expect(summary(repair(library(path), { model }))).toEqual(expected);
  });

  it.each([
    ['IRIW on Power', powerIriw(), ['1:sync', '3:sync']],
    ['MP on Power', powerMp([], []), ['0:lwsync', '1:lwsync']],
    ['MP on Power with a branch', powerMp(['lwsync'], ['cmpw r5,r5', 'beq L', 'L:']), ['1:isync']],
    ['MP on AArch64', aarch64Mp('X2', 'X2'), ['0:release', '1:acquire']],
    ['MP on AArch64 where no form fits', aarch64Mp('X2,XZR', 'X2,XZR'), ['0:DMB ST', '1:DMB LD']],
    [
      'SB on x86',
      assembly(
        'X86 t\n{ }',
        [
          ['MOV [x],$1', 'MOV EAX,[y]'],
          ['MOV [y],$1', 'MOV EAX,[x]'],
        ],
        '0:EAX=0 /\\ 1:EAX=0',
      ),
      ['0:MFENCE', '1:MFENCE'],
    ],
    [
      'SB on x86-64',
      assembly(
        'X86_64 t\n{ }',
        [
          ['movl $1,(x)', 'movl (y),%eax'],
          ['lock; incl (y)', 'movl (x),%eax'],
        ],
        '0:rax=0 /\\ 1:rax=0',
      ),
      ['0:mfence'],
    ],
    [
      'MP on ARM',
      assembly(
        'ARM t\n{ 0:R0=1; 0:R1=x; 0:R2=y; 1:R1=x; 1:R2=y; }',
        [
          ['STR R0,[R1]', 'STR R0,[R2]'],
          ['LDR R3,[R2]', 'LDR R4,[R1]'],
        ],
        '1:R3=1 /\\ 1:R4=0',
      ),
      ['0:DMB ST', '1:DMB'],
    ],
    [
      'MP on RISC-V',
      assembly(
        'RISCV t\n{ 0:x5=1; 0:x6=x; 0:x7=y; 1:x6=x; 1:x7=y; }',
        [
          ['sw x5,0(x6)', 'amoswap.w x0,x5,(x7)'],
          ['lw x8,0(x7)', 'lw x9,0(x6)'],
        ],
        '1:x8=1 /\\ 1:x9=0',
      ),
      ['0:release', '1:fence r,r'],
    ],
  ])('%s', (_, text, expected) => {
    expect(summary(repair(text))).toEqual(expected);
  });

  it('gives C its orders and fences', () => {
    const text = (reader, condition) => `C t\n{ }
P0(atomic_int *x, atomic_int *y) {
  atomic_store_explicit(x, 1, memory_order_relaxed);
  int r = atomic_exchange_explicit(y, 1, memory_order_relaxed);
}
P1(atomic_int *x, atomic_int *y) {
  int r = ${reader};
  int s = atomic_load_explicit(x, memory_order_relaxed);
}
exists (${condition})\n`;
    const mp = repair(text('atomic_load_explicit(y, memory_order_relaxed)', '1:r=1 /\\ 1:s=0'));
    expect(summary(mp)).toEqual(['0:release', '1:acquire']);
    expect(mp.repaired).toContain('atomic_exchange_explicit(y, 1, memory_order_release)');
    const r = repair(text('0; atomic_store_explicit(y, 2, memory_order_relaxed)', 'y=2 /\\ 1:s=0'));
    expect(r.fences[1]).toEqual({
      thread: 1,
      line: 9,
      column: 3,
      kind: 'atomic_thread_fence(memory_order_seq_cst)',
    });
  });

  it("asks a user's model, and offers only the primitives that its macros define", () => {
    const macros = {
      file: 'm.def',
      text: 'READ_ONCE(X) __load{once}(X)\nWRITE_ONCE(X,V) { __store{once}(X,V); }\nsmp_mb() { __fence{mb}; }\n',
    };
    const bell = { file: 'm.bell', text: '"b"\nenum Tags = \'once || \'mb\ninstructions F[Tags]\n' };
    const model = loadModel('"m"\nacyclic fencerel(Mb) | rfe | co | fr', { macros, bell });
    const text = `C t\n{ }\nP0(int *x, int *y) { WRITE_ONCE(*x, 1); WRITE_ONCE(*y, 1); }
P1(int *x, int *y) { int r = READ_ONCE(*y); int s = 0; if (r) s = READ_ONCE(*x); }\nexists (1:r=1 /\\ 1:s=0)\n`;
    expect(summary(repair(text, { model }))).toEqual(['0:smp_mb()', '1:smp_mb()']);
  });
});

describe('fences that are there', () => {
  it('are made stronger rather than joined by another', () => {
    const result = repair(powerIriw('lwsync'));
    expect(result.fences).toMatchObject(Array(2).fill({ kind: 'sync', replaces: 'lwsync' }));
    expect(result.repaired).not.toContain('lwsync');
  });

  it('are named if they can be dropped or weakened', () => {
    expect(
      repair(powerMp(['sync'], ['lwsync', 'sync'])).spare.map(({ thread, kind, weaker }) => [
        thread,
        kind,
        weaker,
      ]),
    ).toEqual([
      [0, 'sync', 'lwsync'],
      [1, 'lwsync', null],
      [1, 'sync', 'lwsync'],
    ]);
  });

  it('are not spare if they prevent a data race', () => {
    const text = `test t\nshared x, y;
thread { x = 1; fence(release); store(y, 1, relaxed); }
thread { let r = 0; if (load(y, acquire)) r = x; }\nexists (1:r == 2)`;
    expect(fences(text, { model: 'rc11' })).toMatchObject({ verdict: 'correct', spare: [], undefinedBy: [] });
    expect(fences(text, { model: 'tso' }).spare).toHaveLength(1);
  });
});

describe('the text', () => {
  const sb = (first, rest = '') =>
    `test t\nshared x, y;\n${rest}thread { let r = 1; ${first} }\nthread { y = 1; fence; let r = x; }\nexists (0:r == 0 && 1:r == 0)`;

  it('gets braces where a fence needs them', () => {
    const { repaired } = repair(sb('for (let i = 0; i < 2; i++) if (i) r = y; else x = 1;'), {
      model: 'tso',
    });
    expect(repaired).toContain('for (let i = 0; i < 2; i++) { fence; if (i) r = y; else x = 1; }');
  });

  it('can have a fence in a function', () => {
    const text = `test t\nshared a[2];\nfn put() {\n  a[tid] = 1;\n  return 0;\n}\nthread[2] { let r = put() + a[1 - tid]; }\nexists (0:r == 0 && 1:r == 0)`;
    const result = repair(text, { model: 'tso' });
    expect(summary(result)).toEqual(['0:fence', '1:fence']);
    expect(result.repaired).toContain('  a[tid] = 1;\n  fence;\n  return 0;');
  });

  it('nests the forms of accesses', () => {
    const text =
      'test t\nshared x, y, z;\nthread { x = 1; store(y, 1, release); }\nthread { z = (y); }\nthread { let r = load(z, acquire); let s = x; }\nexists (2:r == 1 && 2:s == 0)';
    expect(repair(text, { model: 'rc11' }).repaired).toContain('store(z, (load(y, acquire)), release);');
  });

  it('keeps a label before the fence', () => {
    const text = power(
      [
        ['stw r1,0(r2)', 'lwsync', 'stw r1,0(r4)'],
        ['lwz r5,0(r4)', 'b L', 'L: lwz r6,0(r2)'],
      ],
      '1:r5=1 /\\ 1:r6=0',
    );
    expect(repair(text).repaired).toMatch(/\| L: lwsync +;\n.*\| +lwz r6/);
  });

  it('keeps its line ends', () => {
    const { repaired } = fences(library('locks/peterson').replaceAll('\n', '\r\n'), { model: 'tso' });
    expect(repaired).toContain('  fence;\r\n');
    expect(repaired).not.toMatch(/[^\r]\n/);
  });

  it('is refused if a new row would move the target of a jump', () => {
    const text = aarch64Mp('X2', 'X2').replace('STR W0,[X1]', 'B .+4      ');
    expect(() => fences(text)).toThrow(/give the target a label/);
  });
});

describe('what is right', () => {
  it('includes assertions', () => {
    const text = 'test t\nshared x, y;\nthread { x = 1; y = 1; }\nthread { if (y) assert(x); }';
    expect(fences(text, { model: 'pso' })).toMatchObject({
      problem: 'a failed assertion in thread 1',
      fences: [{ thread: 0 }],
    });
  });

  it('is every state of SC with sc, whatever the condition', () => {
    const text = library('shapes/SB').replace('1:r0 == 0', '1:r0 == 1');
    expect(fences(text, { model: 'tso' })).toMatchObject({
      verdict: 'impossible',
      scAllows: true,
      fences: [],
    });
    expect(summary(repair(text, { model: 'tso', sc: true }))).toEqual(['0:fence', '1:fence']);
  });

  it('cannot be had from a model that ignores fences', () => {
    const model = loadModel('"none"\nacyclic po-loc | rf | co | fr');
    expect(fences(library('shapes/SB'), { model })).toMatchObject({ verdict: 'impossible', scAllows: false });
  });

  it('is unknown where a loop was cut, or time ran out', () => {
    const text =
      'test t\nshared x, y, n;\nthread { x = 1; y = 1; }\nthread { while (!y) n++; let r = x; }\nforall (1:r == 1)';
    const result = fences(text, { model: 'pso', unroll: 2 });
    expect([result.verdict, summary(result), result.incomplete.length]).toEqual([
      'unknown',
      ['0:release'],
      1,
    ]);
    expect(fences(library('shapes/SB'), { model: 'tso', timeout: 0 })).toMatchObject({
      verdict: 'unknown',
      fences: [],
    });
  });
});

describe('fencepost fences', () => {
  const files = {
    'SB.litmus': library('shapes/SB'),
    'sc.litmus': library('shapes/SB').replace('1:r0 == 0', '1:r0 == 1'),
  };

  it('writes the repaired test, and overwrites only with --force', () => {
    const folder = folderWith(files);
    const { status, stdout } = folder.run('fences SB.litmus --model tso --output out.litmus --format json');
    expect([status, JSON.parse(stdout).fences[1]]).toEqual([
      0,
      { thread: 1, line: 9, column: 17, kind: 'fence' },
    ]);
    expect(folder.run('fences out.litmus --model tso').stdout).toContain('no change is needed');
    expect(folder.run('fences SB.litmus --model tso --output SB.litmus').status).toBe(2);
    expect(folder.read('SB.litmus')).toBe(files['SB.litmus']);
    expect(folder.run('fences SB.litmus --model tso --output SB.litmus --force').status).toBe(0);
    expect(folder.read('SB.litmus')).toBe(folder.read('out.litmus'));
  });

  it('says when SC itself allows the outcome', () => {
    const folder = folderWith(files);
    const { status, stdout } = folder.run('fences sc.litmus --model tso --output out.litmus');
    expect([status, existsSync(folder.at('out.litmus'))]).toEqual([1, false]);
    expect(stdout).toContain('Sequential consistency itself allows');
  });
});
