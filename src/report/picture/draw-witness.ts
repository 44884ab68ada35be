import type { Viz } from '@viz-js/viz';
import type { Witness } from '../../analysis/results.js';
import { eventActions, eventNames } from '../event-names.js';
import { printableName } from '../printable.js';
import { arrowsOf, type Arrow, type Emphasis } from './arrows.js';
import { Canvas } from './canvas.js';
import { distance, exit, part, pointAt, textWidth, type Box, type Curve, type Point } from './geometry.js';

export interface PictureOptions extends Emphasis {
  /** A caption under the picture. */
  readonly title?: string;
  /** The events in the order of a trace. They then have its step numbers in place of letters. */
  readonly steps?: readonly number[];
  /** Notes at the foot of threads' columns. */
  readonly notes?: readonly { readonly thread: number; readonly text: string }[];
}

const EVENT_SIZE = 14;
const LABEL_SIZE = 12;
const EVENT_HEIGHT = 22;
const ROW_PITCH = 78;
const COLUMN_GAP = 72;
const HEADING_RISE = 42;
const CAPTION_DROP = 38;
const NOTE_DROP = 24;
const KEY_DROP = 17;
const ARROWHEAD = 9;

/** Okabe and Ito's palette, darkened for print: it stays distinct for colour-blind readers. */
const COLOURS = new Map([
  ['po', '#000000'],
  ['rf', '#c8321e'],
  ['co', '#0062a3'],
  ['fr', '#b87400'],
  ['so', '#007a59'],
  ['race', '#c8321e'],
]);
const OTHER_COLOUR = '#7a3b96';
const FENCE_COLOUR = '#007a59';
const NOTE_COLOUR = '#c8321e';
const FAINT = '#666666';

/**
 * An execution in Graphviz's DOT, as papers draw it: a column for each thread. Every position is
 * given, so any Graphviz draws it the same.
 */
export function witnessDot(witness: Witness, options: PictureOptions = {}): string {
  const { shown, arrows } = arrowsOf(witness, options);
  const { steps, notes = [] } = options;
  const names = steps ? witness.events.map((_, index) => `${steps.indexOf(index) + 1}`) : eventNames(witness);
  const actions = eventActions(witness);
  const textOf = (index: number): string =>
    witness.events[index].thread === null ? actions[index] : `${names[index]}: ${actions[index]}`;
  const threads = [
    ...new Set([...shown.map((index) => witness.events[index].thread), ...notes.map(({ thread }) => thread)]),
  ].sort((a, b) => (a ?? -1) - (b ?? -1));

  const headings: Box[] = [];
  const boxes = new Map<number, Box>();
  const lines: string[] = [];
  let right = 0;
  for (const thread of threads) {
    const column = shown.filter((index) => witness.events[index].thread === thread);
    const heading = thread === null ? 'Initially' : `Thread ${thread}`;
    const widths = column.map((index) => textWidth(textOf(index), EVENT_SIZE) + 18);
    const note = notes.find((each) => each.thread === thread)?.text;
    const noteWidth = note === undefined ? 0 : textWidth(note, LABEL_SIZE) + 12;
    const half = Math.max(64, noteWidth, ...widths) / 2;
    const x = (right === 0 ? 0 : right + COLUMN_GAP) + half;
    right = x + half;
    const top = { x, y: -HEADING_RISE, width: textWidth(heading, LABEL_SIZE), height: EVENT_HEIGHT };
    headings.push(top);
    lines.push(node(`thread_${thread ?? 'init'}`, heading, top, { fontsize: LABEL_SIZE, fontcolor: FAINT }));
    column.forEach((index, row) => {
      const box = { x, y: row * ROW_PITCH, width: widths[row], height: EVENT_HEIGHT };
      boxes.set(index, box);
      lines.push(node(`e${index}`, textOf(index), box));
    });
    if (note === undefined) continue;
    const foot = {
      x,
      y: Math.max(0, (column.length - 1) * ROW_PITCH + NOTE_DROP),
      width: noteWidth,
      height: EVENT_HEIGHT,
    };
    headings.push(foot);
    lines.push(node(`note_${thread}`, note, foot, { fontsize: LABEL_SIZE, fontcolor: NOTE_COLOUR }));
  }

  let bottom = Math.max(0, ...[...headings, ...boxes.values()].map(({ y }) => y));
  const canvas = new Canvas({ x: right / 2, y: bottom / 2 });
  for (const box of [...headings, ...boxes.values()]) canvas.reserve(box);
  const ends = ({ from, to }: Arrow): [Box, Box] => [boxes.get(from)!, boxes.get(to)!];
  // Short edges have the fewest ways round, so they choose first.
  const ordered = arrows.toSorted((a, b) => distance(...ends(a)) - distance(...ends(b)));
  const curves = ordered.map((arrow) => canvas.route(...ends(arrow)));
  const hasCycle = (options.cycle ?? []).length > 0;
  ordered.forEach((arrow, i) => {
    const label = canvas.label(curves[i], textWidth(arrow.label, LABEL_SIZE) + 2, LABEL_SIZE);
    bottom = Math.max(bottom, label.y, pointAt(curves[i], 0.5).y);
    lines.push(edge(arrow, curves[i], label, hasCycle && !arrow.bold));
  });

  const caption = (id: string, text: string, y: number, fontcolor?: string): void => {
    const box = { x: right / 2, y, width: textWidth(text, LABEL_SIZE) * 1.1, height: EVENT_HEIGHT };
    lines.push(node(id, text, box, { fontsize: LABEL_SIZE, fontcolor }));
  };
  const { title } = options;
  if (title !== undefined) caption('caption', title, bottom + CAPTION_DROP);
  if (title !== undefined && arrows.some(({ dashed }) => dashed)) {
    caption('key', 'Dashed edges are not enforced', bottom + CAPTION_DROP + KEY_DROP, FAINT);
  }
  const font = { fontname: 'Helvetica' };
  return [
    'digraph execution {',
    `  graph ${attributes({ layout: 'nop2', pad: 0.15 })};`,
    `  node ${attributes({ shape: 'plaintext', fixedsize: 'true', margin: 0, fontsize: EVENT_SIZE, ...font })};`,
    `  edge ${attributes({ fontsize: LABEL_SIZE, arrowsize: 0.8, ...font })};`,
    ...lines.map((line) => `  ${line};`),
    '}\n',
  ].join('\n');
}

