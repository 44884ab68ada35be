import type { TmEvent, TmTrace } from '../tm/results.js';
import type { Style } from './style.js';
import { textTable } from './table.js';
import { counted } from './words.js';

const MOST_STEPS = 400;
const PAGE_WIDTH = 108;
const LEAST_COLUMN_WIDTH = 22;

/** A trace with a column for each thread that it involves, and a row for each thing that happens. */
export function tmTraceLines({ steps, loop }: TmTrace, style: Style): string {
  const skipped = Math.max(0, steps.length - MOST_STEPS);
  const shown = steps.slice(skipped);
  const involved = new Set(shown.flatMap(({ events }) => events.map(({ thread }) => thread)));
  const threads = [...involved].sort((a, b) => a - b);
  const width = Math.max(LEAST_COLUMN_WIDTH, Math.floor(PAGE_WIDTH / threads.length) - 2);

  const rows = [['line', ...threads.map((thread) => `thread ${thread}`)].map(style.dim)];
  let loopRow = 0;
  shown.forEach(({ line, events }, index) => {
    if (skipped + index === loop) loopRow = rows.length;
    const first = rows.length;
    for (const event of events) {
      for (const text of wrapped(event.text, width)) {
        const cells = threads.map((thread) => (thread === event.thread ? paint(event, text, style) : ''));
        rows.push([rows.length === first ? style.dim(`${line}`.padStart(4)) : '', ...cells]);
      }
    }
  });
  if (rows.length === 1) return '';
  const lines = textTable(rows).trimEnd().split('\n');
  if (loopRow > 0) lines.splice(loopRow, 0, style.yellow('from here on, for ever:'));
  if (skipped > 0)
    lines.splice(1, 0, style.dim(`after ${counted(skipped, 'step')}, which --format json lists:`));
  return lines.map((line) => `  ${line}\n`).join('');
}

function paint({ kind }: TmEvent, text: string, style: Style): string {
  if (kind === 'abort') return style.red(text);
  if (kind === 'commit') return style.green(text);
  return kind === 'read' || kind === 'write' ? style.bold(text) : text;
}

function wrapped(text: string, width: number): string[] {
  const [first, ...words] = text.split(' ');
  const lines = [first];
  for (const word of words) {
    if (lines.at(-1)!.length + 1 + word.length > width) lines.push(`  ${word}`);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}
