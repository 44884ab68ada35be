import type { Value } from '../../program/value.js';
import { blockingReads } from '../threads/datum.js';
import type { Located } from '../graph/event.js';
import { isBroken, type Completion } from '../search/completion.js';
import type { RunContext } from '../threads/run-context.js';
import type { Guard } from '../threads/thread-state.js';
import { isEnabled } from './reductions.js';

/**
 * The guesses that can come true, where they rest on a read of a location to which the program writes
 * only constants. Without this, a thread could guess that a lock holds a new value on every try,
 * and its spin would run into the bound.
 */
export function narrowGuesses(
  guesses: Guard[],
  { graph, facts }: RunContext,
  completion: Completion,
): Guard[] {
  const read = guesses.length > 1 ? (blockingReads(guesses[0].datum).at(-1) as Located) : undefined;
  if (!read || read.source || graph.program.procedures || !isEnabled('value-domains')) return guesses;
  const written = facts.flatMap((code) => code.valuesWritten(read.location));
  if (written.includes(undefined)) return guesses;
  const possible = new Set<Guard>();
  // A guess is made only once the read has turned down the writes so far, the initial one included.
  for (const value of new Set(written as Value[])) {
    graph.assume(read, value);
    if (completion.isViable()) for (const guess of guesses) if (!isBroken(guess)) possible.add(guess);
  }
  graph.assume(read, undefined);
  return guesses.filter((guess) => possible.has(guess));
}
