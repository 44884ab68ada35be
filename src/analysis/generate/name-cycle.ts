import type { TestWriter } from '../../dialects/test-writer.js';
import {
  annotationsOf,
  before,
  cycleText,
  dependencyName,
  rotated,
  startOfLoneThread,
  type Cycle,
  type Edge,
} from './cycle.js';

/** The conventional order of threads, by their first and last accesses. */
const THREAD_ORDER = ['W', 'WW', 'RR', 'RW', 'WR', 'R'];

/** The names that the literature and diy7 give to families of tests. Any other is named by its threads. */
const FAMILIES: Readonly<Record<string, string>> = {
  'WW+RR': 'MP',
  'WR+WR': 'SB',
  'RW+RW': 'LB',
  'WW+WR': 'R',
  'WW+RW': 'S',
  'WW+WW': '2+2W',
  'W+RW+RR': 'WRC',
  'W+RR+WR': 'RWC',
  'W+RW+RW': 'WWC',
  'W+RW+WR': 'WRW+WR',
  'W+RR+WW': 'WRR+2W',
  'W+RW+WW': 'WRW+2W',
  'WW+RR+WR': 'W+RWC',
  'WW+RW+RR': 'ISA2',
  'WW+RW+WR': 'Z6.0',
  'WW+WW+RW': 'Z6.1',
  'WW+RW+RW': 'Z6.2',
  'WW+WW+RR': 'Z6.3',
  'WW+WR+WR': 'Z6.4',
  'WW+WW+WR': 'Z6.5',
  'WR+WR+WR': '3.SB',
  'RW+RW+RW': '3.LB',
  'WW+WW+WW': '3.2W',
  'W+RR+W+RR': 'IRIW',
  'W+RR+W+RW': 'IRRWIW',
  'W+RW+W+RW': 'IRWIW',
  'WR+WR+WR+WR': '4.SB',
  'RW+RW+RW+RW': '4.LB',
  'WW+WW+WW+WW': '4.2W',
};

const ONE_LOCATION_FAMILIES: Readonly<Record<string, string>> = {
  WW: 'CoWW',
  RW: 'CoRW1',
  WR: 'CoWR0',
  'W+RW': 'CoRW2',
  'W+WR': 'CoWR',
  'W+RR': 'CoRR',
};

/** For each thread, the nodes of the cycle that are its reads and writes. */
function threadsOf(cycle: Cycle): number[][] {
  const threads: number[][] = [];
  for (const node of cycle.keys()) {
    if (node === 0 || before(cycle, node).external) threads.push([]);
    threads.at(-1)!.push(node);
  }
  return threads;
}

const endsOf = (cycle: Cycle, nodes: readonly number[]): string =>
  cycle[nodes[0]].from + (nodes.length > 1 ? cycle[nodes.at(-1)!].from : '');

/** The rotation that starts with the conventional first thread. All rotations of a cycle give the same one. */
export function normalized(cycle: Cycle, writer: TestWriter): Cycle {
  const starts = [...cycle.keys()].filter((node) => before(cycle, node).external);
  if (starts.length === 0) return rotated(cycle, startOfLoneThread(cycle));
  const weight = ({ fence, dependency }: Edge): number => (dependency ? 1 : fence === undefined ? 2 : 0);
  const keyOf = (turned: Cycle): string => {
    const threads = threadsOf(turned);
    const order = threads.map((nodes) => THREAD_ORDER.indexOf(endsOf(turned, nodes)));
    const lengths = threads.map((nodes) => String.fromCharCode(48 + nodes.length));
    return [...order, ...lengths, ...turned.map(weight), cycleText(turned, writer)].join('');
  };
  const turns = starts
    .map((start) => rotated(cycle, start))
    .map((turned) => ({ turned, key: keyOf(turned) }));
  return turns.reduce((best, turn) => (turn.key < best.key ? turn : best)).turned;
}

/** The conventional name of a normalized cycle: its family, and what orders each thread, as in `MP+lwsync+addr`. */
export function nameOf(cycle: Cycle, writer: TestWriter): string {
  const threads = threadsOf(cycle);
  const key = threads.map((nodes) => endsOf(cycle, nodes)).join('+');
  const isOneLocation = cycle.every(({ sameLocation }) => sameLocation);
  const family = (isOneLocation ? ONE_LOCATION_FAMILIES[key] : undefined) ?? FAMILIES[key] ?? key;

  const parts = threads
    .filter((nodes) => nodes.length > 1)
    .map((nodes) =>
      nodes
        .slice(0, -1)
        .map((node, i, inner) => {
          // Only between two edges in program order can the middle access be of either kind.
          const next = cycle[node + 1];
          const isOpen =
            i + 1 < inner.length && cycle[node].kind === 'Po' && next.kind === 'Po' && !next.dependency;
          return (
            wordFor(cycle[node], writer) +
            (isOpen ? next.from : '') +
            annotationsOf(cycle, node).toLowerCase()
          );
        })
        .join('-'),
    );
  const lone = threads.filter((nodes) => nodes.length === 1).map(([node]) => cycle[node].form.annotation);
  const marks = lone.every((annotation) => annotation === 'P') ? [] : [lone.join('')];
  const isUniform = parts.every((part) => part === parts[0]);
  const isBare = isUniform && (parts[0] === 'po' || (parts[0] === 'pos' && parts.length === 1));
  const shown = isBare ? [] : isUniform && parts.length > 1 ? [`${parts[0]}s`] : parts;
  return [family, ...shown, ...marks].join('+');
}

function wordFor({ kind, form, fence, dependency, sameLocation }: Edge, writer: TestWriter): string {
  if (kind === 'Rmw') return form.edge!.name.toLowerCase();
  if (kind !== 'Po') return `${kind.toLowerCase()}i`;
  const word = dependency ? dependencyName(dependency, fence, writer) : (fence ?? 'po');
  return word.toLowerCase() + (sameLocation ? 's' : '');
}
