// Random cycles in diy7's words, from lists that owe nothing to the product's own.

const PLAIN = { R: ['P'], W: ['P'] };
const DEPENDENCIES = ['DpAddr', 'DpData', 'DpCtrl', 'Dp', 'Ctrl'];
const AMOS = 'Swp Cas LdAdd LdEor LdSet LdClr StAdd StEor StSet StClr'
  .split(' ')
  .map((name) => `Amo.${name}`);
const CSEL = ['DpAddrCsel', 'DpDataCsel', 'DpCtrlCsel', 'DpCtrlIsbCsel'];
const SIDES = ['r', 'w', 'rw'];

export const WORDS = {
  X86: { fences: ['MFence'], dependencies: [], updates: ['Rmw', 'Exch'], marks: PLAIN },
  X86_64: {
    fences: ['MFence', 'SFence', 'LFence'],
    dependencies: [],
    updates: ['Rmw', 'Exch'],
    marks: PLAIN,
  },
  PPC: {
    fences: ['Sync', 'LwSync', 'ISync', 'Eieio'],
    dependencies: [...DEPENDENCIES, 'DpCtrlIsync'],
    updates: ['Rmw', 'LxSx'],
    marks: PLAIN,
  },
  ARM: {
    fences: ['DMB', 'DSB', 'DMB.ST', 'DSB.ST', 'ISB'],
    dependencies: [...DEPENDENCIES, 'DpCtrlIsb'],
    updates: ['Rmw', 'LxSx'],
    marks: PLAIN,
  },
  AArch64: {
    fences: ['DMB.SY', 'DMB.LD', 'DMB.ST', 'DMB.ISH', 'DMB.ISHLD', 'DSB.SY', 'DSB.ST', 'DSB.LD', 'ISB'],
    dependencies: [...DEPENDENCIES, 'DpCtrlIsb', ...CSEL],
    updates: ['Rmw', 'LxSx', ...AMOS],
    marks: { R: ['P', 'P', 'P', 'A', 'Q'], W: ['P', 'P', 'L'] },
  },
  RISCV: {
    fences: [...SIDES.flatMap((a) => SIDES.map((b) => `${a}.${b}`)), 'tso', 'i', 'iorw.iorw'].map(
      (kind) => `Fence.${kind}`,
    ),
    dependencies: [...DEPENDENCIES, 'DpCtrlFenceI'],
    updates: ['Rmw', 'Exch'],
    marks: { R: ['P', 'P', 'P', 'Aq'], W: ['P', 'P', 'P', 'Rl'] },
  },
  MIPS: { fences: ['Sync'], dependencies: DEPENDENCIES, updates: ['Rmw', 'LxSx'], marks: PLAIN },
  C: {
    fences: ['FenceSc', 'FenceAR', 'FenceAcq', 'FenceRel'],
    dependencies: ['DpAddr', 'DpData', 'DpCtrl'],
    updates: ['Exch', 'Fetch.Add'],
    marks: { R: ['Rlx', 'Acq', 'Sc'], W: ['Rlx', 'Rel', 'Sc'] },
  },
};

const COMMUNICATION = { WR: 'Rf', RW: 'Fr', WW: 'Co' };

/** The edges of a cycle through two or three threads and at least two locations. */
export function randomCycle({ fences, dependencies, updates, marks }, { pick }) {
  const links = Array.from({ length: pick([2, 2, 2, 3]) }, (_, thread) =>
    pick(thread < 2 ? ['de', 'de', 'de', 'dde', 'dse', 'ide', 'die', 'ude', 'due'] : ['e', 'de', 'ue']),
  ).join('');
  const next = (i) => (i + 1) % links.length;
  const endsAt = (i) => kinds[i] + kinds[next(i)];
  const fits = (link, i) => (link === 'u' ? endsAt(i) === 'RW' : 'ds'.includes(link) || endsAt(i) !== 'RR');
  let kinds;
  do kinds = [...links].map(() => pick(['R', 'W']));
  while (![...links].every(fits));
  const annotations = kinds.map((kind) => pick(marks[kind]));

  function edgeOf(link, ends) {
    if (link === 'u') return pick(updates);
    if ('ei'.includes(link)) return COMMUNICATION[ends] + link;
    const usable = dependencies.filter((name) => ends === 'RW' || (ends === 'RR' && !name.includes('Data')));
    if (usable.length > 0 && pick([true, false])) return pick(usable) + link + ends[1];
    return pick(['Po', 'Fence', pick(fences), pick(fences), pick(fences)]) + link + ends;
  }
  return [...links].map(
    (link, i) => edgeOf(link, endsAt(i)) + (annotations[i] + annotations[next(i)]).replace(/^PP$/, ''),
  );
}
