import { ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { arm } from './arm.js';
import { BARRIER_SETS } from './barriers.js';
import { armSpelling } from './herd-spelling.js';
import { armWriter } from './writer.js';

export const ARM: Architecture<'ARM'> = {
  name: 'ARM',
  word: 32,
  load: arm,
  models: ['arm', 'aarch32'],
  herdSpelling: armSpelling,
  writer: armWriter,
  eventSets: [...BARRIER_SETS, 'A', 'L'],
  hardware() {
    const dmb = fenceOrdering(ALL_PAIRS, 'DMB', 'DMB.SY');
    return {
      fence: { acquire: dmb, release: dmb, acq_rel: dmb, seq_cst: dmb },
      read: { after: { acquire: dmb, seq_cst: dmb } },
      write: { before: { release: dmb, seq_cst: dmb }, after: { seq_cst: dmb } },
      linked: true,
    };
  },
  notes: (sets, model) =>
    model === 'arm' && (sets.has('A') || sets.has('L'))
      ? ["'arm' is ARMv7, where LDA, STL and their like order nothing; they do under the model 'aarch32'"]
      : [],
  fences: { ISB: [], 'DMB ST': ['WW'], DMB: ALL_PAIRS },
};
