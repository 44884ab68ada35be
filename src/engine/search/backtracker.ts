import type { Stage } from '../../cat/bounds.js';
import { Partition, type Part } from './partition.js';
import type { Lookahead } from '../reductions/lookahead.js';
import type { EarlyPruning } from '../reductions/early-pruning.js';

export interface Walk {
  /** Makes a choice through `branch`, and says whether to go on. */
  step(): boolean;
  stage(): Stage;
}

/** Walks a tree of choices depth first. Only a real branch takes room on the stack, or time from the model. */
export class Backtracker {
  private readonly partition: Partition;
  private readonly trail: (() => void)[] = [];

  constructor(
    private readonly walk: Walk,
    private readonly pruning: EarlyPruning,
    part: Part | undefined,
  ) {
    this.partition = new Partition(part);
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
    return this.partition.enter(true);
  }

  /** Takes the only option and gives true, or else walks the subtree of each. */
  branch<Option>(
    all: readonly Option[],
    take: (option: Option) => void,
    isRuledOut?: (lookahead: Lookahead, option: Option) => boolean,
  ): boolean {
    const { partition, pruning } = this;
    let options = isRuledOut && all.length > 1 ? pruning.narrow(all, isRuledOut) : all;
    if (options.length === 1) take(options[0]);
    if (options.length < 2) return options.length === 1;
    const { width } = partition;
    const { lookahead } = pruning;
    if (!partition.enter(false)) return false;
    const stage = this.walk.stage();
    if (pruning.admits(stage, partition.isShared)) {
      if (isRuledOut && !partition.isShared && pruning.lookAhead(stage))
        options = pruning.narrow(options, isRuledOut);
      partition.width *= options.length || 1;
      const kept = this.trail.length;
      for (const option of options) {
        take(option);
        this.explore(kept);
      }
    }
    partition.width = width;
    pruning.lookahead = lookahead;
    return false;
  }
}
