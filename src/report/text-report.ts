import { printable, printableName } from './printable.js';
import { textOf, type Entry, type Report, type ReportContext } from './report.js';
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

export function describeUnmet({ record, unmet = [] }: Entry, style: Style): string {
  if (unmet.length === 0) return '';
  const subject = subjectOf(record);
  const what = printableName(
    `${record.file}: ${record.command}${subject === undefined ? '' : ` under ${subject}`}`,
  );
  return `${style.red('Not as expected:')} ${what}\n${unmet.map((line) => `  ${printable(line)}\n`).join('')}`;
}
