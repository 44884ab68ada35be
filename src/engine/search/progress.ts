export interface Limits {
  /** In the time of `performance.now()`. */
  readonly deadline?: number;
  /** Called now and then with the steps so far and the estimated share that is done. True stops the search. */
  readonly interrupt?: (steps: number, fraction: number) => boolean;
}

/** Steps between two looks at the limits. */
export const STEPS_PER_LOOK = 64;

/** The steps of all the searches for one answer, and why the present one must stop. */
export class Progress {
  steps = 0;
  /** The count of steps at which the present search stops. */
  budgetEnd = Infinity;
  exhausted: 'steps' | 'time' | 'interrupt' | undefined = undefined;

  constructor(private readonly limits: Limits) {}

  begin(budget: number): void {
    this.budgetEnd = this.steps + budget;
    if (this.exhausted === 'steps') this.exhausted = undefined;
  }

  /** Counts more steps, and says whether the search must stop. */
  isExhaustedAfter(steps: number, fraction: () => number): boolean {
    const { deadline, interrupt } = this.limits;
    this.steps += steps;
    if (deadline !== undefined && performance.now() > deadline) this.exhausted = 'time';
    else if (interrupt?.(this.steps, fraction())) this.exhausted = 'interrupt';
    else if (this.steps > this.budgetEnd) this.exhausted ??= 'steps';
    return this.exhausted !== undefined;
  }
}

/** The share of a tree that lies before a path in it, if the options of each choice are equally large. */
export function fractionDone(path: readonly { readonly count: number; readonly taken: number }[]): number {
  let [done, share] = [0, 1];
  for (let depth = 0; depth < path.length && share > 1e-9; depth++) {
    share /= path[depth].count;
    done += share * path[depth].taken;
  }
  return done;
}
