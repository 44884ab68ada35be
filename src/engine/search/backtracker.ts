import type { Stage } from '../../cat/bounds.js';
import type { EarlyPruning } from '../reductions/early-pruning.js';
import type { Lookahead } from '../reductions/lookahead.js';
import { Partition, type Part } from './partition.js';
import { fractionDone } from './progress.js';

export interface Walk {
  /** Makes a choice through `branch`, and says whether to go on. */
  step(): boolean;
  stage(): Stage;
  isOver(): boolean;
}

/** A choice with several options, of which the walk is in the subtree of one. */
interface Choice {
  readonly count: number;
  taken: number;
  readonly take: (index: number) => void;
  /** How things stood before any option was taken. */
  readonly trailLength: number;
  readonly width: number;
  readonly lookahead: Lookahead | undefined;
}

/** Walks a tree of choices depth first. Only a real branch takes room, or time from the model. */
export class Backtracker {
  private readonly partition: Partition;
  private readonly choices: Choice[] = [];
  private readonly trail: (() => void)[] = [];

  constructor(
    private readonly walk: Walk,
    private readonly pruning: EarlyPruning,
    part: Part | undefined,
  ) {
    this.partition = new Partition(part);
  }

  explore(): void {
    const { walk } = this;
    do {
      while (walk.step());
    } while (!walk.isOver() && this.takeNextOption());
  }

  onBacktrack(undo: () => void): void {
    this.trail.push(undo);
  }

  ownsLeaf(): boolean {
    return this.partition.enter(true);
  }

  fractionDone(): number {
    return fractionDone(this.choices);
  }

  /** Takes the first option, and leaves the others for later. False if there is none to take. */
  branch<Option>(
    all: readonly Option[],
    take: (option: Option) => void,
    isRuledOut?: (lookahead: Lookahead, option: Option) => boolean,
  ): boolean {
    const { partition, pruning } = this;
    let options = isRuledOut && all.length > 1 ? pruning.narrow(all, isRuledOut) : all;
    if (options.length > 1) {
      const stage = this.walk.stage();
      if (!partition.enter(false) || !pruning.admits(stage, partition.isShared)) return false;
      if (isRuledOut && !partition.isShared && pruning.lookAhead(stage))
        options = pruning.narrow(options, isRuledOut);
    }
    if (options.length > 1) {
      this.choices.push({
        count: options.length,
        taken: 0,
        take: (index) => take(options[index]),
        trailLength: this.trail.length,
        width: (partition.width *= options.length),
        lookahead: pruning.lookahead,
      });
    }
    if (options.length > 0) take(options[0]);
    return options.length > 0;
  }

  private takeNextOption(): boolean {
    const { choices, trail } = this;
    let choice = choices.at(-1);
    for (; choice && choice.taken + 1 === choice.count; choice = choices.at(-1)) choices.pop();
    if (!choice) return false;
    while (trail.length > choice.trailLength) trail.pop()!();
    this.partition.width = choice.width;
    this.pruning.lookahead = choice.lookahead;
    choice.take(++choice.taken);
    return true;
  }
}
