import type { State } from '../program/state.js';
import type { Style } from './style.js';

const bindings = (state: State): string[] =>
  Object.entries(state).map(([name, v]) => `${name}=${Array.isArray(v) ? `{${v.join(',')}}` : v}`);

/** A line for each state, in columns, with a star before those that `isMarked` picks. */
export function stateLines(
  states: readonly State[],
  isMarked: (index: number) => boolean,
  style: Style,
): string {
  const rows = states.map(bindings);
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const lines = rows.map((row, index) => {
    const text =
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd() || '(nothing is listed)';
    return isMarked(index) ? `  ${style.bold(`* ${text}`)}\n` : `    ${text}\n`;
  });
  return lines.join('');
}
