import { errorAt } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';

/** Where the comment that opens at `start` ends: `(* *)`, which nests, or one of C's two kinds. */
export function commentEnd(source: Source, start: number): number {
  const { text } = source;
  if (text.startsWith('//', start)) return lineEnd(text, start);
  if (text[start] === '(') {
    const bracket = /\(\*|\*\)/g;
    bracket.lastIndex = start;
    for (let depth = 0, found; (found = bracket.exec(text));) {
      depth += found[0] === '(*' ? 1 : -1;
      if (depth === 0) return bracket.lastIndex;
    }
  } else {
    const end = text.indexOf('*/', start + 2);
    if (end >= 0) return end + 2;
  }
  throw errorAt(source, start, 'syntax', 'this comment is never closed');
}

export function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** The offset of the first thing at or after `from` that is neither a blank nor a comment. */
export function skipBlanks(source: Source, from: number): number {
  const blanks = /\s*(\(\*|\/[/*])?/y;
  for (let at = from; ; at = commentEnd(source, blanks.lastIndex - 2)) {
    blanks.lastIndex = at;
    if (!blanks.exec(source.text)?.[1]) return blanks.lastIndex;
  }
}

const SPECIAL = /\(\*|\/[/*]|<<(?!=)|[\u2010-\u2015\u2212\u2018\u2019\u201c\u201d]/g;

/**
 * The text from `start` to `end` with its comments blanked and its typeset dashes and quotes made
 * plain, each character in its place. It stops at `<<`, where notes for herd7's pictures begin.
 */
export function plainText(source: Source, start: number, end = source.text.length): string {
  const { text } = source;
  let plain = '';
  for (let at = start; ;) {
    SPECIAL.lastIndex = at;
    const found = SPECIAL.exec(text);
    if (!found || found.index >= end) return plain + text.slice(at, end);
    plain += text.slice(at, found.index);
    if (found[0] === '<<' && text.includes('>>', found.index)) return plain;
    if (found[0] === '<<') throw errorAt(source, found.index, 'syntax', "unexpected '<<'");
    const isComment = found[0].length === 2;
    at = isComment ? commentEnd(source, found.index) : found.index + 1;
    plain += isComment ? ' '.repeat(at - found.index) : /[\u2018-\u201d]/.test(found[0]) ? '"' : '-';
  }
}

/** Calls `visit` with each trimmed, non-empty part between separators, and its offset. */
export function forEachPart(
  text: string,
  start: number,
  separator: string,
  visit: (part: string, start: number) => void,
): void {
  let at = start;
  for (const raw of text.split(separator)) {
    const part = raw.trim();
    if (part) visit(part, at + raw.indexOf(part[0]));
    at += raw.length + separator.length;
  }
}
