import { Source } from '../source/source.js';
import { skipBlanks } from './litmus/comments.js';
import { architectureOfHeader } from './registry.js';

/** Whether a text begins with the header of a litmus test, as no C program can. */
export function startsAsTest(text: string): boolean {
  const source = new Source('', text);
  const start = skipBlanks(source, 0);
  const [, word = ''] = /^(\w+)\s+[^\s(]/.exec(source.text.slice(start, start + 200)) ?? [];
  return word === 'test' || word.toUpperCase() === 'C' || architectureOfHeader(word) !== undefined;
}
