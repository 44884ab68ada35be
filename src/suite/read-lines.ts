import { closeSync, openSync } from 'node:fs';
import { decodeText } from './decode-text.js';
import { fileError, readPieces } from './read-text.js';

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
  /** Where its bytes start and end in the file, with its line end. Absent in UTF-16. */
  readonly bytes?: readonly [number, number];
  /** The file ends before the line does. */
  readonly unended: boolean;
}

const LINE_FEED = 10;

/** The lines of a result file or log, which may be too large to hold. `-` is standard input. */
export function* readLines(path: string): Generator<Line> {
  let descriptor = 0;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    let pending: Buffer[] = [];
    let [offset, number] = [0, 0];
    let whole: boolean | undefined;
    const line = (unended: boolean): Line => {
      const bytes = Buffer.concat(pending);
      pending = [];
      const text = (unended && whole === false ? bytes.toString() : decodeText(bytes)).replace(/\r?\n$/, '');
      return { text, number: ++number, bytes: [offset, (offset += bytes.length)], unended };
    };
    for (const piece of readPieces(descriptor, Buffer.allocUnsafe(1 << 16))) {
      // UTF-16, as PowerShell writes it, and old Mac line ends cannot be cut at line feeds.
      whole ??= piece.subarray(0, 4).includes(0) || (!piece.includes(LINE_FEED) && piece.includes(13));
      let start = 0;
      for (let end; !whole && (end = piece.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
        pending.push(piece.subarray(start, end + 1));
        yield line(false);
      }
      if (start < piece.length) pending.push(Buffer.from(piece.subarray(start)));
    }
    if (whole) {
      const texts = decodeText(Buffer.concat(pending)).split(/\r\n?|\n/);
      yield* texts.map((text, i) => ({ text, number: i + 1, unended: i === texts.length - 1 }));
    } else if (pending.length > 0) yield line(true);
  } catch (error) {
    throw fileError(error, path);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}
