import { InputError } from '../source/input-error.js';
import { bindingsOf, checkFacts, outcomeOf, stateKey, type Outcome } from './outcome.js';
import { damagedLine, errorInLine, parseRecord } from './parse-record.js';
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
  for (const raw of readLines(path)) {
    const line = kind === 'json' ? raw : { ...raw, text: withoutDecoration(raw.text) };
    if (kind === undefined && line.text.trim() === '') continue;
    if (kind === undefined && lines.length === 0 && line.text.trimStart()[0] === '{') kind = 'json';
    if (kind === undefined && STATES_HEADING.test(line.text)) kind = 'log';
    if (kind === 'json') {
      outcomes.push(...readResult(path, raw));
      continue;
    }
    if (line.text.startsWith('Test ') && kind === 'log') {
      outcomes.push(...readLogEntry(path, lines.splice(0), false));
    }
    lines.push(line);
  }
  if (kind === 'log') outcomes.push(...readLogEntry(path, lines, true));
  else lines = lines.filter(({ text }) => !/^\s*(#|$)/.test(text));
  if (kind === undefined) for (const line of lines) outcomes.push(readKind(path, line));
  if (outcomes.length === 0) throw new InputError('invalid', `${path}: this file holds no results`);
  return outcomes;
}

/** A log that was copied from a terminal or a web page brings colour codes and non-breaking spaces. */
function withoutDecoration(text: string): string {
  // eslint-disable-next-line no-control-regex -- colour codes start with an escape
  const colourless = text.replace(/\x1b\[[\d;]*[mK]/g, '');
  return colourless.replace(/\s+/g, ' ').trim();
}

function readResult(path: string, line: Line): Outcome[] {
  const record = parseRecord(path, line);
  try {
    return record ? [outcomeOf(record)] : [];
  } catch {
    throw damagedLine(path, line);
  }
}

function readKind(path: string, line: Line): Outcome {
  const [test, word = ''] = line.text.trim().split(/\s+/);
  const verdict = KINDS.get(word.replace(/#.*/, '').toLowerCase());
  if (verdict !== undefined) return { command: 'check', test, verdict, facts: new Map() };
  const expected = 'JSON results, a log of herd7 or litmus7, or a kinds file with lines like "SB Allow"';
  throw errorInLine(path, line, `expected ${expected}`);
}

/** The lines from one `Test` to the next. The last entry of a run that was stopped may be cut short. */
function readLogEntry(path: string, lines: readonly Line[], isLast: boolean): Outcome[] {
  const texts = lines.map(({ text }) => text);
  const heading = texts.findIndex((text) => STATES_HEADING.test(text));
  const title = texts.slice(0, heading).findLast((text) => text.startsWith('Test '));
  if (heading < 0) {
    const witnesses = lines.find(({ text }) => text === 'Witnesses');
    if (witnesses) throw errorInLine(path, witnesses, "no 'States' or 'Histogram' line comes before this");
    return [];
  }
  const untitled = title
    ? lines.findLast(({ text }, i) => i > heading && STATES_HEADING.test(text))
    : lines[heading];
  if (untitled) throw errorInLine(path, untitled, "no 'Test' line comes before these states");
  const end = heading + 1 + Number(/\d+/.exec(texts[heading])![0]);
  if (!/^(Loop )?(Ok|No|Undef|Unknown|\?\?)/.test(texts[end] ?? '')) {
    if (isLast && !texts.includes('Witnesses')) return [];
    throw errorInLine(path, lines[heading], "this many states, and then 'Ok' or 'No', do not follow");
  }
  const stateLines = texts.slice(heading + 1, end);
  const rest = texts.slice(end).join('\n');
  const [, word = 'maybe', positive, negative] = /^Observation \S+ (\w+) (\d+) (\d+)/m.exec(rest) ?? [];
  const named = {
    command: 'check',
    test: title!.split(' ')[1],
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
