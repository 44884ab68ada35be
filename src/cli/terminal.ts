// Standard output and error by plain writes: `process.stdout` alone takes milliseconds to set up.
import { fstatSync, statSync } from 'node:fs';
import { COLOURED, PLAIN, type Style } from '../report/style.js';
import { fileError } from '../suite/read-text.js';
import { writeFully } from '../suite/write-fully.js';

const BUFFER_SIZE = 1 << 16;
/** What a shell reports for a program that a closed pipe has ended. */
const CLOSED_PIPE_EXIT = 141;

let buffer = '';
let statusLineShown = false;

function write(descriptor: 1 | 2, text: string): void {
  try {
    writeFully(descriptor, text);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (['EPIPE', 'EOF', 'ECONNRESET'].includes(code)) process.exit(CLOSED_PIPE_EXIT);
    if (descriptor === 1) throw fileError(error, 'standard output');
  }
}

/** To standard output, buffered. */
export function print(text: string): void {
  buffer += text;
  if (buffer.length > BUFFER_SIZE) flushOutput();
}

export function flushOutput(): void {
  if (buffer === '') return;
  const text = buffer;
  buffer = '';
  if (statusLineShown && isTerminal(1)) showStatusLine('');
  write(1, text);
}

/** To standard error, after whatever has been printed. */
export function printError(text: string): void {
  flushOutput();
  if (statusLineShown) showStatusLine('');
  write(2, text);
}

/** To standard error, at once. It may be called during a search, which can be broken off at any moment. */
export const writeError = (text: string): void => write(2, text);

/** Replaces the line that progress is shown on. It gives way to any other output. */
export function showStatusLine(text: string): void {
  statusLineShown = text !== '';
  write(2, `\r${text}\x1b[K`);
}

const terminals: boolean[] = [];

export const isTerminal = (descriptor: 0 | 1 | 2): boolean => (terminals[descriptor] ??= probe(descriptor));

/** node:tty takes longer to load than a test takes to run, so any device but the null one counts. */
function probe(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  if (process.platform !== 'win32')
    return stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only where it is needed
  return (require('node:tty') as typeof import('node:tty')).isatty(descriptor);
}

function styleOf(descriptor: 1 | 2): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return PLAIN;
  if (FORCE_COLOR) return FORCE_COLOR === '0' || FORCE_COLOR === 'false' ? PLAIN : COLOURED;
  return TERM !== 'dumb' && isTerminal(descriptor) ? COLOURED : PLAIN;
}

export const outputStyle = (): Style => styleOf(1);
export const errorStyle = (): Style => styleOf(2);
