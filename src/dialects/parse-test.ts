import type { Program } from '../program/program.js';
import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { parseAssembly } from './assembly/assembly-parser.js';
import { parseC } from './c/parse-c.js';
import { skipBlanks } from './litmus/comments.js';
import { describeToken } from './litmus/piece.js';
import { parsePortable } from './portable/parse-portable.js';
import { architectureOfHeader, ARCHITECTURES } from './registry.js';

export interface ParseOptions {
  /** A `.def` file, which gives the kernel's primitives their meaning. */
  readonly macros?: Source;
  /** herd7's `-variant` names. */
  readonly variants?: readonly string[];
}

/** Architectures that herd7 and its relatives read, and Fencepost does not. */
const OTHER_ARCHITECTURES = /^(?:ASL|Java|CPP|PTX|GPU_PTX|OpenCL|Vulkan|SPARC)$/i;

/** The word that says which dialect a test is in, and where it stands. Throws `InputError` if there is none. */
export function firstWord(source: Source): { word: string; start: number } {
  const { text } = source;
  if (text.length > LIMITS.fileSize) {
    throw errorAt(source, 0, 'limit', `a test has at most ${LIMITS.fileSize} characters`);
  }
  if (text.includes('\0')) throw errorAt(source, 0, 'syntax', 'this is a binary file, not a test');
  const start = skipBlanks(source, 0);
  if (start === text.length) {
    throw errorAt(source, 0, 'syntax', text.trim() ? 'the file holds only comments' : 'the file is empty');
  }
  return { word: /^\w*/.exec(text.slice(start, start + 40))?.[0] || text[start], start };
}

/** Reads a test in any dialect. Throws `InputError`. */
export function parseTest(source: Source, options: ParseOptions = {}): Program {
  const { word, start } = firstWord(source);
  if (word === 'test') return parsePortable(source);
  if (word.toUpperCase() === 'C') return parseC(source, options);
  const architecture = architectureOfHeader(word);
  if (architecture) return parseAssembly(architecture, source, options);
  const known = ['test', 'C', ...ARCHITECTURES.map(({ name }) => name)];
  if (OTHER_ARCHITECTURES.test(word)) {
    const message = `the ${word} architecture is not supported: a test begins with one of ${known.join(', ')}`;
    throw errorAt(source, start, 'unsupported', message);
  }
  const message = `a test begins with one of ${known.join(', ')}, but this one with ${describeToken(word)}`;
  throw errorAt(source, start, 'syntax', message + didYouMean(word, known));
}
