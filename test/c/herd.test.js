import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { md5 } from '../../src/dialects/herd-hash/md5.js';
import { litmus } from './support.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const [launcher, kernel] = [path('../../bin/fencepost.js'), path('kernel')];
const example = (name) => path(`../../litmus/c11/${name}.litmus`);
const folder = mkdtempSync(join(tmpdir(), 'fencepost-herd-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  return name;
}

function run(command, words, input = '') {
  const env = { ...process.env, NO_COLOR: '1', HERDLIB: '' };
  const { status, stdout, stderr } = spawnSync(command, words, { cwd: folder, env, input, encoding: 'utf8' });
  const observed = [...stdout.matchAll(/^Observation (.*)/gm)].map((match) => match[1]);
  return { status, stdout, stderr, observed };
}

const herd = (...words) => run(process.execPath, [launcher, 'herd', ...words]);

const fenced = (own, other) => `POKE(*${own}, 1); full(); int r = PEEK(*${other});`;
const SB = file('sb.litmus', litmus([fenced('x', 'y'), fenced('y', 'x')], 'exists (0:r=0 /\\ 1:r=0)'));

describe('the log', () => {
  it("has herd7's lines in herd7's order", () => {
    const { stdout, stderr, status } = herd('-model', 'rc11.cat', example('MP+race'));
    expect(stdout.replace(/\d\.\d\d/, 'T').split('\n')).toEqual([
      'Test MP+race Allowed',
      'States 3',
      '1:r0=0; 1:r1=-1;',
      '1:r0=1; 1:r1=0;',
      '1:r0=1; 1:r1=1;',
      'Undef',
      'Witnesses',
      'Positive: 1 Negative: 2',
      'Flag *undef*',
      'Condition exists (1:r0=1 /\\ 1:r1=0)',
      'Observation MP+race Sometimes 1 2',
      'Time MP+race T',
      expect.stringMatching(/^Hash=[\da-f]{32}$/),
      '',
      '',
    ]);
    expect([stderr, status]).toEqual(['', 0]);
  });

  it('swaps the witnesses of ~exists, and prints hexadecimal on request', () => {
    const { stdout } = herd('-hexa', 'true', file('hex.litmus', litmus(['*x = 26;'], '~exists (x=17)')));
    expect(stdout).toContain(
      'Test test Forbidden\nStates 1\n[x]=0x1a;\nOk\nWitnesses\nPositive: 1 Negative: 0\n',
    );
    expect(stdout).toContain('Condition ~exists ([x]=0x11)\nObservation test Never 0 1\n');
  });

  it('prints a negative number in hexadecimal at the width of its type', () => {
    const initial = 'x=-3; int8_t b=-1; int16_t a[2]={-1,5}; 0:X0=-4; int64_t 0:X1=-5;';
    const text = `AArch64 test\n{ ${initial} }\nP0;\nNOP;\nlocations [a; b; 0:X0; 0:X1] exists (x=-3)`;
    const { stdout } = herd('-hexa', 'true', file('negative.litmus', text));
    for (const entry of [
      'X0=0xfffffffc',
      'X1=0xfffffffffffffffb',
      'a={0xffff,0x5}',
      '[b]=0xff',
      '[x]=0xfffffffd',
    ])
      expect(stdout).toContain(`${entry};`);
    expect(stdout).toContain('Condition exists ([x]=0xfffffffffffffffd)');
  });

  it('says Never 0 0 of a test that always deadlocks', () => {
    const stuck = file('stuck.litmus', litmus(['mtx_lock(x); mtx_lock(x);'], 'exists (y=0)'));
    expect(herd(stuck)).toMatchObject({ observed: ['test Never 0 0'], status: 0 });
  });

  it('finishes a spin loop under c11, unless the program has a race', () => {
    const handOver = (order) => [
      `*y = 1; atomic_store_explicit(x, 1, memory_order_${order});`,
      'while (atomic_load(x) == 0) {} int r = *y;',
    ];
    const under = (order) =>
      herd('-unroll', '1', file('spin.litmus', litmus(handOver(order), 'exists (1:r=1)')));
    expect(under('release').stdout).toContain('States 1\n1:r=1;\nOk\n');
    // The racing read does not see the write, as in herd7.
    expect(under('relaxed').stdout).toContain('States 1\n1:r=0;\nLoop Undef\n');
  });

  it('needs no bound for a mutex, though the model lets no spin be left out', () => {
    const threads = Array(2).fill('mtx_lock(x); *y = *y + 1; mtx_unlock(x);');
    const counting = file('counting.litmus', litmus(threads, 'exists (y=2)'));
    const { stdout } = run(process.execPath, [launcher, 'check', '-m', 'c11', '-f', 'json', counting]);
    expect(JSON.parse(stdout)).toMatchObject({ observation: 'always', incomplete: [] });
  });

  it('does not say Never where a loop was cut', () => {
    const adding = file('adding.litmus', litmus(['while (atomic_fetch_add(x, 1) < 4) {}'], 'exists (x=5)'));
    const cut = herd('-unroll', '1', adding);
    expect(cut).toMatchObject({ observed: ['test Unknown 0 0'], status: 3 });
    expect(cut.stdout).toContain('\nLoop ??\n');
    expect(herd('-unroll', '5', adding)).toMatchObject({ observed: ['test Always 1 0'], status: 0 });
  });

  it('does not say Never where a value out of thin air would do, and warns of it', () => {
    const copying = file('copying.litmus', litmus(['*y = *x;', '*x = *y;'], 'exists (x=42)'));
    const { observed, stdout, stderr } = herd('-model', file('lax.cat', '"Lax"\n'), copying);
    expect(observed).toEqual([expect.stringMatching(/^test Sometimes 1 /)]);
    expect(stdout).toContain('\n[x]=S0;\n');
    expect(stderr).toMatch(/^Warning: File "copying.litmus": S0 is a value out of thin air/m);
  });

  it('names a test that timed out, and goes on', () => {
    const huge = file('huge.litmus', litmus(Array(14).fill('atomic_fetch_add(x, 1);'), 'exists (x=1)'));
    const { stderr, ...rest } = herd('-timeout', '1', huge, example('CoRR'));
    expect(stderr).toMatch(/huge\.litmus.*timed out after 1 s/);
    expect(rest).toMatchObject({ observed: [expect.stringMatching(/^CoRR Never/)], status: 3 });
  });

  it('reports an unknown macro as scripts expect, and goes on', () => {
    const unknown = file('unknown.litmus', litmus(['smp_magic();'], ''));
    const { stderr, ...rest } = herd('-conf', join(kernel, 'small.cfg'), unknown, SB);
    expect(stderr).toMatch(/^unknown\.litmus:4:1: error: Unknown macro smp_magic$/m);
    expect(rest).toMatchObject({ observed: ['test Never 0 3'], status: 2 });
  });
});

describe('the hash', () => {
  const hashOf = (test) => /^Hash=(.*)/m.exec(herd(test).stdout)?.[1];

  // herd7 7.58+1 printed these.
  it.each([
    ['x86/SB', 'edd4722437d708675ed921e7607e77f0'],
    ['ppc/MP+lwsync+ctrlisync', 'c235168c5639a4b418d32521b4c30585'],
    ['arm/MP+dmb+ctrlisb', 'a90a4f6d1c3276224f99256574cd29fb'],
    ['riscv/MP+amo.rl+amo.aq', '6ed5807726f38ce915df4fac8c9b73e0'],
    ['c11/MP+race', '7472f75cec076f363e5b7800a27a9891'],
  ])("of %s is herd7's", (test, hash) => expect(hashOf(path(`../../litmus/${test}.litmus`))).toBe(hash));

  it("is left out where herd7's printing of the test is not known", () =>
    expect(hashOf(path('../../litmus/shapes/SB.litmus'))).toBeUndefined());

  it('rests on MD5, at every length of padding', () => {
    for (let length = 0; length < 200; length++) {
      const bytes = Buffer.from(Array.from({ length }, (_, i) => 37 * i + length));
      expect(md5(bytes.toString('latin1'))).toBe(createHash('md5').update(bytes).digest('latin1'));
    }
  });
});

describe('options', () => {
  it.skipIf(process.platform === 'win32')('pass through a shim', () => {
    file('herd7', `exec "${process.execPath}" "${launcher}" herd "$@"\n`);
    expect(run('sh', ['herd7', '-I', kernel, '-conf', 'small.cfg', SB]).observed).toEqual(['test Never 0 3']);
  });

  it('name the files of a model one by one, and skip a check', () => {
    const files = ['-I', kernel, '-macros', 'small.def', '-bell', 'small.bell', '-cat', 'small.cat'];
    expect(herd(...files, '-skipcheck', 'order', SB).observed).toEqual(['test Sometimes 1 3']);
  });

  it('skip a check of the default model', () => {
    expect(herd('-skipcheck', 'SC', example('SB+seq_cst')).observed).toEqual(['SB+seq_cst Sometimes 1 3']);
  });

  it("take herd7's model names for ours, unless such a file is on the search path", () => {
    file('own/x86tso.cat', '"Allows everything"\n');
    const under = (...words) => herd(...words, '-model', 'x86tso.cat', example('MP+relaxed')).observed;
    expect([...under(), ...under('-I', 'own')]).toEqual(['MP+relaxed Never 0 3', 'MP+relaxed Sometimes 1 3']);
  });

  it('reach the model as variants, and the later of two settings wins', () => {
    file('asks.cat', '"Asks"\nflag ~empty (if "loud" then W else {}) as heard\n');
    const config = file('asks.cfg', 'model rc11.cat\nvariant loud\n');
    expect(herd('-conf', config, '-model', 'asks.cat', example('CoRR')).stdout).toContain('\nFlag heard\n');
  });

  it.each([
    ['-c11 -model rc11.cat', 'Never 0 3'],
    ['-conf cpp11.cfg -cat rc11.cat', 'Never 0 3'],
    ['-c11', 'Sometimes 1 3'],
    ['-macros c11.def', 'Sometimes 1 3'],
    ['-q', 'Sometimes 1 3'],
  ])("need none of herd7's files for C11, whose default allows load buffering: %s", (words, observed) =>
    expect(herd(...words.split(' '), example('LB+relaxed')).observed).toEqual([`LB+relaxed ${observed}`]),
  );

  it.each([
    ['x86/SB', 'x86tso.cat'],
    ['ppc/LB', 'ppc.cat'],
    ['aarch64/SB', 'aarch64.cat'],
    ['c11/LB+relaxed', 'c11_partialSC.cat'],
  ])('take the default model of %s from the search path, as %s', (test, model) => {
    file(`edited/${model}`, '"SC"\ninclude "cos.cat"\nacyclic po | rf | co | fr\n');
    const under = (...words) => herd(...words, path(`../../litmus/${test}.litmus`)).observed.join();
    expect(under()).toContain('Sometimes');
    expect(under('-I', 'edited')).toContain('Never');
    expect(under('-set-libdir', 'edited')).toContain('Never');
  });

  it('find uniproc.cat and riscv-tso.cat with no folder', () => {
    const under = (model, test) => herd('-model', model, path(`../../litmus/riscv/${test}.litmus`)).observed;
    expect(under('uniproc.cat', 'MP+fences')).toEqual(['MP+fences Sometimes 1 3']);
    expect(under('riscv-tso.cat', 'MP')).toEqual(['MP Never 0 3']);
    expect(under('riscv-tso.cat', 'SB')).toEqual(['SB Sometimes 1 3']);
  });

  it.each(['-gv', '-view evince'])('say where the pictures are, for %s', (words) => {
    const { stderr, status } = herd(...words.split(' '), example('CoRR'));
    expect([stderr, status]).toEqual([expect.stringMatching(/starts no viewer.*-o DIR.*--svg/), 0]);
  });

  it('cannot make a few configuration files take for ever', () => {
    for (let i = 0; i < 25; i++) file(`twice${i}.cfg`, `conf twice${i + 1}.cfg\n`.repeat(2));
    file('twice25.cfg', '');
    expect(herd('-conf', 'twice0.cfg', SB).stderr).toMatch(/cfg:\d:1: error: .*more than 1000 files/);
  });

  it('stop at the verdict with -speedcheck', () => {
    const words = ['-speedcheck', 'fast', '-conf', join(kernel, 'small.cfg'), '-fontsize', '8', SB];
    expect(herd(...words).observed).toEqual(['test Never 0 1']);
  });

  it('take tests from lists and from standard input', () => {
    const names = `${example('SB+fences')}\n# a comment\n${example('MP+relaxed')}\n`;
    const expected = ['SB+fences Never 0 3', 'MP+relaxed Sometimes 1 3'];
    expect(herd('-j', '2', `@${file('all', names)}`).observed).toEqual(expected);
    expect(run(process.execPath, [launcher, 'herd'], names).observed).toEqual(expected);
  });

  it("print the version in herd7's form", () => {
    expect(herd('-version').stdout).toMatch(/^\d+\.\d+\S*, Rev: \S+\n$/);
  });

  it.each([
    ['-through all', /-through all .*not supported.*explain FILE/],
    ['-variant vmsa', /-variant vmsa is not supported/],
    [
      '-skipcheck observation',
      /-skipcheck observation: the checks of the shipped model 'c11' are .*coherence/,
    ],
    ['-modle sc.cat', /unknown option '-modle'; did you mean '-model'/],
    ['-unroll many', /-unroll takes a whole number, not 'many'/],
    ['-model c11_orig.cat', /c11_orig.cat is not shipped: .*c11 or rc11/],
    ['-conf missing.cfg', /cannot find 'missing.cfg'/],
  ])('are refused by name: %s', (words, message) => {
    const refusal = { status: 2, stdout: '', stderr: expect.stringMatching(message) };
    expect(herd(...words.split(' '), example('CoRR'))).toMatchObject(refusal);
  });
});

describe('pictures', () => {
  const graphs = (name) => readFileSync(join(folder, name), 'utf8').match(/^digraph /gm)?.length ?? 0;

  it.each([
    ['-show prop', 'MP+relaxed', 1],
    ['-show neg', 'MP+relaxed', 3],
    ['-show all -nshow 2', 'MP+relaxed', 2],
    ['-show prop', 'MP+fences', 0],
  ])('%s draws, of %s, %i', (words, name, count) => {
    expect(herd(...words.split(' '), '-o', 'drawn', example(name)).status).toBe(0);
    expect(graphs(`drawn/${name}.dot`)).toBe(count);
  });

  it('of two tests with one name are two files', () => {
    herd('-show', 'prop', '-suffix', '.sc', '-o', 'twice', example('CoRR'), example('CoRR'));
    expect(readdirSync(join(folder, 'twice')).sort()).toEqual(['CoRR-2.sc.dot', 'CoRR.sc.dot']);
  });
});
