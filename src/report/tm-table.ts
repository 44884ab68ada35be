import type { TmResult, TmSample } from '../tm/results.js';
import type { Style } from './style.js';
import { textTable } from './table.js';
import { grouped } from './words.js';

const KEY = [
  'SLA is single-lock atomicity: the program behaves as if every atomic block took one global lock.',
  'TSC is transactional sequential consistency: no access of another thread falls inside a block.',
];

export function paintVerdict(verdict: TmResult['verdict'], style: Style): string {
  return (verdict === 'correct' ? style.green : verdict === 'unknown' ? style.yellow : style.red)(verdict);
}

export function threadList(threads: readonly number[] | null): string {
  if (threads === null) return 'unknown';
  return threads.length === 0 ? 'none' : `thread${threads.length > 1 ? 's' : ''} ${threads.join(', ')}`;
}

/** A row for each system, and a column for each question. */
export function answerTable(results: readonly TmResult[], style: Style): string {
  const answer = (value: boolean | null, wanted: boolean): string => {
    if (value === null) return style.yellow('unknown');
    const word = value ? 'yes' : 'no';
    return value === wanted ? word : style.red(word);
  };
  const starves = results.some(({ heldUp }) => heldUp?.length);
  const heading = ['system', 'verdict', 'within SLA', 'within TSC', 'opaque', 'deadlock', 'livelock'];
  const rows = results.map((result) => [
    result.system,
    paintVerdict(result.verdict, style),
    answer(result.sla, true),
    answer(result.tsc, true),
    answer(result.opaque, true),
    answer(result.deadlock, false),
    answer(result.livelock, false),
    ...(starves ? [threadList(result.heldUp)] : []),
    ...(result.sample ? [] : [grouped(result.visited)]),
  ]);
  const last = [...(starves ? ['held up'] : []), ...(results[0].sample ? [] : ['states searched'])];
  const key = KEY.map((line) => `${style.dim(line)}\n`).join('');
  return textTable([[...heading, ...last].map(style.dim), ...rows]) + key;
}

/** A row for each system, with the totals of its runs. */
export function sampleTable(results: readonly TmResult[], style: Style): string {
  const rows = results.flatMap(({ system, sample }) => {
    if (!sample) return [];
    const { runs, finished, commits, aborts, bus } = sample;
    return [[system, ...[runs, finished, commits].map(grouped), totalOf(aborts), bus ? totalOf(bus) : '']];
  });
  const onBus = results.some(({ sample }) => sample?.bus);
  const heading = ['system', 'runs', 'finished', 'commits', 'aborts', onBus ? 'bus transactions' : ''];
  return textTable([heading.map(style.dim), ...rows]);
}

function totalOf(counts: TmSample['aborts'] | NonNullable<TmSample['bus']>): string {
  const parts = Object.entries(counts).filter(([, count]) => count > 0);
  const total = grouped(parts.reduce((sum, [, count]) => sum + count, 0));
  if (parts.length === 0) return total;
  return `${total} (${parts.map(([name, count]) => `${grouped(count)} ${name}`).join(', ')})`;
}
