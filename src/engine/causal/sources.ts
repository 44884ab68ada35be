// The writes that the pending reads of a thread can take, of those that they have not been offered yet.
import type { Annotation } from '../../program/annotation.js';
import type { Update } from '../../program/instruction.js';
import type { Event, Located } from '../graph/event.js';
import { readApart } from '../memory/tearing.js';
import type { RunContext } from '../threads/run-context.js';
import type { ThreadState } from '../threads/thread-state.js';
import type { CausalModel } from './causal-model.js';
import type { Placement } from './placement.js';

export class Sources {
  constructor(
    private readonly context: RunContext,
    private readonly model: CausalModel,
    private readonly placement: Placement,
  ) {}

  /** The instruction at which a thread has halted to read, if it is an update. */
  updateAt({ body, pc }: ThreadState): Update | undefined {
    const instruction = this.context.learned.facts(body).code[pc];
    return instruction.op === 'update' ? instruction : undefined;
  }

  /** In coherence order, without those made before the `first`th. With several reads, each option is a source for each. */
  of({ pending }: ThreadState, update: Update | undefined, first: number): Event[] {
    if (this.context.settings.findsContests)
      for (const read of pending) read.contested = this.placement.isContested(read, !!update);
    if (pending.length > 1) return this.ofPieces(pending, update);
    const sources = this.ofRead(pending[0], update, Math.max(first, pending[0].offered));
    return update && !update.conditional ? sources.filter(isFree) : sources;
  }

  private ofRead(read: Located, update: Update | undefined, first: number): Event[] {
    const { order } = read.location;
    const isSequential = this.model.residual.length > 0 && this.isSequential(read, update);
    const sources: Event[] = [];
    for (let rank = this.placement.floorOfRead(read, isSequential); rank < order.length; rank++)
      if (order[rank].serial >= first) sources.push(order[rank]);
    return sources;
  }

  private ofPieces(reads: readonly Located[], update: Update | undefined): Event[] {
    let ways: Event[][] = [[]];
    for (const read of reads) {
      const sources = this.ofRead(read, update, 0);
      const fits = (way: Event[], source: Event): boolean => !way.some((other) => readApart(source, other));
      ways = ways.flatMap((way) =>
        sources.filter((source) => fits(way, source)).map((source) => [...way, source]),
      );
    }
    return ways.filter((way) => way.some((source, i) => source.serial >= reads[i].offered)).flat();
  }

  /** It must be so however an update turns out. */
  private isSequential(read: Located, update: Update | undefined): boolean {
    const is = (annotation: Annotation, writes: boolean, paired: boolean): boolean =>
      this.model.kindOf(annotation, true, writes, paired).sequential;
    if (!update) return is(read.annotation, false, false);
    const { fused, conditional } = update;
    return (
      is(fused ?? update.read, !!fused, !fused) && (!conditional || is(conditional.failure, false, false))
    );
  }
}

/** No update has taken the write. */
function isFree({ location, rank }: Event): boolean {
  const { order } = location!;
  return rank + 1 === order.length || order[rank + 1].partner === undefined;
}
