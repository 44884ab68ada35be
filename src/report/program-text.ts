// The lines that only a C or C++ program's report has.
import type { SourceCall, Witness } from '../analysis/results.js';
import { counted } from './words.js';

/** Of a deep stack, the outer calls are left to the JSON. */
const MOST_CALLS = 6;

export function callsText(calls: readonly SourceCall[]): string {
  const shown = calls
    .slice(0, MOST_CALLS)
    .map(({ function: name, file, line }) => `${name} (${file}:${line})`);
  return [...shown, ...(calls.length > MOST_CALLS ? ['…'] : [])].join(', called from ');
}

export function stackLines(
  stacks: readonly { readonly thread: number | null; readonly calls?: readonly SourceCall[] }[],
): string[] {
  return stacks.flatMap(({ thread, calls = [] }) =>
    calls.length > 0 ? `  thread ${thread} is in ${callsText(calls)}` : [],
  );
}

export function objectLines({ objects = [] }: Witness): string[] {
  return objects.map(({ name, storage, size, thread, calls }) => {
    const where = calls.length > 0 ? ` in ${callsText(calls)}` : '';
    if (storage === 'thread-local') return `${name} is thread ${thread}'s own copy.`;
    return storage === 'stack'
      ? `${name} is a local variable of thread ${thread}${where}.`
      : `${name} is a heap object of ${counted(size, 'byte')}, allocated by thread ${thread}${where}.`;
  });
}
