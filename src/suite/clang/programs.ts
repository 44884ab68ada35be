import { startsAsTest } from '../../dialects/test-start.js';
import { InputError } from '../../source/input-error.js';
import { now } from '../answer.js';
import { failureOf } from '../failure.js';
import type { TestFile } from '../find-tests.js';
import { readText } from '../read-text.js';
import { compile, languageOf, type Compiler } from './compile.js';

/**
 * Marks the files that are C or C++ programs, or refuses them if the command has no `compiler`.
 * The only test of a run is compiled at once, so that its search can move to a worker without that again.
 */
export function withCompiler(
  tests: readonly TestFile[],
  compiler: Compiler | undefined,
  timeout?: number,
): TestFile[] {
  return tests.map((test) => {
    if (!isProgram(test)) return test;
    try {
      if (!compiler)
        throw new InputError(
          'unsupported',
          "this command takes litmus tests; 'verify', 'races' and 'fences' take C and C++ programs",
        );
      if (tests.length > 1) return { ...test, compiler };
      const start = now();
      const ir = compile(test.file, compiler, timeout && Date.now() + 1000 * timeout);
      return { ...test, compiler, compiled: { ir, seconds: now() - start } };
    } catch (error) {
      return { ...test, failure: failureOf(error) };
    }
  });
}

/** A litmus test may be kept in a file whose name ends in `.c`. */
function isProgram({ file, text, failure }: TestFile): boolean {
  const language = text === undefined && !failure ? languageOf(file) : undefined;
  try {
    return language === 'ir' || (language !== undefined && !startsAsTest(readText(file)));
  } catch {
    return true;
  }
}
