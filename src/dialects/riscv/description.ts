import {
  AFTER_READS,
  ALL_BUT_WR,
  ALL_PAIRS,
  BEFORE_WRITES,
  fenceOrdering,
} from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { riscv } from './riscv.js';
import { riscvSpelling } from './herd-spelling.js';
import { riscvWriter } from './writer.js';

const SIDES = ['r', 'w', 'rw'];

export const RISCV: Architecture<'RISCV'> = {
  name: 'RISCV',
  word: 64,
  mixedSizes: { splitsMisaligned: true, reservesVariable: true, showsWholeRegisters: true },
  load: riscv,
  herdSpelling: riscvSpelling,
  writer: riscvWriter,
  models: ['riscv'],
  eventSets: [
    ...SIDES.flatMap((before) => SIDES.map((after) => `Fence.${before}.${after}`)),
    ...['Fence.tso', 'Fence.i', 'Acq', 'Rel', 'AcqRel', 'Sc'],
  ],
  hardware() {
    const full = fenceOrdering(ALL_PAIRS, 'Fence.rw.rw');
    const acquire = fenceOrdering(AFTER_READS, 'Fence.r.rw');
    const release = fenceOrdering(BEFORE_WRITES, 'Fence.rw.w');
    return {
      fence: { acquire, release, acq_rel: fenceOrdering(ALL_BUT_WR, 'Fence.tso'), seq_cst: full },
      read: { before: { seq_cst: full }, after: { acquire, seq_cst: acquire } },
      write: { before: { release, seq_cst: release }, after: { seq_cst: full } },
      linked: true,
      resultDependsOnWrite: true,
    };
  },
  fences: {
    'fence r,r': ['RR'],
    'fence r,w': ['RW'],
    'fence w,r': ['WR'],
    'fence w,w': ['WW'],
    'fence r,rw': AFTER_READS,
    'fence rw,w': BEFORE_WRITES,
    'fence.tso': ALL_BUT_WR,
    'fence rw,rw': ALL_PAIRS,
  },
  // The base instruction set has no acquiring or releasing form of a plain load or store.
  forms() {
    const orders = { relaxed: '', acquire: '.aq', release: '.rl', acq_rel: '.aq.rl' };
    return [
      { mnemonic: /^(lr\.[wd])()()$/, access: 'read', orders },
      { mnemonic: /^(sc\.[wd])()()$/, access: 'write', orders },
      { mnemonic: /^(amo\w+\.[bhwd])(\.aq|\.rl|)()$/, access: 'both', orders },
    ];
  },
};
