import type { Compiler } from '../suite/clang/compile.js';
import { usageError, type Values } from './options.js';

/** The options of the commands that take C and C++ programs. */
export const PROGRAM_OPTIONS = {
  cflags: {
    type: 'strings',
    value: 'FLAGS',
    describe: 'Flags for clang, such as "-DN=3 -Iinclude"',
    takesDashes: true,
  },
  link: {
    type: 'strings',
    value: 'FILE',
    describe: 'Another C, C++ or .ll file of the same program; may be repeated',
  },
  clang: { type: 'string', value: 'PATH', describe: 'The clang to run; by default, one on the PATH' },
} as const;

export type ProgramValues = Values<typeof PROGRAM_OPTIONS>;

/** The other commands ask about a final state, which a program does not describe. */
export const takesPrograms = (command: string): boolean => ['verify', 'races', 'fences'].includes(command);

export function compilerOf({ cflags = [], link, clang }: ProgramValues): Compiler {
  return { clang, flags: cflags.flatMap(splitFlags), link };
}

/** Blanks separate flags, and quotes and backslashes keep them together. Nothing is expanded. */
export function splitFlags(text: string): string[] {
  const word = /(?:[^\s"'\\]|\\.?|"(?:[^"\\]|\\.)*"|'[^']*')+/gs;
  if (/\S/.test(text.replace(word, ''))) throw usageError(`--cflags has a quote that is not closed: ${text}`);
  // A backslash before a letter stays, as in a path on Windows.
  const unescaped = (part: string): string => part.replace(/\\([\s"'\\])/g, '$1');
  return (text.match(word) ?? []).map((flag) =>
    flag.replace(
      /\\.|"((?:[^"\\]|\\.)*)"|'([^']*)'/gs,
      (part, double?: string, single?: string) => single ?? unescaped(double ?? part),
    ),
  );
}
