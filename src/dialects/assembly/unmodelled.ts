import { describeToken, PieceError } from '../litmus/piece.js';

/** A pattern on an instruction's lower-case text, and the feature that it belongs to, with its verb. */
export type Unmodelled = readonly [RegExp, string];

/** The refusal of a feature that the text uses, which is then the true cause of `error`. */
export function trueCause(error: unknown, text: string, unmodelled: readonly Unmodelled[]): unknown {
  if (!(error instanceof PieceError)) return error;
  const lower = text.toLowerCase();
  for (const [pattern, feature] of unmodelled) {
    const found = pattern.exec(lower);
    if (!found) continue;
    const word = /[\w.%]+/.exec(text.slice(found.index))?.[0] ?? text;
    return new PieceError(found.index, 'unsupported', `${describeToken(word)}: ${feature} not modelled`);
  }
  return error;
}
