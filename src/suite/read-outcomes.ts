import { InputError } from '../source/input-error.js';
import { bindingsOf, checkFacts, outcomeOf, stateKey, type Outcome } from './outcome.js';
import { errorInLine, parseRecord } from './parse-record.js';
import { readLines, type Line } from './read-lines.js';

const KINDS = new Map([
  ['allow', 'allowed'],
  ['allowed', 'allowed'],
  ['forbid', 'never'],
  ['forbidden', 'never'],
  ['require', 'always'],
  ['required', 'always'],
  ['never', 'never'],
  ['sometimes', 'sometimes'],
  ['always', 'always'],
  ['unknown', 'maybe'],
  ['undefined', 'maybe'],
  ['???', 'maybe'],
  ['---', 'maybe'],
]);

const STATES_HEADING = /^(States \d+|Histogram \(\d+ states?\))/;

/** Reads JSON results, a log of herd7 or litmus7, or a kinds file, and tells them apart by their text. */
export function readOutcomes(path: string): Outcome[] {
  const outcomes: Outcome[] = [];
  let kind: 'json' | 'log' | undefined;
  let lines: Line[] = [];
  for (const line of readLines(path)) {
    if (kind === undefined && line.text.trim() === '') continue;
    if (kind === undefined && lines.length === 0 && line.text.trimStart()[0] === '{') kind = 'json';
    if (kind === undefined && STATES_HEADING.test(line.text)) kind = 'log';
    if (kind === 'json') {
      outcomes.push(...readResult(path, line));
      continue;
    }
    if (line.text.startsWith('Test ') && kind === 'log') outcomes.push(...readLogEntry(lines.splice(0)));
    lines.push(line);
  }
  if (kind === 'log') outcomes.push(...readLogEntry(lines));
  else lines = lines.filter(({ text }) => !/^\s*(#|$)/.test(text));
  if (kind === undefined) for (const line of lines) outcomes.push(readKind(path, line));
  if (outcomes.length === 0) throw new InputError('invalid', `${path}: this file holds no results`);
  return outcomes;
}

function readResult(path: string, line: Line): Outcome[] {
  const record = parseRecord(path, line);
  try {
    return record ? [outcomeOf(record)] : [];
  } catch {
    throw errorInLine(path, line, 'a field of this result has the wrong type');
  }
}

function readKind(path: string, line: Line): Outcome {
  const [test, word = ''] = line.text.trim().split(/\s+/);
  const verdict = KINDS.get(word.replace(/#.*/, '').toLowerCase());
  if (verdict !== undefined) return { command: 'check', test, verdict, facts: new Map() };
  const expected = 'JSON results, a log of herd7 or litmus7, or a kinds file with lines like "SB Allow"';
  throw errorInLine(path, line, `expected ${expected}`);
}

/** The lines from one `Test` to the next. An entry that was cut short gives nothing. */
function readLogEntry(lines: readonly Line[]): Outcome[] {
  const texts = lines.map(({ text }) => text.trim());
  const heading = texts.findIndex((text) => STATES_HEADING.test(text));
  const title = texts.slice(0, heading).findLast((text) => text.startsWith('Test '));
  if (heading < 0 || title === undefined) return [];
  const end = heading + 1 + Number(/\d+/.exec(texts[heading])![0]);
  if (!/^(Loop )?(Ok|No|Undef)/.test(texts[end] ?? '')) return [];
  const stateLines = texts.slice(heading + 1, end);
  const rest = texts.slice(end).join('\n');
  const [, word = 'maybe', positive, negative] = /^Observation \S+ (\w+) (\d+) (\d+)/m.exec(rest) ?? [];
  const named = {
    command: 'check',
    test: title.split(/\s+/)[1],
    verdict: word.toLowerCase(),
    facts: new Map(),
  };
  if (texts[heading].startsWith('Histogram')) {
    const observed = new Map<string, number>();
    for (const text of stateLines) {
      const [, count = '0', state = text] = /^(\d+)\s*[:*]>(.*)/.exec(text) ?? [];
      observed.set(stateKey(bindingsOf(state)), Number(count));
    }
    return [{ ...named, states: [...observed.keys()], observed }];
  }
  // herd7 has cut a loop, so only a witness means anything.
  if (texts[end].startsWith('Loop'))
    return [{ ...named, verdict: Number(positive) > 0 ? 'allowed' : 'unknown' }];
  const flags = Array.from(rest.matchAll(/^Flag (?!\*undef\*)(\S+)/gm), (match) => match[1]);
  const executions = positive === undefined ? stateLines.length : Number(positive) + Number(negative);
  const states = stateLines.map((text) => stateKey(bindingsOf(text)));
  return [{ ...named, states, facts: checkFacts(flags, texts[end] === 'Undef', executions) }];
}
