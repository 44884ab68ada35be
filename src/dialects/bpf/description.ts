import type { Architecture } from '../architecture.js';
import { bpf } from './bpf.js';
import { bpfWriter } from './writer.js';

export const BPF: Architecture<'BPF'> = {
  name: 'BPF',
  word: 64,
  mixedSizes: {},
  load: bpf,
  models: ['bpf'],
  writer: bpfWriter,
  eventSets: ['AQ', 'RL'],
  // BPF has no fence. Its programs use a fetching atomic, which needs a register and a variable to spare.
  fences: {},
  forms: () => [
    { instruction: /^(\S+\s*=\s*)\*\s*(\(\s*u.*)$/, access: 'read', stronger: '$1load_acquire($2)' },
    { instruction: /^\*\s*(.*\))\s*=\s*([rw%]\w+)$/i, access: 'write', stronger: 'store_release($1, $2)' },
  ],
  keywords: /^(?:lock|goto|exit|load_acquire|store_release|atomic\w+|(?:cmp)?xchg\w+)$/,
};
