import { errorAt } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';
import type { Head } from '../litmus/head.js';

const FEATURES: readonly (readonly [RegExp, string])[] = [
  [/^(?:vmsa|kvm)/, 'virtual memory'],
  [/^(?:memtag|mte|tagcheck)/, 'memory tags'],
  [/^(?:neon|sve|sme)/, 'vectors'],
  [/^(?:self|ifetch)/, 'self-modifying code'],
  [/^(?:pac|pauth|fpac)/, 'pointer authentication'],
  [/^morello/, 'capabilities'],
  [/^(?:shadowstack|gcs)/, 'guarded control stacks'],
];

/** These make herd7 accept, or stop at, what Fencepost always does. */
const HARMLESS = /^(?:mixed|unaligned|dontcheckmixed|fatal|telechat)$/i;

/** Makes each byte of a misaligned access an access of its own. */
export const BYTEWISE = 'bytewise';

/** herd7's other variants change what instructions mean. */
export function refuseVariants(source: Source, { variant }: Head, asked: readonly string[] = []): void {
  const names = [...(variant?.names ?? []), ...asked].filter(
    (name) => !HARMLESS.test(name) && name !== BYTEWISE,
  );
  if (names.length === 0) return;
  const featureOf = (name: string): string | undefined =>
    FEATURES.find(([is]) => is.test(name.toLowerCase()))?.[1];
  const name = names.find(featureOf) ?? names[0];
  const feature = featureOf(name);
  const message = `the variant '${name}'${feature ? ` (${feature})` : ''} is not modelled`;
  throw errorAt(source, variant?.start ?? 0, 'unsupported', message);
}
