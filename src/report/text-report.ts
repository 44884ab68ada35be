import { printable, printableName } from './printable.js';
import { remarkOn, textOf, type Entry, type Report, type ReportContext } from './report.js';
import { subjectOf } from './result-record.js';
import type { Style } from './style.js';

/** Errors are not its business: they go to standard error in every format. */
export function textReport({ presentation, style, tests, quiet }: ReportContext): Report {
  let separator = '';
  return {
    add(entries) {
      const shown = quiet ? entries.filter(({ status }) => status !== 'ok') : entries;
      const text = textOf(shown, presentation, style);
      if (text === '') return '';
      const heading = tests > 1 ? `${style.dim(printableName(shown[0].record.file))}\n` : '';
      const whole = separator + heading + text + shown.map((entry) => describeUnmet(entry, style)).join('');
      separator = '\n';
      return whole;
    },
  };
}

function questionOf({ record }: Entry): string {
  const subject = subjectOf(record);
  return printableName(
    `${record.file}: ${record.command}${subject === undefined ? '' : ` under ${subject}`}`,
  );
}

export const describeUnknown = (entry: Entry, style: Style): string =>
  `${style.yellow('Unknown:')} ${questionOf(entry)}: ${printable(remarkOn(entry))}\n`;

export function describeUnmet(entry: Entry, style: Style): string {
  const { unmet = [] } = entry;
  if (unmet.length === 0) return '';
  return `${style.red('Not as expected:')} ${questionOf(entry)}\n${unmet.map((line) => `  ${printable(line)}\n`).join('')}`;
}
