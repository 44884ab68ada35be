import { basename } from 'node:path';
import type { ShardMark } from '../report/result-record.js';
import type { TestFile } from './find-tests.js';
import { fingerprint } from './fingerprint.js';

export interface Shard {
  readonly tests: readonly TestFile[];
  /** For the shard's test with that index. */
  markOf(index: number): ShardMark;
}

/**
 * Shard `index` (from 1) of `count`. Tests are dealt out in the order of their paths, compared
 * unit by unit, so the split depends neither on the locale nor on the order of the arguments.
 * `run` is whatever else the shards of one run must agree on.
 */
export function shardOf(all: readonly TestFile[], run: string, index: number, count: number): Shard {
  const paths = all.map(({ file }) => file.replaceAll('\\', '/').replace(/^\.\//, ''));
  const sorted = paths
    .map((_, i) => i)
    .sort((a, b) => (paths[a] < paths[b] ? -1 : paths[a] > paths[b] ? 1 : a - b));
  const suite = fingerprint(run, sorted.map((i) => basename(paths[i])).join('/'));
  const positions = sorted.filter((_, rank) => rank % count === index - 1).sort((a, b) => a - b);
  return {
    tests: positions.map((position) => all[position]),
    markOf: (i) => ({ index, count, position: positions[i], total: all.length, suite }),
  };
}
