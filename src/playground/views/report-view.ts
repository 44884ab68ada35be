/* eslint-disable no-control-regex -- a terminal's colours are the subject here */
import { counted } from '../../report/words.js';
import { element, type Content } from '../dom.js';
import { forThePage } from './wording.js';

/** A longer report would hold the page up. */
const MOST_LINES = 1500;

const COLOUR = /\x1b\[(\d+)m/g;
const CHECK = /^ +~?(acyclic|irreflexive|empty)\b/;
const WEIGHTS: Partial<Record<string, string>> = { 1: 'bold', 2: 'dim', 22: '' };
const COLOURS: Partial<Record<string, string>> = { 31: 'red', 32: 'green', 33: 'yellow', 39: '' };

/** A report of the command line. Its first line is the verdict, indented lines with columns are tables, and the rest is prose. */
export function reportView(text: string): HTMLElement {
  // A terminal gets a line for each clause of a long sentence. The page wraps it by itself.
  const [verdict, ...lines] = text
    .trimEnd()
    .replace(/,\n *(?=[a-z])/g, ', ')
    .split('\n');
  const blocks: HTMLElement[] = [];
  let table: HTMLElement | undefined;
  for (const line of lines.slice(0, MOST_LINES)) {
    const plain = line.replace(COLOUR, '');
    const isIndented = plain.startsWith(' ');
    if (isIndented && (table || /\S {2,}\S/.test(plain))) {
      if (!table) blocks.push((table = element('pre')));
      table.append(row(line.replace('  ', '')));
    } else {
      table = undefined;
      const content = CHECK.test(plain) ? element('code', {}, plain) : painted(forThePage(line));
      if (line) blocks.push(element('p', { class: isIndented && 'indented' }, content));
    }
  }
  const more = lines.length - MOST_LINES;
  return element(
    'div',
    { class: 'report' },
    element('p', { class: 'headline' }, painted(verdict)),
    blocks,
    more > 0 && element('p', { class: 'notice' }, `The command line prints ${counted(more, 'more line')}.`),
  );
}

/** A remark or a line of source at the end of a row has a colour of its own. */
function row(line: string): HTMLElement {
  const [, cells = line, aside] = /^(.*\S.* {2})(\x1b\[(?:2|31)m.*)$/.exec(line) ?? [];
  return element(
    'span',
    {},
    painted(cells),
    aside !== undefined && element('span', { class: 'aside' }, painted(aside)),
  );
}

function painted(line: string): Content {
  let [weight, colour] = ['', ''];
  return line.split(COLOUR).map((piece, index) => {
    if (index % 2 === 0)
      return weight || colour ? element('span', { class: `${weight} ${colour}` }, piece) : piece;
    [weight, colour] = [WEIGHTS[piece] ?? weight, COLOURS[piece] ?? colour];
    return undefined;
  });
}
