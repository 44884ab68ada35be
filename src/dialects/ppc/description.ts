import { ALL_BUT_WR, ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { ppc } from './ppc.js';
import { ppcSpelling } from './herd-spelling.js';
import { ppcWriter } from './writer.js';

export const PPC: Architecture<'PPC'> = {
  name: 'PPC',
  word: 64,
  load: ppc,
  herdSpelling: ppcSpelling,
  herdModel: 'ppc.cat',
  writer: ppcWriter,
  models: ['power'],
  eventSets: ['SYNC', 'LWSYNC', 'EIEIO', 'ISYNC'],
  hardware() {
    const [sync, lwsync] = [fenceOrdering(ALL_PAIRS, 'SYNC'), fenceOrdering(ALL_BUT_WR, 'LWSYNC')];
    return {
      fence: { acquire: lwsync, release: lwsync, acq_rel: lwsync, seq_cst: sync },
      read: { before: { seq_cst: sync }, after: { acquire: lwsync, seq_cst: lwsync } },
      write: { before: { release: lwsync, seq_cst: sync } },
      linked: true,
    };
  },
  // `eieio` is meant for device memory.
  fences: { isync: [], lwsync: ALL_BUT_WR, sync: ALL_PAIRS },
};
