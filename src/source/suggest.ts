import { distance } from 'fastest-levenshtein';

/** A tail for an error message that offers the nearest known name, or '' if none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const lower = name.toLowerCase();
  const letters = (word: string): string => [...word].sort().join('');
  let best: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    let edits = distance(lower, other);
    // Two letters swapped are one slip, not two.
    if (edits === 2 && letters(lower) === letters(other)) edits = 1;
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? '' : `; did you mean '${best}'?`;
}
