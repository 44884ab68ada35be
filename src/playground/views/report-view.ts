/* eslint-disable no-control-regex -- a terminal's colours are the subject here */
import { counted } from '../../report/words.js';
import { element, type Content } from '../dom.js';
import { forThePage } from './wording.js';

/** A longer report would hold the page up. */
const MOST_LINES = 1500;

const COLOUR = /\x1b\[(\d+)m/g;
const WEIGHTS: Partial<Record<string, string>> = { 1: 'bold', 2: 'dim', 22: '' };
const COLOURS: Partial<Record<string, string>> = { 31: 'red', 32: 'green', 33: 'yellow', 39: '' };

/** A report of the command line. Its first line is the verdict, indented lines are tables, and the rest is prose. */
export function reportView(text: string): HTMLElement {
  const [verdict, ...lines] = text.trimEnd().split('\n');
  const blocks: HTMLElement[] = [];
  let table: HTMLElement | undefined;
  for (const line of lines.slice(0, MOST_LINES)) {
    if (line.replace(COLOUR, '').startsWith(' ')) {
      if (!table) blocks.push((table = element('pre')));
      table.append(element('span', {}, painted(line.replace('  ', '')), '\n'));
    } else {
      table = undefined;
      if (line) blocks.push(element('p', {}, painted(forThePage(line))));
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

function painted(line: string): Content {
  let [weight, colour] = ['', ''];
  return line.split(COLOUR).map((piece, index) => {
    if (index % 2 === 0)
      return weight || colour ? element('span', { class: `${weight} ${colour}` }, piece) : piece;
    [weight, colour] = [WEIGHTS[piece] ?? weight, COLOURS[piece] ?? colour];
    return undefined;
  });
}
