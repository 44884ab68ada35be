import { printableName } from './printable.js';
import { remarkOn, type Report } from './report.js';
import { subjectOf } from './result-record.js';

export function csvRow(cells: readonly string[]): string {
  const quoted = cells.map((cell) => {
    // A spreadsheet would run a cell that starts like a formula.
    const text = printableName(cell).replace(/^(?=\s*[=+\-@])/, "'");
    return /[",;]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${quoted.join(',')}\n`;
}

export function csvReport({ command }: { command: string }): Report {
  return {
    start: csvRow([
      'file',
      'test',
      'command',
      command === 'tm' ? 'system' : 'model',
      'verdict',
      'status',
      'states',
      'remark',
    ]),
    add: (entries) =>
      entries
        .map((entry) => {
          const { record, verdict, status } = entry;
          const { states } = record as { states?: unknown[] };
          const named = [record.file, record.test ?? '', record.command, subjectOf(record) ?? ''];
          return csvRow([
            ...named,
            verdict,
            status === 'badInput' ? 'error' : status,
            `${states?.length ?? ''}`,
            remarkOn(entry),
          ]);
        })
        .join(''),
  };
}
