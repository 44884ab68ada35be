import { ALL_PAIRS, fenceOrdering, type AccessPair, type Annotation } from '../../program/annotation.js';
import type { Definitions } from '../assembly/instruction-set.js';

const KINDS: Record<string, readonly AccessPair[]> = { '': ALL_PAIRS, LD: ['RR', 'RW'], ST: ['WW'] };

const OPTIONS = 'SY ST LD ISH ISHST ISHLD OSH OSHST OSHLD NSH NSHST NSHLD'.split(' ');

export const BARRIER_SETS: readonly string[] = [
  'ISB',
  ...['DMB', 'DSB'].flatMap((barrier) => [barrier, ...OPTIONS.map((option) => `${barrier}.${option}`)]),
];

/** DMB, DSB and ISB, for 32-bit Arm and for AArch64. With no option, a barrier is `SY`. */
export function addBarriers(definitions: Definitions, word: 32 | 64): void {
  for (const barrier of ['DMB', 'DSB']) {
    const options = new Map<string, Annotation>();
    for (const domain of ['', 'OSH', 'ISH', 'NSH']) {
      for (const [kind, usual] of Object.entries(KINDS)) {
        const option = domain + kind || 'SY';
        const sets = [`${barrier}.${option}`, ...(option === 'SY' && word === 32 ? [barrier] : [])];
        // In AArch64, DSB ST holds back every later instruction. In ARMv7, NSH reaches no other core.
        const waits = word === 64 && barrier === 'DSB' && kind === 'ST';
        const pairs: readonly AccessPair[] = waits
          ? ['WR', 'WW']
          : word === 32 && domain === 'NSH'
            ? []
            : usual;
        options.set(option.toLowerCase(), fenceOrdering(pairs, ...sets));
      }
    }
    const full = options.get('sy') as Annotation;
    definitions.set(barrier.toLowerCase(), (t) =>
      t.fence(t.operands.remaining > 0 ? t.operands.option(options, `an option of ${barrier}`) : full),
    );
  }
  const isb = fenceOrdering([], 'ISB');
  definitions.set('isb', (t) =>
    t.fence(t.operands.remaining > 0 ? t.operands.option(new Map([['sy', isb]]), 'an option of ISB') : isb),
  );
}
