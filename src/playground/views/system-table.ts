import type { TmSystem } from '../../tm/results.js';
import { element, withArrowKeys } from '../dom.js';
import type { SystemRow } from '../protocol.js';
import { toneOf } from './wording.js';

export const SYSTEM_TITLES: Readonly<Record<TmSystem, string>> = {
  lock: 'One global lock',
  tl2: 'A redo log, with every read checked against a global clock',
  'tl2-unchecked': 'TL2, but commit does not check the locks of what was read',
  lazy: 'A redo log, with reads validated only at commit',
  undo: 'Writes in place, with an undo log',
  '2pl': 'Two-phase locking',
  htm: 'Hardware transactions in the cache, with no fallback',
  hle: 'Hardware transactions that fall back on the global lock',
  asf: 'Hardware transactions that track only marked accesses',
  lsq: 'Hardware transactions tracked in the load-store queue',
  ostm: 'Private copies of objects, published by swinging their pointers',
};

const COLUMNS = [
  {
    field: 'sla',
    wanted: true,
    name: 'within SLA',
    meaning: 'Is each final state one that single-lock atomicity allows?',
  },
  {
    field: 'tsc',
    wanted: true,
    name: 'within TSC',
    meaning: 'Is each final state one that transactional sequential consistency allows?',
  },
  {
    field: 'opaque',
    wanted: true,
    name: 'opaque',
    meaning: 'Does one serial order explain every read, even of aborted attempts?',
  },
  {
    field: 'deadlock',
    wanted: false,
    name: 'deadlock',
    meaning: 'Can it reach a state from which it cannot finish?',
  },
  {
    field: 'livelock',
    wanted: false,
    name: 'livelock',
    meaning: 'Can transactions abort each other for ever?',
  },
] as const;

export function systemTable(
  rows: readonly SystemRow[],
  chosen: SystemRow,
  choose: (system: TmSystem) => void,
): HTMLElement {
  const headings = [
    ['system', 'verdict'].map((name) => element('th', { scope: 'col' }, name)),
    COLUMNS.map(({ name, meaning }) =>
      element('th', { scope: 'col' }, element('abbr', { title: meaning }, name)),
    ),
  ];
  const lines = rows.map((row) => {
    const { system, verdict } = row;
    const isChosen = row === chosen;
    const handle = { 'data-key': system, 'aria-pressed': `${isChosen}`, tabindex: isChosen ? 0 : -1 };
    const line = element(
      'tr',
      { class: isChosen && 'chosen' },
      element('th', { scope: 'row' }, element('button', { type: 'button', ...handle }, system)),
      element('td', { class: toneOf(verdict) }, verdict),
      COLUMNS.map(({ field, wanted }) => answerCell(row[field], wanted)),
    );
    line.addEventListener('click', () => choose(system));
    return line;
  });
  const table = element(
    'table',
    { class: 'systems', 'aria-label': 'Systems' },
    element('thead', {}, element('tr', {}, headings)),
    withArrowKeys(element('tbody', {}, lines)),
  );
  return element('div', { class: 'scrolls' }, table);
}

function answerCell(value: boolean | null, wanted: boolean): HTMLElement {
  if (value === null) return element('td', { class: 'yellow' }, 'unknown');
  return element('td', { class: value === wanted ? 'dim' : 'red bold' }, value ? 'yes' : 'no');
}
