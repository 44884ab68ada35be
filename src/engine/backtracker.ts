import type { Stage } from '../cat/bounds.js';
import { Dealer, type Part } from './dealer.js';
import type { Foresight } from './foresight.js';
import type { Pruner } from './pruner.js';

export interface Walk {
  /** Makes a choice through `branch`, and says whether to go on. */
  step(): boolean;
  stage(): Stage;
}

/** Walks a tree of choices depth first. Only a real branch takes room on the stack, or time from the model. */
export class Backtracker {
  private readonly dealer: Dealer;
  private readonly trail: (() => void)[] = [];

  constructor(
    private readonly walk: Walk,
    private readonly pruner: Pruner,
    part: Part | undefined,
  ) {
    this.dealer = new Dealer(part);
  }

  /** Walks the subtree below here, and then undoes the choices past the first `kept`. */
  explore(kept = 0): void {
    const { trail, walk } = this;
    while (walk.step());
    while (trail.length > kept) trail.pop()!();
  }

  onBacktrack(undo: () => void): void {
    this.trail.push(undo);
  }

  ownsLeaf(): boolean {
    return this.dealer.enter(true);
  }

  /** Takes the only option and gives true, or else walks the subtree of each. */
  branch<Option>(
    all: readonly Option[],
    take: (option: Option) => void,
    isRuledOut?: (foresight: Foresight, option: Option) => boolean,
  ): boolean {
    const { dealer, pruner } = this;
    let options = isRuledOut && all.length > 1 ? pruner.narrow(all, isRuledOut) : all;
    if (options.length === 1) take(options[0]);
    if (options.length < 2) return options.length === 1;
    const { width } = dealer;
    const { foresight } = pruner;
    if (!dealer.enter(false)) return false;
    const stage = this.walk.stage();
    if (pruner.admits(stage, dealer.isShared)) {
      if (isRuledOut && !dealer.isShared && pruner.lookAhead(stage))
        options = pruner.narrow(options, isRuledOut);
      dealer.width *= options.length || 1;
      const kept = this.trail.length;
      for (const option of options) {
        take(option);
        this.explore(kept);
      }
    }
    dealer.width = width;
    pruner.foresight = foresight;
    return false;
  }
}
