import { AFTER_READS, ALL_PAIRS, fenceOrdering } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { x86Spelling, x86_64Spelling } from './herd-spelling.js';
import { x86Instructions } from './x86-instructions.js';
import { x86Writer, x86_64Writer } from './writer.js';

/** 32-bit x86, with operands in Intel's order. */
export const X86: Architecture<'X86'> = {
  name: 'X86',
  word: 32,
  mixedSizes: {},
  load: () => x86Instructions(32),
  herdSpelling: x86Spelling,
  herdModel: 'x86tso.cat',
  writer: x86Writer,
  models: ['tso'],
  eventSets: ['MFENCE', 'LFENCE', 'SFENCE'],
  hardware() {
    const full = { seq_cst: fenceOrdering(ALL_PAIRS, 'MFENCE') };
    return { fence: full, read: {}, write: { after: full }, linked: false, locked: true };
  },
  fences: { SFENCE: ['WW'], LFENCE: AFTER_READS, MFENCE: ALL_PAIRS },
};

/** 64-bit x86, with operands in AT&T's order. */
export const X86_64: Architecture<'X86_64'> = {
  ...X86,
  name: 'X86_64',
  family: 'X86',
  word: 64,
  mixedSizes: {},
  load: () => x86Instructions(64),
  herdSpelling: x86_64Spelling,
  herdModel: 'x86tso-mixed.cat',
  writer: x86_64Writer,
  fences: { sfence: ['WW'], lfence: AFTER_READS, mfence: ALL_PAIRS },
};
