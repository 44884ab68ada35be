import { describe, expect, it } from 'vitest';
import { generateCycle } from '../../src/analysis/generate/generate.js';
import { languageNamed, languageNames, ownModel } from '../../src/analysis/generate/vocabulary.js';
import { resolveModel } from '../../src/analysis/subject/prepare.js';
import { InputError } from '../../src/index.js';

function generated(cycle, dialect = 'portable', models = []) {
  const language = languageNamed(dialect);
  return generateCycle(cycle, language, [ownModel(language), ...models.map(resolveModel)]);
}

describe('the test of a cycle', () => {
  it.each([
    ['X86', 'PodWR Fre PodWR Fre', 'SB', 'sometimes'],
    ['X86', 'MFencedWR Fre MFencedWR Fre', 'SB+mfences', 'never'],
    ['X86_64', 'Rfi PodRR Fre Rfi PodRR Fre', 'SB+rfi-pos', 'sometimes'],
    ['X86_64', 'PodWW Rfe PodRR Fre', 'MP', 'never'],
    ['PPC', 'LwSyncdWW Rfe DpAddrdR Fre', 'MP+lwsync+addr', 'never'],
    ['PPC', 'LwSyncdWW Rfe DpCtrldR Fre', 'MP+lwsync+ctrl', 'sometimes'],
    ['PPC', 'LwSyncdWW Rfe DpCtrlIsyncdR Fre', 'MP+lwsync+ctrlisync', 'never'],
    ['PPC', 'Rfe LwSyncdRR Fre Rfe LwSyncdRR Fre', 'IRIW+lwsyncs', 'sometimes'],
    ['PPC', 'Rfe SyncdRR Fre Rfe SyncdRR Fre', 'IRIW+syncs', 'never'],
    ['PPC', 'LwSyncdWW Wse LwSyncdWW Wse', '2+2W+lwsyncs', 'never'],
    ['ARM', 'Rfe DpDatadW Rfe DpAddrdR Fre', 'WRC+data+addr', 'sometimes'],
    ['AArch64', 'Rfe DpDatadW Rfe DpAddrdR Fre', 'WRC+data+addr', 'never'],
    ['AArch64', 'PodWW L Rfe A PodRR Fre', 'MP+popl+poap', 'never'],
    ['AArch64', 'PodWRLA FreAL PodWRLA FreAL', 'SB+polas', 'never'],
    ['AArch64', 'PodWRLQ FreQL PodWRLQ FreQL', 'SB+polqs', 'sometimes'],
    ['AArch64', 'DMB.SYdWW Rfe DpAddrCseldR Fre', 'MP+dmb.sy+addrcsel', 'sometimes'],
    ['AArch64', 'DpDataCseldW Rfe DpCtrlCseldW Rfe', 'LB+ctrlcsel+datacsel', 'never'],
    ['AArch64', 'DMB.SYdWW Rfe CtrldR Fre', 'MP+dmb.sy+ctrlisb', 'never'],
    ['AArch64', 'DMB.SYdWW Rfe LdClr DMB.LDdRR Fre', 'MP+dmb.sy+dmb.ldldclrp', 'never'],
    ['AArch64', 'DMB.SYdWW Rfe StAdd DMB.LDdRR Fre', 'MP+dmb.sy+dmb.ldstaddp', 'sometimes'],
    ['RISCV', 'Fence.w.wdWW Rfe Fence.r.rdRR Fre', 'MP+fence.w.w+fence.r.r', 'never'],
    ['RISCV', 'Fence.tsodWR Fre Fence.tsodWR Fre', 'SB+fence.tsos', 'sometimes'],
    ['MIPS', 'PodWW Rfe PodRR Fre', 'MP', 'sometimes'],
    ['MIPS', 'SyncdWW Rfe PodRR Fre', 'MP+sync+po', 'never'],
    ['BPF', 'PodWW L Rfe A PodRR Fre', 'MP+popl+poap', 'never'],
    ['LISA', 'FenceLwdWW Rfe FenceDepdRR Fre', 'MP+fencelw+fencedep', 'never'],
    ['C', 'Rlx PodWW Rel Rfe Acq PodRR Rlx Fre', 'MP+porlxrel+poacqrlx', 'never'],
    ['portable', 'Rfe PosRR Fre', 'CoRR', 'never'],
  ])('in %s, %s is %s, which is %s seen', (dialect, cycle, name, observation) => {
    expect(generated(cycle, dialect)).toMatchObject({ name, observations: [observation] });
  });

  it('is the same for each rotation', () => {
    const edges = 'SyncdWW Rfe DpAddrdW Rfi DpCtrldW Coe LwSyncdWR Fre'.split(' ');
    const texts = edges.map(
      (_, i) => generated([...edges.slice(i), ...edges.slice(0, i)].join(' '), 'PPC').text,
    );
    expect(new Set(texts).size).toBe(1);
  });

  it.each(languageNames())('in %s has an outcome that only the order of its threads rules out', (dialect) => {
    for (const cycle of [
      'PodWR Fre PodWR Fre',
      'PodWW Rfe Rmw Rfe PodRR Fre',
      'PodWW Coe Coe Coe PodWW Coe',
    ]) {
      const { text, observations } = generated(cycle, dialect, ['sc', 'rc']);
      expect(observations.slice(1), text).toEqual(['never', 'sometimes']);
      const [, written] = /Cycle: (.*)/.exec(text);
      expect(generated(written, dialect, ['sc', 'rc']).text).toBe(text);
    }
  });
});

it('gives each atomic of AArch64 values that show its place in coherence', () => {
  const names = ['Add', 'Eor', 'Set', 'Clr'].flatMap((name) => [`Amo.Ld${name}`, `Amo.St${name}`]);
  for (const name of names) {
    for (const middle of [
      `PodWR ${name} Coe`,
      `PodWW Rfe ${name} Coe`,
      `PodWW Rfe ${name} Rfe Amo.LdClr Coe`,
    ]) {
      const { text, observations } = generated(`${middle} PodWR Fre`, 'AArch64', ['sc']);
      expect(observations, text).toEqual(['sometimes', 'never']);
    }
  }
  expect(() => generated('PodWR Amo.StAdd Rfe Amo.StAdd Coe PodWR Fre', 'AArch64')).toThrow(
    'which came first',
  );
  expect(() => generated('PodWW Rfe StAdd DpAddrdR Fre', 'AArch64')).toThrow('no value to depend on');
});

it.each([
  ['PodWW Fre PodWR Fre', "'PodWW' and 'Fre' do not join: the first ends at a write"],
  ['PodRR Fre PodWW Coe', "'Coe' and 'PodRR' do not join"],
  ['PodWW Rfe Fre', "'PodWW' and 'Rfe' do not join: the first goes to another location"],
  ['PodWW PodWW Rfe Fri', "'Rfe' and 'Fri' do not join: the first goes to another thread"],
  ['Rfe Fre', 'a cycle needs an edge in program order'],
  ['PodWW Acq Rfe PodRR Fre', 'is a write, which cannot be Acq'],
  ['PodWW Rfe DpDatadR Fre', 'a data dependency ends at a write'],
  ['LwSyncdWW Rfe PodRR Fre', 'it needs --arch PPC'],
  ['PodWW Rfe PodRR Free', "did you mean 'Fre'"],
  ['', 'at least two edges'],
])('refuses the cycle "%s"', (cycle, message) => {
  expect(() => generated(cycle)).toThrow(InputError);
  expect(() => generated(cycle)).toThrow(message);
});
