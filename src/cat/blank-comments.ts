import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source } from '../source/source.js';

const PASTED = new Map([
  ['∪', '|'],
  ['∨', '|'],
  ['∩', '&'],
  ['∧', '&'],
  ['¬', '~'],
  ['×', '*'],
  ['∖', '\\'],
  ['−', '-'],
  ['∅', '0'],
  ['“', '"'],
  ['”', '"'],
  ['‘', "'"],
  ['’', "'"],
]);

/**
 * A cat text with its comments turned to blanks, and signs pasted from a paper turned to cat's,
 * so that offsets hold. Refuses brackets nested too deeply for a recursive parser.
 */
export function blankComments(source: Source): string {
  const text = source.text.replace(/[^\0-\x7f]/g, (sign) => PASTED.get(sign) ?? sign);
  const marks = /\(\*|"[^"]*"|(?:\/\/|#).*|[([{)\]}]/g;
  let result = '';
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === '(*') marks.lastIndex = commentEnd(source, mark.index);
    if (/^(\(\*|\/\/|#)/.test(mark[0])) {
      result += text.slice(result.length, mark.index) + ' '.repeat(marks.lastIndex - mark.index);
    } else if (')]}'.includes(mark[0])) depth--;
    else if ('([{'.includes(mark[0]) && ++depth > LIMITS.nesting) {
      throw errorAt(source, mark.index, 'limit', `brackets are nested more than ${LIMITS.nesting} deep`);
    }
  }
  return result + text.slice(result.length);
}

function commentEnd(source: Source, start: number): number {
  const marks = /\(\*|\*\)/g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(source.text);
    if (!mark) throw errorAt(source, start, 'syntax', 'this comment is never closed');
    depth += mark[0] === '(*' ? 1 : -1;
  }
  return marks.lastIndex;
}
