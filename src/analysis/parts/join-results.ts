// The result of a search, from those of all its parts. It needs neither the test nor the model.
import type { State, StateValue } from '../../program/state.js';
import { verdictOf } from '../check/check.js';
import { compareValues } from '../check/state-table.js';
import { compareRaces } from '../races/race-table.js';
import type { CheckResult, Race, RacesResult, Result, VerifyResult } from '../results.js';
import { isSimpler, outcomeNote } from '../verify/verify.js';
import { ONE_PART } from './one-part.js';

const union = (lists: readonly (readonly string[])[]): string[] => [...new Set(lists.flat())].sort();
const sum = (counts: readonly number[]): number => counts.reduce((a, b) => a + b, 0);

/**
 * The parts that cover each execution once, and what they have left out. A part that learns something
 * which would change the others' shares searches everything itself, and then it alone counts.
 */
function covering<R extends Result>(all: readonly R[]): { parts: readonly R[]; incomplete: string[] } {
  const wholes = all.filter(({ incomplete }) => !incomplete.includes(ONE_PART));
  const whole = wholes.find(({ incomplete }) => incomplete.length === 0) ?? wholes.at(0);
  const parts = whole ? [whole] : all;
  return { parts, incomplete: union(parts.map((part) => part.incomplete)).filter((why) => why !== ONE_PART) };
}

export function joinChecks(all: readonly CheckResult[]): CheckResult {
  const { parts, incomplete } = covering(all);
  const rows = new Map<string, { state: State; values: StateValue[]; matches: boolean }>();
  for (const { states, matching } of parts) {
    const keys = states.map((state) => {
      const values = Object.values(state).flat();
      const key = JSON.stringify(values);
      if (!rows.has(key)) rows.set(key, { state, values, matches: false });
      return key;
    });
    for (const index of matching) rows.get(keys[index])!.matches = true;
  }
  const sorted = [...rows.values()].sort((a, b) => compareValues(a.values, b.values));
  const executions = {
    positive: sum(parts.map((part) => part.executions.positive)),
    negative: sum(parts.map((part) => part.executions.negative)),
  };
  return {
    ...parts[0],
    incomplete,
    ...verdictOf(parts[0].quantifier, executions, incomplete.length === 0),
    states: sorted.map(({ state }) => state),
    matching: sorted.flatMap(({ matches }, index) => (matches ? index : [])),
    executions,
    flags: union(parts.map(({ flags }) => flags)),
    undefinedBy: union(parts.map(({ undefinedBy }) => undefinedBy)),
    notes: union(parts.map(({ notes }) => notes)),
  };
}

export function joinRaces(all: readonly RacesResult[]): RacesResult {
  const { parts, incomplete } = covering(all);
  const shortest = new Map<string, Race>();
  // A race is real whichever part has met it.
  for (const race of all.flatMap(({ races }) => races)) {
    const key = JSON.stringify([
      race.location,
      race.accesses.map(({ thread, file, line }) => [thread, file, line]),
    ]);
    if (race.trace.length < (shortest.get(key)?.trace.length ?? Infinity)) shortest.set(key, race);
  }
  const races = [...shortest.values()].sort(compareRaces);
  return {
    ...parts[0],
    incomplete,
    verdict: races.length > 0 ? 'racy' : incomplete.length > 0 ? 'unknown' : 'race-free',
    races,
    executions: sum(parts.map(({ executions }) => executions)),
    notes: union(parts.map(({ notes }) => notes)),
  };
}

export function joinVerifications(all: readonly VerifyResult[]): VerifyResult {
  const failed = all.filter(({ counterexample }) => counterexample);
  if (failed.length > 0)
    return failed.reduce((best, next) =>
      isSimpler(next.counterexample!, best.counterexample!) ? next : best,
    );
  const { parts, incomplete } = covering(all);
  const notes = union(parts.map((part) => part.notes));
  const isOnOutcome = (note: string): boolean => [true, false].map(outcomeNote).includes(note);
  const asks = notes.some(isOnOutcome);
  const reachable = all.some((part) => part.reachable);
  return {
    ...parts[0],
    incomplete,
    verdict: incomplete.length > 0 ? 'unknown' : 'correct',
    executions: sum(parts.map(({ executions }) => executions)),
    ...(asks && (reachable || incomplete.length === 0) && { reachable }),
    notes: [...notes.filter((note) => !isOnOutcome(note)), ...(asks ? [outcomeNote(reachable)] : [])],
  };
}
