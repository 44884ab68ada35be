// `--part I/N`, which runs one part of each search, for `merge` to join.
import { ONE_PART } from '../analysis/parts/one-part.js';
import type { ResultRecord } from '../report/result-record.js';
import { supervised } from '../source/supervision.js';
import { fingerprint } from '../suite/fingerprint.js';
import type { Query } from '../suite/query.js';
import { usageError } from './options.js';

export const PART = {
  part: {
    type: 'string',
    value: 'I/N',
    describe: 'Run only part I/N of one large search, counted from 1; merge joins the parts',
  },
} as const;

const MOST_PARTS = 1_000_000;
/** A part that is surprised later must search everything, so these long runs learn for longer than a worker does. */
const WARM_UP = 100_000;

/** They need the whole answer, or a search that cannot be cut. */
const NOT_WITH_PARTS = ['verdict-only', 'fairness', 'expect', 'shard'];

/** The I and N of `--shard I/N` or `--part I/N`. */
export function parseShare(option: string, text: string): [index: number, count: number] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return [index, count];
  throw usageError(`--${option} takes I/N, with I from 1 to N, such as 2/8; not '${text}'`);
}

export function checkPartOptions(values: Readonly<Record<string, unknown>>, format: string): void {
  const clash = NOT_WITH_PARTS.find((name) => values[name]);
  if (clash) throw usageError(`--part cannot be used with --${clash}`);
  if (!['json', 'text'].includes(format))
    throw usageError(`--part writes JSON, and 'fencepost merge' turns all the parts into ${format}`);
}

/** A query for one part of another's search. `identity` is all that the parts must agree on. */
export function partOf<R>(query: Query<R>, share: string, identity: string): Query<R> {
  const [index, count] = parseShare('part', share);
  if (count > MOST_PARTS) throw usageError(`a search has at most ${MOST_PARTS} parts`);
  return {
    ...query,
    split: undefined,
    ask: (test) => ({
      ...(supervised({ part: { index: index - 1, count, warmUp: WARM_UP } }, () => query.ask(test)) as R),
      part: { index, count, search: fingerprint(identity, test.text) },
    }),
  };
}

/** Such a part has no verdict of its own, but has done what it was asked. */
export const isFinishedPart = ({
  part,
  incomplete,
}: ResultRecord & { incomplete?: readonly string[] }): boolean =>
  part !== undefined && incomplete?.length === 1 && incomplete[0] === ONE_PART;
