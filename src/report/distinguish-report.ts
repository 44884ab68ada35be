import type {
  Direction,
  DistinguishResult,
  SearchedPrograms,
} from '../analysis/generate/distinguish-result.js';
import { explainPresentation } from './explain-report.js';
import type { Style } from './style.js';
import { counted, grouped } from './words.js';

const accesses = (count: number): string => `${count} ${count === 1 ? 'access' : 'accesses'}`;

/** One sentence on what was found in a direction. */
export function directionSentence(direction: Direction, { compiled, searched }: DistinguishResult): string {
  const { allowedBy, forbiddenBy, test } = direction;
  const outcome = compiled
    ? `an outcome that ${forbiddenBy} forbids and the program compiled for ${allowedBy} has`
    : `an outcome that ${allowedBy} allows and ${forbiddenBy} forbids`;
  if (!test) return `No test of up to ${accesses(searched.accesses)} was found with ${outcome}.`;
  const fault = compiled ? '\nSo the mapping is too weak for these two models.' : '';
  return `${test.name}, with ${accesses(direction.accesses!)}, has ${outcome}.${fault}`;
}

/** The directions in which a test was found come first. */
export const foundFirst = ({ directions }: DistinguishResult): Direction[] =>
  directions.toSorted((a, b) => Number(!a.test) - Number(!b.test));

/** The programs that were searched, and a warning that others may differ. None if a smallest test is known in each direction. */
export function searchedLines({ searched, directions, incomplete }: DistinguishResult): string[] {
  if (directions.every(({ test }) => test) && searched.suiteOf === undefined && incomplete.length === 0)
    return [];
  const stopped = incomplete.map((cause) => `Not searched in full: ${cause}.`);
  if (searched.accesses === 0) return stopped;
  const { dialect, loads, stores, updates, fences, dependencies } = searched;
  const listed = (label: string, items: readonly string[]): string =>
    `  ${label}: ${items.join(', ') || 'none'}.`;
  return [
    ...stopped,
    `Searched: ${dialect} programs without loops, in which each write to a location has a value of its own.`,
    ...scopeLines(searched).map((line) => `  ${line}`),
    listed('Loads', loads),
    listed('Stores', stores),
    listed('Read-modify-writes, which count as one access', updates),
    listed('Fences, at most one between two accesses', fences),
    listed('Dependencies, at most one into each access', dependencies),
    ...(directions.every(({ test }) => test)
      ? []
      : ['A program outside this search may still tell the models apart.']),
  ];
}

function scopeLines({ accesses: most, inFull, notAtomic, suiteOf, programs }: SearchedPrograms): string[] {
  if (suiteOf !== undefined) {
    return [
      `Only the conformance suite of ${suiteOf} up to ${accesses(most)}, with its weakened neighbours: ${counted(programs, 'test')}.`,
      'A model that makes choices of its own, or looks at values or register events, must run each test by itself.',
    ];
  }
  const larger =
    most === inFull + 1 ? `${most}` : `${inFull + 1} ${most === inFull + 2 ? 'or' : 'to'} ${most}`;
  return [
    `Up to ${accesses(Math.min(most, inFull))}: every outcome of every program.`,
    ...(most > inFull
      ? [
          `With ${larger}: every outcome that is coherent, and whose accesses are all joined by cycles of po, rf, co and fr.`,
        ]
      : []),
    ...(most > notAtomic
      ? [`With more than ${notAtomic}, outcomes in which a read-modify-write is not atomic are left out.`]
      : []),
    `That is ${grouped(programs)} programs of bare reads and writes, each with every combination of the following.`,
  ];
}

/** For people. Its texts must have been made printable. */
export function distinguishText(result: DistinguishResult, style: Style): string {
  const found = result.directions.filter(({ test }) => test);
  const summary = foundFirst(result).map((direction) => directionSentence(direction, result));
  const details = found.flatMap(({ test }) => [
    `${style.dim(`---- ${test!.name} ----`)}\n\n${test!.text}`,
    explainPresentation.text([test!.allowed, test!.forbidden], style),
  ]);
  const searched = searchedLines(result);
  const scope = searched.length > 0 ? [`${searched.join('\n')}\n`] : [];
  return [`${summary.join('\n')}\n`, ...details, ...scope].join('\n');
}
