import { expect, it } from 'vitest';
import { generateCycle, generateSuite } from '../../src/analysis/generate/generate.js';
import { languageNamed } from '../../src/analysis/generate/vocabulary.js';
import { resolveModel } from '../../src/analysis/subject/prepare.js';

const suiteOf = (model, dialect, options) => [
  ...generateSuite(resolveModel(model), languageNamed(dialect), options),
];
const namesOf = (tests) => tests.map(({ name }) => name).sort();
const onTwoLocations = (tests) => tests.filter(({ text }) => /Cycle: .*d[RW]/.test(text));

it("has TSO's classic tests, and the neighbours that it allows", () => {
  const tests = suiteOf('tso', 'X86', { accesses: 4, using: ['fences'], allowed: true });
  const seen = (wanted) => namesOf(tests.filter(({ observations }) => observations[0] === wanted));
  const coherence = ['CoRR', 'CoRW1', 'CoRW2', 'CoWR', 'CoWR0', 'CoWW'];
  expect(seen('never')).toEqual([
    '2+2W',
    ...coherence,
    'LB',
    'MP',
    'R+po+mfence',
    'S',
    'SB+mfences',
    'W+WW',
    'WW+R',
  ]);
  expect(seen('sometimes')).toEqual(['R', 'SB+mfence+po']);
});

it("is what trying each of Power's fences and dependencies on each two-thread cycle gives", () => {
  const [power, language] = [resolveModel('power'), languageNamed('PPC')];
  const WEAKER = {
    Po: [],
    ISync: ['Po'],
    LwSync: ['Po'],
    Sync: ['LwSync'],
    DpAddr: ['Po'],
    DpData: ['Po'],
    DpCtrl: ['Po'],
    DpCtrlIsync: ['DpCtrl', 'ISync'],
  };
  const COMMUNICATION = { WR: 'Rfe', RW: 'Fre', WW: 'Coe' };
  const fits = (order, ends) =>
    !order.startsWith('Dp') || (ends[0] === 'R' && (order !== 'DpData' || ends[1] === 'W'));
  const edge = (order, ends) => `${order}d${order.startsWith('Dp') ? ends[1] : ends}`;
  const expected = new Set();
  for (const [a, b] of ['WW RR', 'WR WR', 'RW RW', 'WW WR', 'WW RW', 'WW WW'].map((family) =>
    family.split(' '),
  )) {
    const test = (first, second) =>
      generateCycle(
        `${edge(first, a)} ${COMMUNICATION[a[1] + b[0]]} ${edge(second, b)} ${COMMUNICATION[b[1] + a[0]]}`,
        language,
        [power],
      );
    const isForbidden = (first, second) => test(first, second).observations[0] === 'never';
    for (const first of Object.keys(WEAKER).filter((order) => fits(order, a))) {
      for (const second of Object.keys(WEAKER).filter((order) => fits(order, b))) {
        const isNeeded =
          !WEAKER[first].some((weaker) => isForbidden(weaker, second)) &&
          !WEAKER[second].some((weaker) => isForbidden(first, weaker));
        if (isNeeded && isForbidden(first, second)) expected.add(test(first, second).name);
      }
    }
  }
  expect(expected).toContain('MP+lwsync+addr');
  const suite = suiteOf('power', 'PPC', { accesses: 4, using: ['fences', 'dependencies'] });
  expect(namesOf(onTwoLocations(suite))).toEqual([...expected].sort());
});

it('has each cycle once, under a name of its own', () => {
  const tests = suiteOf('rc', 'portable', { accesses: 5, using: ['fences', 'dependencies'], allowed: true });
  const rotations = tests.map(({ text }) => {
    const edges = /Cycle: (.*)/.exec(text)[1].split(' ');
    return edges.map((_, i) => [...edges.slice(i), ...edges.slice(0, i)].join(' ')).sort()[0];
  });
  expect(namesOf(tests)).toContain('WRC+data+addr');
  expect(new Set(rotations).size).toBe(tests.length);
  expect(new Set(tests.map(({ name }) => name.toLowerCase())).size).toBe(tests.length);
});
