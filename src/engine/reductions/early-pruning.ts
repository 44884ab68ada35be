import type { Stage } from '../../cat/bounds.js';
import type { Specialization } from '../../cat/specialize.js';
import { Lookahead } from './lookahead.js';
import { isEnabled } from './reductions.js';
import type { ConsistencyChecker } from '../consistency/consistency-checker.js';

/** After this many partial graphs in a row have passed, only one in `SAMPLE` is checked until one fails. */
const LONG_RUN = 24;
const SAMPLE = 8;
/** Looking ahead costs 1, and is paid for by the options that it rules out and by a share of the graphs that fail. */
const CREDIT = { atFirst: -4, perRejection: 1 / 8, most: 64 };

/** Spends the model's time on partial graphs only while that pays. Every complete graph is judged all the same. */
export class EarlyPruning {
  /** From a graph that the present one extends. */
  lookahead: Lookahead | undefined = undefined;
  private readonly prunes = isEnabled('early-pruning');
  private run = 0;
  private rejections = 0;
  private credit = CREDIT.atFirst;

  constructor(
    private readonly checker: ConsistencyChecker,
    private readonly specialization: Specialization,
  ) {}

  /** False only if the model forbids every completion of the graph. Unless `surely`, it may not look. */
  admits(stage: Stage, surely: boolean): boolean {
    const { checker } = this;
    if (!this.prunes) return true;
    if (surely) return checker.mayAllow(stage);
    if (checker.rejections > this.rejections) {
      this.earn(CREDIT.perRejection * (checker.rejections - this.rejections));
      this.rejections = checker.rejections;
      this.run = 0;
    }
    return (++this.run > LONG_RUN && this.run % SAMPLE !== 0) || checker.mayAllow(stage);
  }

  /** Renews the lookahead, if it has paid its way, and says whether it did. */
  lookAhead(stage: Stage): boolean {
    if (this.credit < 1 || !isEnabled('lookahead')) return false;
    this.credit--;
    this.lookahead = new Lookahead(this.specialization, stage, this.checker.relations);
    return true;
  }

  narrow<Option>(
    options: readonly Option[],
    isRuledOut: (lookahead: Lookahead, option: Option) => boolean,
  ): readonly Option[] {
    const { lookahead } = this;
    if (!lookahead) return options;
    const left = options.filter((option) => !isRuledOut(lookahead, option));
    this.earn(options.length - left.length);
    return left;
  }

  private earn(amount: number): void {
    this.credit = Math.min(CREDIT.most, this.credit + amount);
  }
}
