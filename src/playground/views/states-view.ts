import { counted, grouped } from '../../report/words.js';
import { element } from '../dom.js';
import type { StateList } from '../protocol.js';

/** `partial` says that the search left executions out. */
export function statesView({ names, rows, total }: StateList, partial = false): HTMLElement {
  const heading = element('h3', {}, counted(total, 'final state'), partial && ' found');
  if (total === 0 || names.length === 0) return element('section', { class: 'states' }, heading);
  const lines = rows.map(({ values, marked, remark }) =>
    element(
      'tr',
      { class: marked && 'marked' },
      values.map((value) => element('td', {}, value)),
      element('td', { class: 'note' }, remark),
    ),
  );
  const headings = [names.map((name) => element('th', { scope: 'col' }, name)), element('td')];
  const table = element(
    'table',
    {},
    element('thead', {}, element('tr', {}, headings)),
    element('tbody', {}, lines),
  );
  return element(
    'section',
    { class: 'states' },
    heading,
    element('div', { class: 'scrolls' }, table),
    total > rows.length && element('p', { class: 'dim' }, `The first ${grouped(rows.length)} are listed.`),
    rows.some(({ values }) => values.includes('?')) &&
      element('p', { class: 'dim' }, '? is a value out of thin air, which nothing constrains.'),
  );
}
