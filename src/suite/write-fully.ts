import { writeSync } from 'node:fs';
import { pause } from './pause.js';

/** Writes all of a text, whatever the file descriptor is. */
export function writeFully(descriptor: number, data: string | Buffer): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      pause();
    }
  }
}
