import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { fileError } from './read-text.js';
import { writeFully } from './write-fully.js';

const BUFFER_SIZE = 1 << 16;

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Whether writing to a path would destroy something. A device or an empty file holds nothing. */
export function holdsData(path: string): boolean {
  const stats = statsOf(path);
  return stats !== undefined && stats.isFile() && stats.size > 0;
}

/** A file written through a buffer. Its faults are `InputError`s that name it. */
export class OutputFile {
  private readonly descriptor: number;
  private buffer = '';

  constructor(
    private readonly path: string,
    mode: 'w' | 'a' = 'w',
  ) {
    try {
      if (!statSync(dirname(path), { throwIfNoEntry: false })) mkdirSync(dirname(path), { recursive: true });
      this.descriptor = openSync(path, mode);
    } catch (error) {
      throw fileError(error, path);
    }
  }

  write(text: string): void {
    this.buffer += text;
    if (this.buffer.length > BUFFER_SIZE) this.flush();
  }

  flush(): void {
    try {
      writeFully(this.descriptor, this.buffer);
      this.buffer = '';
    } catch (error) {
      throw fileError(error, this.path);
    }
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}

/** Writes a file whole or not at all. */
export function replaceFile(path: string, fill: (write: (text: string) => void) => void): void {
  const stats = statsOf(path);
  // A device cannot be replaced, and a link should stay one.
  const target = stats?.isFile() ? realpathSync(path) : path;
  const draft = stats && !stats.isFile() ? path : `${target}.${process.pid}.draft`;
  const file = new OutputFile(draft);
  try {
    fill((text) => file.write(text));
    file.close();
    if (draft !== path) renameSync(draft, target);
  } finally {
    if (draft !== path) rmSync(draft, { force: true });
  }
}
