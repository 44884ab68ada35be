import type { WitnessEvent } from '../results.js';

const VERBS = { read: 'reads', write: 'writes', update: 'updates', fence: 'uses', mark: 'uses' };
const LIFETIME_VERBS = new Map([
  ['allocate', 'allocates'],
  ['free', 'frees'],
  ['expire', 'ends the lifetime of'],
]);

/** What one of two racing accesses does to their location. */
export const verbOf = ({ kind, label }: Pick<WitnessEvent, 'kind' | 'label'>): string =>
  LIFETIME_VERBS.get(label) ?? VERBS[kind];
