import { LIMITS } from '../../source/limits.js';
import type { Source, Span } from '../../source/source.js';
import { skipBlanks } from '../litmus/comments.js';
import { StatementReader, withoutComments } from './statement-reader.js';
import type { Declarator, Statement } from './syntax.js';

/** A thread, as `P0(int *x) { ... }`. */
export interface ThreadFunction {
  readonly parameters: readonly Declarator[];
  /** Of the parameters. */
  readonly span: Span;
  readonly body: Statement;
}

const HEADER = /(?:void\b\s*\*?\s*)?P(\d+)\s*\(/y;
const NO_PARAMETERS = /(?:void\s*)?\)/y;
const OTHER_FUNCTION = /(?!(?:not|exists|forall|filter|final)\b)\w[\w *]*\([\w\s,*]*\)\s*\{/y;

/** Reads the threads that begin at `start`. The test's condition begins at `end`. */
export function readFunctions(source: Source, start: number): { functions: ThreadFunction[]; end: number } {
  const reader = new StatementReader(source, withoutComments(source.text, start), start);
  const functions: ThreadFunction[] = [];
  for (;;) {
    const end = (reader.offset = skipBlanks(source, reader.offset));
    const header = reader.take(HEADER);
    if (!header) {
      refuseOthers(reader, end);
      if (functions.length === 0) reader.fail('expected a thread, such as P0(int *x) { ... }');
      return { functions, end };
    }
    if (Number(header[1]) !== functions.length) {
      reader.fail(`expected P${functions.length}: threads are numbered in order, from 0`, 'syntax', end);
    }
    if (functions.length >= LIMITS.threads)
      reader.fail(`a test has at most ${LIMITS.threads} threads`, 'limit', end);
    const list = reader.take(NO_PARAMETERS) ? undefined : reader.optionalPiece(')', 'parameters');
    const parameters = list?.term.kind === 'declare' ? list.term.declarators : [];
    reader.offset = skipBlanks(source, reader.offset);
    functions.push({ parameters, span: list?.span ?? { start: end, end }, body: reader.block() });
  }
}

function refuseOthers(reader: StatementReader, at: number): void {
  const refuse = (what: string): never => reader.fail(`${what} not supported`, 'unsupported', at);
  if (reader.peek() === '#') refuse('the preprocessor is');
  if (reader.peek() === '{') refuse('a block of C outside the threads, which only litmus7 reads, is');
  if (reader.take(/(?:regions|scopes|levels)\s*:/y)) refuse('scopes and regions are');
  if (reader.take(OTHER_FUNCTION)) refuse('functions other than the threads P0, P1, ... are');
}
