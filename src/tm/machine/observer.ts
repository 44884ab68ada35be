/**
 * `decide`: the attempt is sure to commit, so others may see its writes; it may be said more than once.
 * `end`: the attempt is over, and has aborted unless it was decided.
 * `plainWrite`: a write outside any transaction, which counts as a transaction of its own.
 */
export const NOTICES = ['begin', 'read', 'write', 'decide', 'end', 'plainWrite'] as const;
export type Notice = (typeof NOTICES)[number];

/** Is told what transactions see and do, in order to judge opacity. */
export interface Observer {
  notice(kind: Notice, thread: number, cell?: number, value?: number): void;
  normalise?(): void;
}
