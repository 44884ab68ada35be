import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import { decodeText } from './decode-text.js';
import { pause } from './pause.js';

const CAUSES = new Map([
  ['ENOENT', 'no such file or directory'],
  ['ENOTDIR', 'no such file or directory'],
  ['EISDIR', 'this is a directory, not a file'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['ELOOP', 'its symbolic links form a loop'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the file system is read-only'],
]);

/** A fault of the file system in plain words. `file` is for where the message would not otherwise name it. */
export function fileError(error: unknown, file?: string): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const kind = error instanceof InputError ? error.kind : 'invalid';
  return new InputError(kind, `${file === undefined ? '' : `${file}: `}${CAUSES.get(code) ?? message}`);
}

let scratch: Buffer | undefined;

/** The bytes of an open file or pipe, a piece at a time. Each piece is valid until the next is asked for. */
export function* readPieces(descriptor: number, buffer: Buffer): Generator<Buffer> {
  for (;;) {
    let length = 0;
    try {
      length = readSync(descriptor, buffer, 0, buffer.length, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') {
        pause();
        continue;
      }
      if (code !== 'EOF') throw error;
    }
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}

/** A file's text, whatever its encoding; `-` is standard input. Errors do not name the file. */
export function readText(path: string, limit: number = LIMITS.fileSize): string {
  const tooLarge = (): InputError => new InputError('limit', `the file has more than ${limit} characters`);
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    const pieces: Buffer[] = [];
    let size = 0;
    for (const piece of readPieces(descriptor, (scratch ??= Buffer.allocUnsafe(1 << 16)))) {
      if ((size += piece.length) > 4 * limit) throw tooLarge();
      pieces.push(Buffer.from(piece));
    }
    const text = decodeText(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
    if (text.length > limit) throw tooLarge();
    return text;
  } catch (error) {
    throw fileError(error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** By path. Workers get a copy, so that all threads see one text, even of a pipe or a file being edited. */
export const sharedTexts = new Map<string, string>();

/** The text of a model or another file that serves the whole run. Errors name the file. */
export function readSharedText(path: string): string {
  try {
    if (!sharedTexts.has(path)) sharedTexts.set(path, readText(path));
    return sharedTexts.get(path)!;
  } catch (error) {
    throw fileError(error, path);
  }
}