let graphviz: Promise<Viz> | undefined;

/** The same picture as SVG. Graphviz is loaded, as WebAssembly, by the first call. */
export async function witnessSvg(witness: Witness, options: PictureOptions = {}): Promise<string> {
  const dot = witnessDot(witness, options);
  graphviz ??= import('@viz-js/viz').then(({ instance }) => instance());
  return (await graphviz).renderString(dot, { format: 'svg', engine: 'nop2' });
}

type Attributes = Record<string, string | number | undefined>;

/** Graphviz reads `\N` and `&lt;` inside strings, so both kinds of escape are escaped. */
const quoted = (text: string): string =>
  `"${printableName(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;

function attributes(values: Attributes): string {
  const pairs = Object.entries(values).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${name}=${typeof value === 'number' ? +value.toFixed(2) : quoted(value)}`;
  });
  return `[${pairs.join(', ')}]`;
}

/** Graphviz's `y` grows upwards. */
const position = ({ x, y }: Point): string => `${+x.toFixed(1)},${+(-y).toFixed(1)}`;

function node(id: string, label: string, box: Box, more?: Attributes): string {
  return `${id} ${attributes({ label, pos: position(box), width: box.width / 72, height: box.height / 72, ...more })}`;
}

function edge(arrow: Arrow, curve: Curve, label: Point, faint: boolean): string {
  const { from, to, relation, bold, dashed } = arrow;
  const isFence = relation === 'po' && !/^po\b/.test(arrow.label);
  const colour = isFence ? FENCE_COLOUR : (COLOURS.get(relation) ?? OTHER_COLOUR);
  const tip = curve[3];
  const directed = relation !== 'race';
  const neck = exit(curve, 1, 0, (point) => distance(point, tip) < ARROWHEAD + (bold ? 2 : 0));
  const points = (directed ? part(curve, 0, neck) : curve).map(position).join(' ');
  return `e${from} -> e${to} ${attributes({
    label: arrow.label,
    pos: directed ? `e,${position(tip)} ${points}` : points,
    lp: position(label),
    color: faint ? `${colour}80` : colour,
    fontcolor: faint ? FAINT : colour,
    penwidth: bold ? 2 : 1,
    style: dashed || !directed ? 'dashed' : undefined,
    dir: directed ? undefined : 'none',
  })}`;
}
