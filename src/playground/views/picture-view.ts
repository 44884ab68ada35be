import { element } from '../dom.js';
import type { Picture } from '../protocol.js';

const LEGEND = [
  ['po', 'program order'],
  ['rf', 'reads from'],
  ['co', 'order of writes'],
  ['fr', 'read before a write'],
];

export function pictureView({ title, name, svg }: Picture): HTMLElement {
  if (svg === undefined) return element('p', { class: 'notice' }, 'The execution is too large to draw.');
  // As an image, it can neither run a script nor take the page's styles.
  const url = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  const download = `${name.replace(/[^\w+.-]+/g, '_').slice(0, 100)}.svg`;
  return element(
    'figure',
    {},
    element(
      'figcaption',
      {},
      element('h3', {}, title),
      element('a', { href: url, download }, 'Download SVG'),
    ),
    element('div', { class: 'scrolls' }, element('img', { src: url, alt: title })),
    element(
      'p',
      { class: 'legend' },
      LEGEND.map(([edge, meaning]) => element('span', {}, element('strong', {}, edge), ` ${meaning}`)),
    ),
  );
}
