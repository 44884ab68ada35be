import { readdirSync, readFileSync } from 'node:fs';
import { check } from '../../src/analysis/check/check.js';

export const FOLDERS = ['x86', 'x86_64', 'ppc', 'arm', 'aarch64', 'riscv', 'mips', 'bpf', 'lisa'];

export function examplesIn(folder) {
  const url = new URL(`../../litmus/${folder}/`, import.meta.url);
  return readdirSync(url).map((file) => ({ file, text: readFileSync(new URL(file, url), 'utf8') }));
}

/** A test whose threads are given as instructions between semicolons. The first of them is on line 4. */
export function litmus(architecture, initial, threads, tail = '') {
  const columns = threads.map((code, i) => [`P${i}`, ...code.split(';').map((cell) => cell.trim())]);
  const length = Math.max(...columns.map((column) => column.length));
  const rows = Array.from(
    { length },
    (_, row) => `${columns.map((cells) => cells[row] ?? '').join(' | ')} ;`,
  );
  return `${architecture} test\n{ ${initial} }\n${rows.join('\n')}\n${tail}\n`;
}

/** The value that one thread leaves in `place`. */
export function valueOf(architecture, initial, code, place) {
  const { states, incomplete } = check(litmus(architecture, initial, [code], `locations [${place}]`));
  if (states.length !== 1 || incomplete.length > 0) throw new Error(JSON.stringify({ states, incomplete }));
  return Object.values(states[0])[0];
}

/** The kind, place and message of the error that checking the text gives. */
export function errorIn(text, options) {
  try {
    check(text, options);
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return `${error.kind} ${error.location?.line}:${error.location?.column} ${error.message}`;
  }
  return 'no error';
}
