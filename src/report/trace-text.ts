import { placeName } from '../analysis/compiled/call-stack.js';
import { verbOf } from '../analysis/races/race-words.js';
import type { Counterexample, Trace, WitnessEvent } from '../analysis/results.js';
import { failedStoreSentences } from './failed-store-sentences.js';
import { objectLines } from './program-text.js';
import type { Style } from './style.js';

const WIDEST_TEXT = 36;
/** A longer trace loses its middle, but for the steps that have a remark. */
const MOST_STEPS = 80;

/** The table of a trace, and what in it is not SC. `remarks` are by the witness's indices. */
export function traceText(
  steps: Trace & Partial<Pick<Counterexample, 'waiting'>>,
  style: Style,
  remarks = new Map<number, string>(),
): string {
  const { witness, trace, reordered, stale, waiting = [] } = steps;
  const origins = objectLines(witness);
  if (trace.length === 0) return linesOf([...failedStoreSentences(witness), ...origins]);
  const stepOf = (index: number): number => trace.indexOf(index) + 1;
  const overtaken = new Map<number, number[]>();
  for (const { earlier, later } of reordered)
    overtaken.set(later, [...(overtaken.get(later) ?? []), earlier]);
  const remarksOn = (index: number): string[] => [
    ...(remarks.has(index) ? [remarks.get(index)!] : []),
    ...(overtaken.has(index)
      ? [`overtakes ${listed(overtaken.get(index)!.map((earlier) => `step ${stepOf(earlier)}`))}`]
      : []),
    ...stale.flatMap(({ read, write }) => (read === index ? `does not see step ${stepOf(write)} yet` : [])),
  ];
  const stuckAt = waiting.map(({ thread, line }) => {
    const last = witness.events.findLast((event) => event.thread === thread && event.kind !== 'fence');
    return last?.file === undefined || last.line === line ? last : undefined;
  });
  const rows = trace.map((index, step) => {
    const event = witness.events[index];
    const cells = [
      `${step + 1}`,
      `${event.thread}`,
      event.file === undefined ? `${event.line}` : `${event.file.replace(/.*[\\/]/, '')}:${event.line}`,
      shortened(event.text),
      wakesSpuriously(witness.events, index)
        ? `wakes for no reason, takes ${event.location}`
        : effectOf(event, stuckAt.includes(event)),
    ];
    return { cells, remark: remarksOn(index).join('; ') };
  });
  const heading = ['step', 'thread', 'line', 'code', 'effect'];
  const widths = heading.map((title, i) =>
    Math.max(title.length, ...rows.map(({ cells }) => cells[i].length)),
  );
  const aligned = (cells: readonly string[]): string =>
    `  ${cells.map((cell, i) => (i < 3 ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join('  ')}`;
  const isShown = (step: number): boolean =>
    rows.length <= MOST_STEPS ||
    step < MOST_STEPS / 4 ||
    step >= rows.length - MOST_STEPS / 2 ||
    rows[step].remark !== '';
  const lines = rows.flatMap(({ cells, remark }, step) => {
    if (!isShown(step)) return isShown(step - 1) ? style.dim('     …') : [];
    return remark ? `${aligned(cells)}  ${style.red(`<- ${remark}`)}` : aligned(cells).trimEnd();
  });
  const causes = [
    ...[...overtaken].map(([later, all]) => {
      const [b, passed] = [witness.events[later], all.map((earlier) => accessOf(witness.events[earlier]))];
      return `${style.yellow('Reordered:')} thread ${b.thread}'s ${accessOf(b)} takes effect before its ${listed([...new Set(passed)])}.`;
    }),
    ...stale.map(({ read, write }) => {
      const [a, b] = [witness.events[write], witness.events[read]];
      return `${style.yellow('Seen late:')} thread ${a.thread}'s ${accessOf(a)} has not reached thread ${b.thread} at ${placeName(b)}.`;
    }),
    ...failedStoreSentences(witness),
  ];
  return linesOf([
    style.dim(aligned(heading).trimEnd()),
    ...lines,
    ...(causes.length + origins.length > 0 ? ['', ...new Set(causes), ...origins] : []),
  ]);
}

export const linesOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items[0];

const shortened = (text: string): string =>
  text.length > WIDEST_TEXT ? `${text.slice(0, WIDEST_TEXT - 1)}…` : text;

const accessOf = (event: WitnessEvent): string =>
  `${event.kind === 'mark' ? 'use' : event.kind} of ${event.location} (${placeName(event)})`;

/** A `wait` that takes its mutex back with no signal in between. */
function wakesSpuriously(events: readonly WitnessEvent[], index: number): boolean {
  const { thread, kind, label, text } = events[index];
  if (label === 'wake') return true;
  if (label !== 'lock' || kind === 'read' || !/^wait ?\(/.test(text)) return false;
  const before = events.findLast(
    (event, at) => at < index && event.thread === thread && event.kind !== 'fence',
  );
  return before?.label === 'unlock';
}

/** The cell of a condition variable has a bit for each thread that waits. */
function threadsIn(bits: number): string {
  const threads = [...bits.toString(2)].reverse().flatMap((bit, thread) => (bit === '1' ? `${thread}` : []));
  return threads.length === 0 ? 'no thread' : `thread${threads.length > 1 ? 's' : ''} ${listed(threads)}`;
}

function effectOf({ kind, location, label, read, written }: WitnessEvent, isStuck: boolean): string {
  switch (label) {
    case 'lock':
    case 'read-lock':
      return kind === 'read'
        ? `finds ${location} taken`
        : `takes ${location}${label === 'lock' ? '' : ' as a reader'}`;
    case 'LKW':
      return `takes ${location}`;
    case 'UL':
    case 'unlock':
    case 'read-unlock':
      return `releases ${location}`;
    case 'barrier':
      return `${kind !== 'read' ? 'arrives at' : isStuck ? 'waits at' : 'leaves'} ${location}`;
    case 'wait':
      return `${kind !== 'read' ? 'starts to wait on' : isStuck ? 'waits on' : 'is woken by'} ${location}`;
    case 'notify':
      return kind === 'read' ? `finds no thread to wake on ${location}` : `wakes a waiter on ${location}`;
    case 'spawn':
      return `starts ${location}`;
    case 'join':
      return `joins ${location}`;
    case 'allocate':
    case 'free':
    case 'expire':
      return `${verbOf({ kind, label })} ${location}`;
    case 'signal':
      return kind === 'read'
        ? `finds ${threadsIn(Number(read))} waiting on ${location}`
        : `wakes ${threadsIn(Number(read) ^ Number(written))}`;
  }
  switch (kind) {
    case 'read':
      return `reads ${location} = ${read}`;
    case 'write':
      return `writes ${location} = ${written}`;
    case 'update':
      return `updates ${location} from ${read} to ${written}`;
    case 'mark':
      return `${label} on ${location}`;
    case 'fence':
      return 'fence';
  }
}
