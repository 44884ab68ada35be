import { ALL_PAIRS } from '../program/annotation.js';
import { InputError } from '../source/input-error.js';
import { didYouMean } from '../source/suggest.js';
import { loadModel } from './load-model.js';
import type { Model } from './model.js';

/** Four pairs in program order; seeing another thread's write early; and seeing one's own early. */
export const RELAXATIONS: readonly string[] = ['WR', 'WW', 'RR', 'RW', 'rfe', 'rfi'];

/** The model that is SC but for these relaxations. Throws `InputError` for a name that is none. */
export function relaxedModel(relaxations: readonly string[]): Model {
  const wanted = relaxations.map(relaxationNamed);
  const relaxed = RELAXATIONS.filter((relaxation) => wanted.includes(relaxation));
  const name = `relax:${relaxed.join(',') || 'nothing'}`;
  return loadModel(catText(relaxed), { name, file: `${name}.cat` });
}

function relaxationNamed(name: string): string {
  const found = RELAXATIONS.find((relaxation) => relaxation.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const message = `'${name}' is not a relaxation; there are ${RELAXATIONS.join(', ')}`;
  throw new InputError('invalid', message + (name.length > 2 ? didYouMean(name, RELAXATIONS) : ''));
}

function catText(relaxed: readonly string[]): string {
  const pairs = ALL_PAIRS.filter((pair) => !relaxed.includes(pair)).map(([a, b]) => `[${a}]; po; [${b}]`);
  const kept = [
    ...(pairs.length > 0 ? ['preserved'] : []),
    'dependency | fence | implied-fence | acquire | release',
    ...(relaxed.includes('rfi') ? [] : ['rfi']),
  ];
  return `"SC without ${relaxed.join(', ') || 'any relaxation'}"
include "textbook.cat"
acyclic po-loc | rf | co | fr as coherence
empty rmw & (fre; coe) as atomicity
let preserved = ${pairs.join(' | ') || '0'}
let implied-fence = around(SC)
let in-order = ${kept.join(' | ')}
${relaxed.includes('rfe') ? WRITES_SEEN_EARLY : 'acyclic in-order | rfe | co | fr as order'}
`;
}

/** As in pc.cat, which says why leaving `rfe` out is not enough. */
const WRITES_SEEN_EARLY = `acyclic in-order | rfe as no-thin-air
let cumulative = rfe; (fence | implied-fence | release)
let completes-before = in-order | cumulative
let published = completes-before; co?; rfe
acyclic completes-before | published | co | fr as order`;
