import type { CheckResult, State } from '../../index.js';
import type { StateList } from '../protocol.js';

/** A longer table would hold the page up, and nobody would read it. */
const MOST_ROWS = 200;
/** A longer table scrolls, so its marked states go first. */
const ROWS_IN_VIEW = 9;

/** With no condition there is `forall (true)`, which marks nothing. */
export function stateList(
  { states, matching, quantifier }: Pick<CheckResult, 'states' | 'matching' | 'quantifier'>,
  remarkOn: (state: State) => string,
): StateList {
  const matches = new Set(matching);
  const isMarked = (index: number): boolean => matches.has(index) !== (quantifier === 'forall');
  const mark = quantifier === 'exists' ? 'matches' : 'breaks the condition';
  const indices = [...states.keys()];
  if (indices.length > ROWS_IN_VIEW) indices.sort((a, b) => +isMarked(b) - +isMarked(a));
  const shown = indices.slice(0, MOST_ROWS);
  const names = [...new Set(shown.flatMap((index) => Object.keys(states[index])))];
  const rows = shown.map((index) => ({
    values: names.map((name) => {
      const value = states[index][name] ?? '';
      return Array.isArray(value) ? `{${value.join(',')}}` : `${value}`;
    }),
    marked: isMarked(index),
    remark: [isMarked(index) && mark, remarkOn(states[index])].filter(Boolean).join('; '),
  }));
  return { names, rows, total: states.length };
}

/** Says whether a state is missing from `states`. */
export function outside(states: readonly State[]): (state: State) => boolean {
  const keys = new Set(states.map((state) => JSON.stringify(state)));
  return (state) => !keys.has(JSON.stringify(state));
}
