import type { State, StateValue } from '../program/state.js';
import type { Style } from './style.js';

const shown = (value: StateValue | StateValue[]): string =>
  Array.isArray(value) ? `{${value.join(',')}}` : `${value}`;

/** A line for each state, in columns, with a star before those that `isMarked` picks. */
export function stateLines(
  states: readonly State[],
  isMarked: (index: number) => boolean,
  style: Style,
): string {
  // A column has few values, however many states there are, so each cell is laid out once.
  const columns = Object.keys(states.at(0) ?? {}).map((name) => {
    const values = [...new Set(states.map((state) => state[name]))];
    const width = values.reduce<number>((most, value) => Math.max(most, shown(value).length), 0);
    return { name, cells: new Map(values.map((value) => [value, `${name}=${shown(value).padEnd(width)}`])) };
  });
  const lines = states.map((state, index) => {
    const text =
      columns
        .map(({ name, cells }) => cells.get(state[name]))
        .join('  ')
        .trimEnd() || '(nothing is listed)';
    return isMarked(index) ? `  ${style.bold(`* ${text}`)}\n` : `    ${text}\n`;
  });
  return lines.join('');
}
