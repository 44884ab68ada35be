import type { Program } from '../program/program.js';
import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { aarch64 } from './aarch64/aarch64.js';
import { arm } from './arm/arm.js';
import { assemblyParser } from './assembly/assembly-parser.js';
import { parseC } from './c/parse-c.js';
import { skipBlanks } from './litmus/comments.js';
import { describeToken } from './litmus/piece.js';
import { parsePortable } from './portable/parse-portable.js';
import { ppc } from './ppc/ppc.js';
import { riscv } from './riscv/riscv.js';
import { x86_64 } from './x86-64/x86-64.js';
import { x86 } from './x86/x86.js';

export interface ParseOptions {
  /** A `.def` file, which gives the kernel's primitives their meaning. */
  readonly macros?: Source;
  /** herd7's `-variant` names. */
  readonly variants?: readonly string[];
}

type Parser = (source: Source, options: ParseOptions) => Program;

/** Each dialect, by the first word of its tests. */
const DIALECTS = new Map<string, Parser>([
  ['test', parsePortable],
  ['C', parseC],
  ['X86', assemblyParser(x86)],
  ['X86_64', assemblyParser(x86_64)],
  ['PPC', assemblyParser(ppc)],
  ['ARM', assemblyParser(arm)],
  ['AARCH64', assemblyParser(aarch64)],
  ['RISCV', assemblyParser(riscv)],
]);

/** Architectures that herd7 and its relatives read, and Fencepost does not. */
const OTHER_ARCHITECTURES = /^(?:MIPS|BPF|LISA|Bell|ASL|Java|CPP|PTX|GPU_PTX|OpenCL|Vulkan|SPARC)$/i;

/** Reads a test in any dialect. Throws `InputError`. */
export function parseTest(source: Source, options: ParseOptions = {}): Program {
  const { text } = source;
  if (text.length > LIMITS.fileSize) {
    throw errorAt(source, 0, 'limit', `a test has at most ${LIMITS.fileSize} characters`);
  }
  if (text.includes('\0')) throw errorAt(source, 0, 'syntax', 'this is a binary file, not a test');
  const start = skipBlanks(source, 0);
  if (start === text.length) {
    throw errorAt(source, 0, 'syntax', text.trim() ? 'the file holds only comments' : 'the file is empty');
  }
  const word = /^\w*/.exec(text.slice(start, start + 40))?.[0] || text[start];
  const parse = DIALECTS.get(word) ?? DIALECTS.get(word.toUpperCase());
  if (parse) return parse(source, options);
  const known = [...DIALECTS.keys()].map((name) => (name === 'AARCH64' ? 'AArch64' : name));
  if (OTHER_ARCHITECTURES.test(word)) {
    const message = `the ${word} architecture is not supported: a test begins with one of ${known.join(', ')}`;
    throw errorAt(source, start, 'unsupported', message);
  }
  const message = `a test begins with one of ${known.join(', ')}, but this one with ${describeToken(word)}`;
  throw errorAt(source, start, 'syntax', message + didYouMean(word, known));
}
