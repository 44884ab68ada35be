import { AFTER_READS, ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { BARRIER_SETS } from '../arm/barriers.js';
import { aarch64 } from './aarch64.js';
import { aarch64Spelling } from './herd-spelling.js';
import { aarch64Writer } from './writer.js';

export const AARCH64: Architecture<'AArch64'> = {
  name: 'AArch64',
  word: 64,
  mixedSizes: {},
  load: aarch64,
  herdSpelling: aarch64Spelling,
  writer: aarch64Writer,
  models: ['aarch64'],
  eventSets: [...BARRIER_SETS, 'A', 'Q', 'L', 'NoRet', 'FromRead'],
  hardware() {
    const [full, loads] = [fenceOrdering(ALL_PAIRS, 'DMB.SY'), fenceOrdering(AFTER_READS, 'DMB.LD')];
    const fence = { acquire: loads, release: full, acq_rel: full, seq_cst: full };
    return { fence, read: {}, write: {}, forms: { acquire: 'A', release: 'L' }, linked: false };
  },
  fences: { ISB: [], 'DMB ST': ['WW'], 'DMB LD': AFTER_READS, 'DMB SY': ALL_PAIRS },
  forms() {
    const operation = '(?:add|clr|eor|set|[su]m(?:ax|in))';
    const orders = { relaxed: '', acquire: 'a', release: 'l', acq_rel: 'al' };
    // The stronger forms take a bare register as their address.
    const operands = /\[\s*%?\w+\s*\]\s*$/;
    return [
      { mnemonic: /^(ld)()((?:x?r[bh]?|xp))$/, access: 'read', operands, orders },
      { mnemonic: /^(st)()((?:x?r[bh]?|xp))$/, access: 'write', operands, orders },
      {
        mnemonic: new RegExp(`^(swp|casp?|ld${operation})([al]?)([bh]?)$`),
        access: 'both',
        operands,
        orders,
      },
      { mnemonic: new RegExp(`^(st${operation})()([bh]?)$`), access: 'write', operands, orders },
    ];
  },
};
