import type { Stage } from '../cat/bounds.js';
import type { Outline } from '../cat/outline.js';
import { Foresight } from './foresight.js';
import type { Judge } from './judge.js';

/** After this many partial graphs in a row have passed, only one in `SAMPLE` is checked until one fails. */
const LONG_RUN = 24;
const SAMPLE = 8;
/** Looking ahead costs 1, and is paid for by the options that it rules out and by a share of the graphs that fail. */
const CREDIT = { atFirst: -4, perRejection: 1 / 8, most: 64 };

/** Spends the model's time on partial graphs only while that pays. Every complete graph is judged all the same. */
export class Pruner {
  /** From a graph that the present one extends. */
  foresight: Foresight | undefined = undefined;
  private run = 0;
  private rejections = 0;
  private credit = CREDIT.atFirst;

  constructor(
    private readonly judge: Judge,
    private readonly outline: Outline,
  ) {}

  /** False only if the model forbids every completion of the graph. Unless `surely`, it may not look. */
  admits(stage: Stage, surely: boolean): boolean {
    const { judge } = this;
    if (surely) return judge.mayAllow(stage);
    if (judge.rejections > this.rejections) {
      this.earn(CREDIT.perRejection * (judge.rejections - this.rejections));
      this.rejections = judge.rejections;
      this.run = 0;
    }
    return (++this.run > LONG_RUN && this.run % SAMPLE !== 0) || judge.mayAllow(stage);
  }

  /** Renews the foresight, if it has paid its way, and says whether it did. */
  lookAhead(stage: Stage): boolean {
    if (this.credit < 1) return false;
    this.credit--;
    this.foresight = new Foresight(this.outline, stage, this.judge.relations);
    return true;
  }

  narrow<Option>(
    options: readonly Option[],
    isRuledOut: (foresight: Foresight, option: Option) => boolean,
  ): readonly Option[] {
    const { foresight } = this;
    if (!foresight) return options;
    const left = options.filter((option) => !isRuledOut(foresight, option));
    this.earn(options.length - left.length);
    return left;
  }

  private earn(amount: number): void {
    this.credit = Math.min(CREDIT.most, this.credit + amount);
  }
}
