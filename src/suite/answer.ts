import type { NamedText } from '../models/model-options.js';
import type { Failure } from '../report/result-record.js';
import { InputError } from '../source/input-error.js';
import { supervised } from '../source/supervision.js';
import { compile } from './clang/compile.js';
import { failureOf } from './failure.js';
import type { TestFile } from './find-tests.js';
import { fingerprint } from './fingerprint.js';
import { readText } from './read-text.js';
import type { Query } from './query.js';

/** What came of putting one query to one test. */
export interface Answer<R> {
  /** Empty if there is a failure. */
  readonly results: readonly R[];
  readonly failure?: Failure;
  readonly seconds: number;
  /** Of the text that was asked and the query's identity, where it has one. */
  readonly fingerprint?: string;
  /** Ctrl-C stopped the search, when about this share of it was done. NaN if there is no estimate. */
  readonly covered?: number;
}

/** How the thread that asks a question keeps hold of it. */
export interface Control {
  /** As `Date.now()` counts. */
  readonly deadline?: number;
  /** Takes the estimated share of the search that is done. True stops the search. */
  readonly progress?: (fraction: number) => boolean;
}

/** The questions about one program follow each other, and share its IR. */
let lastCompiled: NamedText | undefined;

/** For a C or C++ program, the text is its LLVM IR. */
export function loadTest({ file, text, compiler, compiled }: TestFile, deadline?: number): NamedText {
  if (compiled) return { file, text: compiled.ir };
  if (compiler) {
    if (lastCompiled?.file !== file) lastCompiled = { file, text: compile(file, compiler, deadline) };
    return lastCompiled;
  }
  const loaded = text ?? readText(file);
  if (!/\S/.test(loaded)) throw new InputError('invalid', 'the file is empty');
  return { file, text: loaded };
}

export function fingerprintOf(test: NamedText, { identity }: Query<unknown>): string | undefined {
  return identity === undefined ? undefined : fingerprint(identity, test.text);
}

/** Seconds since the process began. Unlike `performance`, this needs no module to be loaded. */
export const now = (): number => process.uptime();

/** The deadline of a question that was begun `spent` seconds ago. */
export const deadlineOf = (timeout: number | undefined, spent = 0): number | undefined =>
  timeout === undefined ? undefined : Date.now() + 1000 * (timeout - spent);

/** Never throws. `ask` may ask something other than the query's whole question. */
export function answer<R>(
  test: TestFile,
  query: Query<R>,
  { deadline, progress }: Control,
  ask = (loaded: NamedText): R | readonly R[] => query.ask(loaded),
): Answer<R> {
  if (test.failure) return { results: [], failure: test.failure, seconds: 0 };
  const start = now();
  let covered: number | undefined;
  const interrupt = (_: number, fraction: number): boolean => {
    if (progress?.(fraction)) covered ??= fraction;
    return covered !== undefined;
  };
  try {
    deadline &&= deadline - 1000 * (test.compiled?.seconds ?? 0);
    const loaded = loadTest(test, deadline);
    const results = [supervised({ deadline, interrupt }, () => ask(loaded))].flat() as R[];
    return { results, seconds: now() - start, fingerprint: fingerprintOf(loaded, query), covered };
  } catch (error) {
    return { results: [], failure: failureOf(error), seconds: now() - start };
  }
}
