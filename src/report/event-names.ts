import type { Witness, WitnessEvent } from '../analysis/results.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

const SHORT_LABELS = new Map([
  ['relaxed', 'rlx'],
  ['acquire', 'acq'],
  ['acquire-pc', 'acqPC'],
  ['release', 'rel'],
  ['seq_cst', 'sc'],
]);

/** The kinds of access that need no mention where no access is plain. */
const UNREMARKABLE = ['relaxed', 'once'];

/** In a C or C++ program, these stand for calls of the library, whose values mean nothing to the user. */
const CALLS = /^(?:(?:read-)?(?:un)?lock|wait|wake|notify|barrier|spawn|join|allocate|free|expire)$/;

function letters(count: number): string {
  const last = LETTERS[count % LETTERS.length];
  return count < LETTERS.length ? last : letters(Math.floor(count / LETTERS.length) - 1) + last;
}

/** A name for each event, the same in texts and pictures: `a` and on for accesses, `F1` and on for fences. */
export function eventNames({ events }: Witness): string[] {
  let accesses = 0;
  let fences = 0;
  return events.map(({ thread, kind, location }) => {
    if (thread === null) return `init-${location}`;
    return kind === 'fence' ? `F${++fences}` : letters(accesses++);
  });
}

/** What each event does, as papers write it: `W[rel] y=1`. */
export function eventActions({ events }: Witness): string[] {
  const somePlain = events.some(({ thread, kind, label }) => thread !== null && kind !== 'fence' && !label);
  return events.map((event) => {
    const { kind, location, read, written } = event;
    const label = event.label.toLowerCase();
    if (kind === 'fence') return fenceName(event);
    if (kind === 'mark') return `${event.label} ${location}`;
    if (event.calls && CALLS.test(label)) return `${label} ${location}`;
    const isShown = label !== '' && (somePlain || !UNREMARKABLE.includes(label));
    const form = isShown ? `[${SHORT_LABELS.get(label) ?? label}]` : '';
    if (kind === 'update') return `RMW${form} ${location}=${read}→${written}`;
    return kind === 'read' ? `R${form} ${location}=${read}` : `W${form} ${location}=${written}`;
  });
}

export function fenceName({ label }: WitnessEvent): string {
  if (label === '' || label === 'seq_cst') return 'fence';
  return /^(acquire|release|acq_rel|relaxed)$/.test(label) ? `fence(${label})` : label.toLowerCase();
}
