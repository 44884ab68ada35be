import { join } from 'node:path';
import { IR_LIMITS } from '../../dialects/llvm/ir-limits.js';
import { InputError, type InputLocation } from '../../source/input-error.js';
import { fileError, readText } from '../read-text.js';
import { findClang } from './find-clang.js';
import { runProgram } from './run-program.js';

/** How a source file becomes a program. */
export interface Compiler {
  readonly clang?: string;
  readonly flags?: readonly string[];
  /** More files of the same program. */
  readonly link?: readonly string[];
}

/** The compiler did not finish in the time that a test has. */
export class CompilerTimeout extends Error {}

export function languageOf(file: string): 'c' | 'c++' | 'ir' | undefined {
  if (/\.(?:cc|cpp|cxx|c\+\+|C|ii)$/.test(file)) return 'c++';
  return /\.[ci]$/.test(file) ? 'c' : file.endsWith('.ll') ? 'ir' : undefined;
}

/** The user's flags come after these, and may undo them. */
const DEFAULTS = [
  '-pthread',
  // The C library's macros and inline copies would hide calls that are modelled.
  ...['-U__OPTIMIZE__', '-D__NO_INLINE__', '-D__NO_CTYPE', '-U_FORTIFY_SOURCE'],
  // With this, libstdc++ checks indices, and takes std::string from its headers.
  '-D_GLIBCXX_ASSERTIONS',
  // Programs written for other checkers often rely on what clang 15 only warned of.
  ...[
    'implicit-function-declaration',
    'implicit-int',
    'int-conversion',
    'incompatible-function-pointer-types',
  ].map((name) => `-Wno-${name}`),
];

const REQUIRED = [
  // -O1 marks where each local variable begins and ends. No pass runs, so every access stays as written.
  ...['-O1', '-Xclang', '-disable-llvm-passes', '-fno-strict-aliasing', '-fno-sanitize=all', '-fno-lto'],
  // Reports quote the sources from the IR, so a changed header changes the IR too.
  ...['-g', '-gdwarf-5', '-gembed-source', '-fdebug-compilation-dir=.'],
  ...['-w', '-Qunused-arguments', '-fno-color-diagnostics', '-ferror-limit=5', '-S', '-emit-llvm', '-o', '-'],
];

/** The LLVM IR of a file and of those linked with it, one module after another. Throws `InputError`. */
export function compile(file: string, compiler: Compiler, deadline?: number): string {
  let ir = '';
  for (const each of new Set([file, ...(compiler.link ?? [])])) {
    const module = moduleOf(each, compiler, deadline, each === file ? undefined : each);
    // Modules are told apart by this line, which IR that is written by hand may lack.
    ir += ir === '' || /^source_filename/m.test(module) ? module : `\nsource_filename = "linked"\n${module}`;
    if (ir.length > IR_LIMITS.size) throw tooLarge();
  }
  return ir;
}

const tooLarge = (): InputError =>
  new InputError('limit', `a program has at most ${IR_LIMITS.size} characters of LLVM IR`);

function moduleOf(
  file: string,
  { clang, flags = [] }: Compiler,
  deadline: number | undefined,
  named: string | undefined,
): string {
  const language = languageOf(file);
  try {
    if (language === undefined) throw new InputError('invalid', '--link takes a C, C++ or .ll file');
    const text = readText(file, IR_LIMITS.size);
    if (language === 'ir') return text;
  } catch (error) {
    throw fileError(error, named);
  }
  // One --cflags serves all the files of a program, which may be in both languages.
  const own = flags.filter(
    (flag) => !flag.startsWith('-std=') || flag.includes('++') === (language === 'c++'),
  );
  // Without this, clang for x86-64 leaves an atomic access of 16 bytes to a library.
  const wide = process.arch === 'x64' && !flags.some((flag) => /^--?target/.test(flag)) ? ['-mcx16'] : [];
  const standard = language === 'c++' ? ['-std=gnu++17'] : [];
  // `__dirname` is the bundle's folder.
  const headers = ['-idirafter', join(__dirname, '..', '..', 'include')];
  const words = [
    ...DEFAULTS,
    ...standard,
    ...wide,
    ...own,
    ...headers,
    ...REQUIRED,
    '-x',
    language,
    /^[-@]/.test(file) ? `./${file}` : file,
  ];
  let run = runClang(findClang(clang), words, deadline);
  if (run.failed && /undeclared identifier '__VERIFIER_/.test(run.messages))
    run = runClang(findClang(clang), ['-include', 'genmc.h', ...words], deadline);
  if (run.failed) throw compileError(run.messages);
  return run.ir;
}

function runClang(
  clang: string,
  words: readonly string[],
  deadline: number | undefined,
): { ir: string; messages: string; failed: boolean } {
  const { stdout, stderr, status, signal, error } = runProgram(clang, words, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: IR_LIMITS.size,
    timeout: deadline === undefined ? undefined : Math.max(1, Math.ceil(deadline - Date.now())),
    killSignal: 'SIGKILL',
  });
  const { code } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === 'ETIMEDOUT') throw new CompilerTimeout('timed out while clang was compiling');
  if (code === 'ENOBUFS') throw tooLarge();
  if (error) throw fileError(error, clang);
  return {
    ir: stdout,
    messages: stderr || `error: clang ended with ${signal ?? status}`,
    failed: status !== 0,
  };
}

const MOST_LINES = 40;

/** Clang's first error takes the place of one of ours, and its other messages follow. */
function compileError(messages: string): InputError {
  const lines = messages.trimEnd().split('\n');
  const at = lines.findIndex((line) => /(?:^|: )(?:fatal )?error: /.test(line));
  const [, file, line, column, message] =
    /^(.*?):(\d+):(\d+): (?:fatal )?error: (.*)/.exec(lines[at] ?? '') ?? [];
  if (message === undefined) return new InputError('invalid', lines.slice(0, MOST_LINES).join('\n'));
  const location: InputLocation = {
    file,
    line: Number(line),
    column: Number(column),
    sourceLine: lineOf(file, Number(line)),
  };
  const hasExcerpt = /^[\s|~]*\^/.test(lines[at + 2] ?? '');
  const rest = [...lines.slice(0, at), ...lines.slice(at + (hasExcerpt ? 3 : 1))].filter(
    (each) => !/^\d+ errors? generated/.test(each),
  );
  const shown = rest.some((each) => /: (?:error|note): |included from/.test(each))
    ? rest.slice(0, MOST_LINES)
    : [];
  return new InputError('syntax', [message, ...shown].join('\n'), location);
}

function lineOf(file: string, line: number): string {
  try {
    return readText(file).split(/\r\n?|\n/)[line - 1] ?? '';
  } catch {
    return '';
  }
}
