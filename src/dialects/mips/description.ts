import { ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { mips } from './mips.js';
import { mipsWriter } from './writer.js';

export const MIPS: Architecture<'MIPS'> = {
  name: 'MIPS',
  word: 64,
  load: mips,
  models: ['mips'],
  writer: mipsWriter,
  eventSets: ['SYNC'],
  hardware() {
    const sync = fenceOrdering(ALL_PAIRS, 'SYNC');
    return {
      fence: { acquire: sync, release: sync, acq_rel: sync, seq_cst: sync },
      read: { after: { acquire: sync, seq_cst: sync } },
      write: { before: { release: sync, seq_cst: sync }, after: { seq_cst: sync } },
      linked: true,
    };
  },
  // Its model adds little to `pso`.
  compared: false,
  // Not every core has the lighter kinds of `sync`.
  fences: { sync: ALL_PAIRS },
};
