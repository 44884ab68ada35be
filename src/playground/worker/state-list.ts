import type { State } from '../../index.js';
import type { StateList } from '../protocol.js';

/** A longer table would hold the page up, and nobody would read it. */
const MOST_ROWS = 200;

export function stateList(
  states: readonly State[],
  matching: readonly number[],
  remarkOn: (state: State) => string,
): StateList {
  const matches = new Set(matching);
  const indices = [...states.keys()];
  if (indices.length > MOST_ROWS) indices.sort((a, b) => +matches.has(b) - +matches.has(a));
  const shown = indices.slice(0, MOST_ROWS);
  const names = [...new Set(shown.flatMap((index) => Object.keys(states[index])))];
  const rows = shown.map((index) => ({
    values: names.map((name) => {
      const value = states[index][name] ?? '';
      return Array.isArray(value) ? `{${value.join(',')}}` : `${value}`;
    }),
    matches: matches.has(index),
    remark: remarkOn(states[index]),
  }));
  return { names, rows, total: states.length };
}

/** Says whether a state is missing from `states`. */
export function outside(states: readonly State[]): (state: State) => boolean {
  const keys = new Set(states.map((state) => JSON.stringify(state)));
  return (state) => !keys.has(JSON.stringify(state));
}
