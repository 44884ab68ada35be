// The command line's hold on the searches of one question. It is kept here and not among the options, so
// that it reaches every search of every command, and is no part of the library's interface.

export interface Supervision {
  /** When the question must be answered, as `Date.now()` counts. It may have been begun in another thread. */
  readonly deadline?: number;
  /** Called now and then with the estimated share of the search that is done. True stops the search. */
  readonly interrupt?: (steps: number, fraction: number) => boolean;
  /** Search only one of `count` disjoint parts of the executions. `index` is from 0. */
  readonly part?: { readonly index: number; readonly count: number; readonly warmUp?: number };
}

let current: Supervision = {};

export const supervision = (): Supervision => current;

/** Runs `ask` under the present supervision and `added`. */
export function supervised<Answer>(added: Supervision, ask: () => Answer): Answer {
  const outer = current;
  current = { ...outer, ...added };
  try {
    return ask();
  } finally {
    current = outer;
  }
}

/** A `timeout` option, or what is left of the question's time if that is less. */
export function secondsLeft(timeout: number | undefined): number | undefined {
  const { deadline } = current;
  if (deadline === undefined) return timeout;
  return Math.min(timeout ?? Infinity, Math.max(0, deadline - Date.now()) / 1000);
}
