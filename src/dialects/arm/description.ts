import { ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { arm } from './arm.js';
import { BARRIER_SETS } from './barriers.js';
import { armWriter } from './writer.js';

export const ARM: Architecture<'ARM'> = {
  name: 'ARM',
  word: 32,
  load: arm,
  writer: armWriter,
  models: ['arm'],
  eventSets: [...BARRIER_SETS, 'A', 'L'],
  hardware() {
    const dmb = fenceOrdering(ALL_PAIRS, 'DMB');
    return {
      fence: { acquire: dmb, release: dmb, acq_rel: dmb, seq_cst: dmb },
      read: { after: { acquire: dmb, seq_cst: dmb } },
      write: { before: { release: dmb, seq_cst: dmb }, after: { seq_cst: dmb } },
      linked: true,
    };
  },
  fences: { ISB: [], 'DMB ST': ['WW'], DMB: ALL_PAIRS },
};
