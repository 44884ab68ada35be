import type { Failure } from '../report/result-record.js';
import { InputError } from '../source/input-error.js';
import { CompilerTimeout } from './clang/compile.js';

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) {
    const { kind, message, location } = error;
    return { kind, message, ...(location && { location }) };
  }
  if (error instanceof CompilerTimeout) return { kind: 'timeout', message: error.message };
  const message = error instanceof Error ? error.message : String(error);
  if (/Maximum call stack/.test(message)) return { kind: 'limit', message: 'the input is nested too deeply' };
  if (/allocation failed|Invalid (typed array|array|string) length|maximum size exceeded/.test(message)) {
    return { kind: 'memory', message: 'ran out of memory' };
  }
  const detail = process.env.FENCEPOST_DEBUG && error instanceof Error ? error.stack : message;
  return { kind: 'crash', message: `a fault in Fencepost, which FENCEPOST_DEBUG=1 shows in full: ${detail}` };
}
