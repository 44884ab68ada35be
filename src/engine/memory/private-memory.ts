// The bytes of objects that one thread alone reaches. They make no events, but carry dependencies.
import { integer, type Value } from '../../program/value.js';
import { NO_DEPENDENCIES } from '../graph/event.js';
import type { Allocation, Stored } from './allocation.js';
import { extract } from './bytes.js';
import { WORD } from './layout.js';

/** Is told of each slot of `object.stored` just before it changes. */
export interface Journal {
  journal(object: Allocation, offset: number): void;
}

/** The value that at most 8 bytes of an object start with. */
export function initialValue({ contents }: Allocation, offset: number, size: number): Value {
  if (!contents || offset >= contents.length) return 0;
  let value = 0n;
  for (let i = size - 1; i >= 0; i--) value = (value << 8n) | BigInt(contents[offset + i] ?? 0);
  return integer(value);
}

/** What a range holds, in order, as the parts that were stored together. */
export function readPrivate(object: Allocation, offset: number, size: number): Stored[] {
  const { stored } = object;
  const parts: Stored[] = [];
  const end = offset + size;
  for (let at = offset; at < end; at += parts[parts.length - 1].size) {
    const start = startOfPartAt(object, at);
    const part = stored[start];
    if (part) parts.push(slice(part, at - start, Math.min(end, start + part.size) - at));
    else {
      const limit = size <= WORD ? end : Math.min(end, at - (at % WORD) + WORD);
      let next = at + 1;
      while (next < limit && !stored[next]) next++;
      const value = initialValue(object, at, next - at);
      parts.push({ value, size: next - at, dependencies: NO_DEPENDENCIES, unwritten: !object.contents });
    }
  }
  return parts;
}

export function writePrivate(object: Allocation, offset: number, part: Stored, log: Journal): void {
  const { stored } = object;
  if (stored[offset]?.size !== part.size) {
    splitAt(object, offset, log);
    splitAt(object, offset + part.size, log);
    for (let at = offset + 1; at < offset + part.size; at++) {
      if (!stored[at]) continue;
      log.journal(object, at);
      stored[at] = undefined;
    }
  }
  log.journal(object, offset);
  stored[offset] = part;
}

export function slice(part: Stored, from: number, size: number): Stored {
  return size === part.size ? part : { ...part, value: extract(part.value, from, size), size };
}

/** Where the part that holds this byte starts; the byte's own offset if there is none. */
function startOfPartAt({ stored }: Allocation, offset: number): number {
  for (let start = offset; start > offset - WORD && start >= 0; start--) {
    const part = stored[start];
    if (part) return start + part.size > offset ? start : offset;
  }
  return offset;
}

function splitAt(object: Allocation, offset: number, log: Journal): void {
  const start = startOfPartAt(object, offset);
  const part = object.stored[start];
  if (!part || start === offset) return;
  log.journal(object, start);
  log.journal(object, offset);
  object.stored[start] = slice(part, 0, offset - start);
  object.stored[offset] = slice(part, offset - start, start + part.size - offset);
}
