// The `Hash=` of herd7's logs, by which its tools tell that two logs speak of the same test. It is the MD5
// of three MD5s: of the initial state, the threads and the observed places, each as herd7 prints them.
// A wrong hash is worse than none, so only text whose printing is known gets one.
import { InputError } from '../../source/input-error.js';
import { Source } from '../../source/source.js';
import { plainText, skipBlanks } from '../litmus/comments.js';
import { readHead, type Head } from '../litmus/head.js';
import type { Place } from '../litmus/place.js';
import type { Proposition } from '../litmus/proposition.js';
import { readTail, TAIL_KEYWORD } from '../litmus/tail.js';
import { architectureNamed } from '../registry.js';
import { md5 } from './md5.js';
import { Speller, type Spelt } from './spelling.js';

/** The cells of each thread, and where the text after the threads begins. */
interface Threads {
  readonly columns: readonly (readonly string[])[];
  readonly end: number;
}

/** The hash that herd7 prints for a test that has been read without fault, or nothing if that is not known. */
export function herdHash(text: string, dialect: string): string | undefined {
  if (dialect === 'portable') return undefined;
  try {
    return hashOf(new Source('', text), text, dialect);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function hashOf(source: Source, raw: string, dialect: string): string | undefined {
  const head = readHead(source);
  const preamble = source.text.slice(0, head.entries.at(0)?.span.start ?? head.end);
  // A test may state its own hash. The other keys here go into the hash, and are about memory types.
  const keys = preamble.match(/\b(?:hash|memorytype|mt|cachetype)[ \t]*=/gi) ?? [];
  if (keys.length > 1) return undefined;
  if (keys.length === 1) {
    const stated = /^Hash[ \t]*=[ \t]*([\da-f]{32})$/m.exec(preamble);
    const before = preamble.slice(0, stated?.index).replace(/\(\*[^]*?\*\)|"[^"]*"/g, '');
    return /\(\*|\*\)|["{]/.test(before) ? undefined : stated?.[1];
  }
  const isC = dialect === 'C' || dialect === 'kernel';
  const threads = isC ? functionsOf(source, head.end, raw) : instructionsOf(source, head.end, dialect);
  const state = threads && initialState(source, head);
  if (threads === undefined || state === undefined) return undefined;
  const parts = [state, table(threads.columns), observed(source, threads.end)];
  if (parts.some((part) => /[^\n\t -~]/.test(part))) return undefined;
  const digest = md5(parts.map(md5).join(''));
  return digest.replace(/[^]/g, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0'));
}

const nameOf = (place: Place): string =>
  `${place.kind === 'register' && place.thread !== undefined ? `${place.thread}:` : ''}${place.name.replace('%', '')}`;

/** Sorts as herd7 does: threads' registers, then symbolic registers, then variables. */
function sortKey(place: Place): string {
  const rank = place.kind === 'memory' ? 'v' : (place.thread?.toString().padStart(9, '0') ?? 's');
  return `${rank} ${place.name.replace('%', '')} `;
}

const joinSorted = (byKey: ReadonlyMap<string, string>): string =>
  [...byKey.keys()]
    .sort()
    .map((key) => byKey.get(key))
    .join('; ');

const PLACE = /(?:(?:P?\d+\s*:\s*)?%?[A-Za-z_]\w*|\[\s*[A-Za-z_]\w*\s*\])/.source;
const SCALAR = /-?\d+|0[xX][\da-fA-F]+|[A-Za-z_]\w*/.source;
const ENTRY = new RegExp(
  `^(?:(?<type>(?:_Atomic\\s+)?[A-Za-z_]\\w*)\\b\\s*)??(?<star>\\*\\s*)?${PLACE}\\s*(?:\\[\\s*(?<size>[1-9]\\d*)\\s*\\]\\s*(?:=\\s*\\{[^}]*\\})?` +
    `|=\\s*(?:(?<amper>&\\s*)?(?<value>${SCALAR})|ATOMIC_INIT\\s*\\(\\s*(?<wrapped>${SCALAR})\\s*\\)))?$`,
);

function initialState(source: Source, { entries }: Head): string | undefined {
  const printed = new Map<string, string>();
  for (const { place, span } of entries) {
    const found: Partial<Record<string, string>> | undefined = ENTRY.exec(source.slice(span))?.groups;
    if (found === undefined || printed.has(sortKey(place))) return undefined;
    const { star, size, amper, wrapped, value = wrapped ?? '0' } = found;
    const type = found.type === undefined ? '' : `${found.type.replace(/\s+/, ' ')} `;
    // `NOP` is an instruction to herd7, and a lone `_Atomic` no type.
    if (/^(?:NOP|nop)$/.test(value) || type === '_Atomic ' || (size && !type)) return undefined;
    const rest = size === undefined ? `=${value}` : `[${size}]`;
    printed.set(sortKey(place), `${type}${(star ?? amper) ? '*' : ''}${nameOf(place)}${rest}`);
  }
  return joinSorted(printed);
}

/** The places of `locations` and of the condition. Those of a `filter` do not count. */
function observed(source: Source, start: number): string {
  const { locations, condition } = readTail(source, start);
  const printed = new Map<string, string>();
  const add = (place: Place): void => {
    const index = place.kind === 'memory' ? place.index : undefined;
    if (index === undefined) printed.set(sortKey(place), nameOf(place));
    else printed.set(`w ${sortKey(place)}${`${index}`.padStart(9, '0')}`, `${place.name}[${index}]`);
  };
  const visit = (proposition: Proposition): void => {
    if (proposition.kind !== 'comparison') return proposition.operands.forEach(visit);
    const { place, value } = proposition;
    add(place);
    if (value.kind === 'register') add(value);
    else if (value.kind === 'contents') add({ kind: 'memory', name: value.name });
  };
  for (const { place } of locations) add(place);
  if (condition) visit(condition.proposition);
  return joinSorted(printed);
}

function table(columns: Threads['columns']): string {
  const widths = columns.map((cells) => cells.reduce((most, { length }) => Math.max(most, length), 0));
  let text = '';
  for (let row = 0; columns.some(({ length }) => row < length); row++)
    text += `${columns.map((cells, i) => ` ${(cells[row] ?? '').padEnd(widths[i])} `).join('|')};\n`;
  return text;
}

const spellers = new Map<string, Speller | undefined>();
const LABEL = /^([A-Za-z_]\w*)\s*:\s*/;

function instructionsOf(source: Source, start: number, dialect: string): Threads | undefined {
  if (!spellers.has(dialect)) {
    const spelling = architectureNamed(dialect)?.herdSpelling?.();
    spellers.set(dialect, spelling && new Speller(spelling));
  }
  const speller = spellers.get(dialect);
  const text = plainText(source, start);
  const length = TAIL_KEYWORD.exec(text)?.index ?? text.length;
  const [header, ...rows] = text.slice(0, length).trim().replace(/^;/, '').split(';');
  const names = header.split('|');
  if (!speller || rows.pop() !== '' || names.some((name, i) => name.trim() !== `P${i}`)) return undefined;
  const columns = names.map((): (Spelt | string)[] => []);
  const labels = new Set<string>();
  for (const row of rows) {
    const cells = row.split('|');
    if (cells.length !== names.length) return undefined;
    for (let thread = 0; thread < cells.length; thread++) {
      let cell = cells[thread].trim();
      for (let label; (label = LABEL.exec(cell)); cell = cell.slice(label[0].length)) {
        columns[thread].push(label[1]);
        labels.add(label[1]);
      }
      if (cell === '') continue;
      const spelt = speller.spell(cell);
      if (spelt === undefined) return undefined;
      columns[thread].push(spelt);
      if (spelt.label !== undefined) labels.add(spelt.label);
    }
  }
  const renamed = new Map([...labels].sort().map((label, i) => [label, `L${`${i}`.padStart(2, '0')}`]));
  const printed = (cell: Spelt | string): string =>
    typeof cell === 'string' ? `${renamed.get(cell)}:` : cell.text + (renamed.get(cell.label ?? '') ?? '');
  return { columns: columns.map((cells) => cells.map(printed)), end: start + length };
}

const FUNCTION = /(?:void\s*\*?\s*)?P(\d+)\s*\(([^()]*)\)\s*\{/y;
const PARAMETER =
  /^\s*(volatile\s+|_Atomic\s+)?(atomic_int|struct srcu_struct|int|long|char|u?int(?:\d+|ptr)_t|mtx_t|spinlock_t|atomic_t)\s*((?:\*\s*)+)(\w+)\s*$/;

/** herd7 hashes the body of a C thread byte for byte, comments and all, so it must stand so in `raw`. */
function functionsOf(source: Source, start: number, raw: string): Threads | undefined {
  const columns: string[][] = [];
  let at = skipBlanks(source, start);
  for (let found; (FUNCTION.lastIndex = at), (found = FUNCTION.exec(source.text));) {
    const open = FUNCTION.lastIndex;
    at = open;
    for (let depth = 1; depth > 0; at++) {
      if (at === source.text.length) return undefined;
      depth += source.text[at] === '{' ? 1 : source.text[at] === '}' ? -1 : 0;
    }
    const body = source.text.slice(open, at - 1);
    const parameters = found[2].trim() === '' ? [] : found[2].split(',').map(parameterOf);
    const isPlain = Number(found[1]) === columns.length && !parameters.includes(undefined);
    if (!isPlain || (raw !== source.text && raw.slice(open, at - 1) !== body)) return undefined;
    columns.push([`P${columns.length}(${parameters.join(', ')}) {\n${body}\n}\n`]);
    at = skipBlanks(source, at);
  }
  return columns.length > 0 ? { columns, end: at } : undefined;
}

function parameterOf(text: string): string | undefined {
  const found = PARAMETER.exec(text);
  if (found === null) return undefined;
  const [, qualifier = '', base, stars, name] = found;
  const type = base === 'atomic_int' ? '_Atomic int' : `${qualifier.replace(/\s+/, ' ')}${base}`;
  return base === 'atomic_int' && qualifier ? undefined : `${type}${stars.replace(/\s/g, '')} ${name}`;
}
