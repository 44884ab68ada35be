import type { InputLocation } from '../source/input-error.js';
import { printable, printableName } from './printable.js';
import { isBadInput, type Failure } from './result-record.js';
import type { Style } from './style.js';

/** A longer source line is shown only around the fault. */
const WIDTH = 140;

/** A compiler's message: place, cause, source line and caret. `file` is the test that was being run. */
export function describeFailure(failure: Failure, file: string | undefined, style: Style): string {
  const { location } = failure;
  // Clang's further messages follow its first.
  const [message, ...more] = location ? failure.message.split('\n') : [failure.message];
  const place = location ? `${location.file}:${location.line}:${location.column}` : (file ?? 'fencepost');
  const label = isBadInput(failure) ? style.red('error:') : style.yellow('no answer:');
  const heading = `${style.bold(`${printableName(place)}:`)} ${label} ${printable(message)}\n`;
  if (location === undefined) return heading;
  const during =
    file !== undefined && file !== location.file ? `  while running ${printableName(file)}\n` : '';
  return heading + excerpt(location, style) + more.map((line) => `${printable(line)}\n`).join('') + during;
}

function excerpt({ line, column, sourceLine }: InputLocation, style: Style): string {
  const start = sourceLine.length > WIDTH ? Math.max(0, column - 1 - WIDTH / 2) : 0;
  const shown = (from: number, to: number): string =>
    printable(sourceLine.slice(from, to)).replaceAll('\t', '  ');
  const before = (start > 0 ? '...' : '') + shown(start, column - 1);
  const after = shown(column - 1, start + WIDTH) + (sourceLine.length > start + WIDTH ? '...' : '');
  const gutter = (text: string): string => style.dim(`${text.padStart(Math.max(4, `${line}`.length))} |`);
  return `${gutter(`${line}`)} ${before}${after}\n${gutter('')} ${' '.repeat([...before].length)}${style.red('^')}\n`;
}
