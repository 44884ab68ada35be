// The choices on the way to the present graph, and which of their reads must also wait for a later write.
import type { Event, Located } from '../graph/event.js';
import type { Role } from '../reductions/barriers.js';
import type { Learned } from '../search/learned.js';
import { Partition, type Part } from '../search/partition.js';
import { fractionDone } from '../search/progress.js';
import type { Checkpoint } from '../threads/run-context.js';

/** Deeper choices would make an estimate dearer, and hardly better. */
const DEPTH_OF_ESTIMATE = 128;

/** What the search knows of a graph besides its events. It is never changed, so a choice can keep it. */
export interface Findings {
  /** The graph is not SC, so the residual checks may fail. */
  readonly weak: boolean;
  readonly race: readonly [Event, Event] | undefined;
  readonly mayMisuseMemory: boolean;
  /** No thread can go on, and those whose reads were postponed are being given the last write. */
  readonly settling: boolean;
}

export class Choice {
  taken = 0;
  /** After its options, the read is to be postponed. */
  postpones = false;
  /** A write has turned up that it could have waited for. */
  marked = false;
  /** Other parts of the search make this choice too. */
  shared = false;
  width = 0;
  /** How many writes each read had been offered before, where some had been. */
  offered: readonly number[] | undefined = undefined;
  /** How many writes the first read's location had. */
  writes = 0;
  /** See `Barriers`. */
  role: Role | undefined = undefined;

  constructor(
    /** Sources for a thread's pending reads, a rank for the next write, or one of the two ways that a thread can go. */
    readonly kind: 'source' | 'rank' | 'way',
    readonly thread: number,
    readonly reads: readonly Located[],
    /** With several reads, each option is one source for each. */
    readonly options: readonly (Event | number)[],
    public count: number,
    readonly checkpoint: Checkpoint,
    /** How many events had joined the causal order. */
    readonly ordered: number,
    readonly findings: Findings,
  ) {}
}

export class Choices {
  readonly stack: Choice[] = [];
  readonly partition: Partition;
  private readonly isPart: boolean;

  constructor(
    private readonly learned: Learned,
    part: Part | undefined,
  ) {
    this.partition = new Partition(part);
    this.isPart = !!part && part.count > 1;
  }

  /** False if what lies below belongs to another part. */
  push(choice: Choice): boolean {
    const { partition } = this;
    if (partition.isShared) {
      // The write that a read could wait for may turn up only in another part.
      const mayPostpone = choice.kind === 'source' && !choice.role && !choice.findings.settling;
      const postpones =
        choice.postpones || (mayPostpone && this.learned.postponed.has(choice.reads[0].span.start));
      const count = choice.count + +postpones;
      if (count > 1 && !partition.enter(false)) return false;
      choice.shared = partition.isShared;
      if (choice.shared) choice.postpones = postpones;
      partition.width *= Math.max(1, count);
    }
    choice.width = partition.width;
    this.stack.push(choice);
    return true;
  }

  /** Notes that a later write may come for the reads of this choice. */
  mark(choice: Choice): void {
    if (choice.marked || choice.role) return;
    choice.marked = true;
    if (!this.isPart) this.learned.postponed.add(choice.reads[0].span.start);
    else if (choice.shared && !choice.postpones) this.learned.stale = true;
    choice.postpones = true;
  }

  /** For a subtree that is left out, whose writes might have marked the reads from this event on. */
  markFrom(id: number): void {
    const { stack } = this;
    for (let i = stack.length - 1; i >= 0 && stack[i].checkpoint.events >= id; i--)
      if (stack[i].kind === 'source' && !stack[i].findings.settling) this.mark(stack[i]);
  }

  fractionDone(): number {
    const path = this.stack.slice(0, DEPTH_OF_ESTIMATE);
    return fractionDone(path.map(({ count, postpones, taken }) => ({ count: count + +postpones, taken })));
  }
}
