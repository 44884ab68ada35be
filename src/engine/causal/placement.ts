// Takes each new event into the causal order: its clocks, its rank, and what it shows.
import type { ConsistencyChecker } from '../consistency/consistency-checker.js';
import { INITIAL, isPlain, type Event, type Located } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import { errorOfRead, errorOfWrite } from '../memory/memory-errors.js';
import { tears } from '../memory/tearing.js';
import type { Symmetry } from '../reductions/symmetry.js';
import type { UnobservedWrites } from '../reductions/unobserved-writes.js';
import type { Omissions } from '../search/task.js';
import { LIMITS } from '../../source/limits.js';
import type { CausalModel, Kind } from './causal-model.js';
import { rankOf, type CausalOrder } from './causal-order.js';
import type { Findings } from './choices.js';
import { ScCycles } from './sc-cycles.js';

export interface Reductions {
  readonly symmetry: Symmetry | undefined;
  readonly unobservedWrites: UnobservedWrites | undefined;
}

const TOO_LONG = `an execution that is not SC has more than the ${LIMITS.matrixEvents} events to which this model can be applied`;
const NO_RANKS: number[] = [];

export class Placement {
  findings: Findings = { weak: false, race: undefined, mayMisuseMemory: false, settling: false };
  private readonly cycles: ScCycles | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly order: CausalOrder,
    private readonly model: CausalModel,
    private readonly checker: ConsistencyChecker,
    private readonly omissions: Omissions,
    private readonly reductions: Reductions,
  ) {
    if (model.residual.length > 0) this.cycles = new ScCycles(graph, order);
  }

  /** The lowest rank that a pending read can read from, as far as that shows before its source is chosen. */
  floorOfRead(read: Located, isSequential: boolean): number {
    const { order } = this;
    const { location, thread } = read;
    if (location.order.length === 1) return 0;
    const clock = order.clockAt(order.before, thread, this.graph.threads[thread].length);
    const floor = order.floor(location, thread, clock);
    const isOpen = floor < location.order.length - 1;
    return isSequential && isOpen && this.cycles ? this.cycles.floor(read, floor, true) : floor;
  }

  /** Whether a pending read could race with an access that is there. */
  isContested(read: Located, mayWrite: boolean): boolean {
    const { order } = this;
    if (!isPlain(read) && read.location.plainAccesses === 0) return false;
    const clock = order.clockAt(order.before, read.thread, this.graph.threads[read.thread].length);
    const conflicts = (other: Event): boolean =>
      (mayWrite || other.writes) && (isPlain(read) || isPlain(other));
    return order.findUnordered(read, clock, conflicts, undefined) !== undefined;
  }

  /** Starts on the next event. For a write, it gives the ranks that it can take. */
  begin(event: Event): readonly number[] | undefined {
    const { order, reductions } = this;
    order.prepare(event);
    if (event.thread === INITIAL) return undefined;
    const twinRank = reductions.symmetry?.floorAfter(event) ?? 0;
    if (!event.writes) return undefined;
    const write = event as Located;
    const { location, thread, id, partner } = write;
    const placed = location.order;
    if (partner) {
      const rank = partner.source!.rank + 1;
      return rank < placed.length && placed[rank].partner ? NO_RANKS : [rank];
    }
    let floor = Math.max(twinRank, order.floor(location, thread, order.before[id]));
    if (floor < placed.length - 1 && this.cycles && order.kinds[id].sequential)
      floor = this.cycles.floor(write, floor, true);
    const ranks: number[] = [];
    for (let rank = floor + 1; rank < placed.length; rank++) if (!placed[rank].partner) ranks.push(rank);
    ranks.push(placed.length);
    return ranks.length > 1 && reductions.unobservedWrites
      ? reductions.unobservedWrites.narrow(write, ranks)
      : ranks;
  }

  /** Ends the event that was begun, which has its rank if it writes. False if the model forbids the graph. */
  end(event: Event): boolean {
    const { order } = this;
    if (!event.location || event.thread === INITIAL) {
      order.add(event);
      return true;
    }
    const access = event as Located;
    const { location, source } = access;
    // With no edge out of it, an access closes no cycle.
    const isLast = rankOf(access) === location.order.length - 1;
    const isCoherent = isLast || this.staysCoherent(access);
    if (isCoherent && !isLast && this.cycles && !this.findings.weak && this.closesCycle(access, this.cycles))
      this.findings = { ...this.findings, weak: true };
    if (location.plainAccesses > 0 || isPlain(access)) this.noteRace(access);
    if (location.owner && !this.findings.mayMisuseMemory) {
      const endsEarly = access.lifetime === 'end' && !isLast;
      if (endsEarly || (source && errorOfRead(access, source)) || errorOfWrite(access))
        this.findings = { ...this.findings, mayMisuseMemory: true };
    }
    this.reductions.unobservedWrites?.check(access);
    order.add(access);
    if (!isCoherent || (access.pieces.length > 0 && tears(access))) return false;
    return isLast || !this.findings.weak || (this.fitsMatrices() && this.checker.mayAllow('open'));
  }

  /** Notes an omission if not. */
  fitsMatrices(): boolean {
    if (this.graph.size > LIMITS.matrixEvents) this.omissions.causes.add(TOO_LONG);
    return this.graph.size <= LIMITS.matrixEvents;
  }

  /** A read may have learned from its source of a later write. So may an update, whose rank was not chosen. */
  private staysCoherent(access: Located): boolean {
    const { order } = this;
    const { location, thread, index, id, source, partner } = access;
    const from = source ?? partner?.source;
    const hasLearned =
      access.pieces.length > 0 || order.before[id] !== order.clockAt(order.before, thread, index);
    return !from || !hasLearned || order.floor(location, thread, order.before[id]) <= from.rank;
  }

  private closesCycle(access: Located, cycles: ScCycles): boolean {
    return cycles.floor(access, rankOf(access), false) > rankOf(access);
  }

  private noteRace(access: Located): void {
    const { order } = this;
    if (!this.model.raceCheck || this.findings.race) return;
    const other = order.findUnordered(
      access,
      order.before[access.id],
      this.racesWith,
      order.kinds[access.id],
    );
    if (other) this.findings = { ...this.findings, race: [other, access] };
  }

  private readonly racesWith = (other: Event, kind: Kind): boolean =>
    this.model.race(kind, this.order.kinds[other.id]);
}
