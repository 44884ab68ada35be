import type { Machine, Move, Way } from './machine/machine.js';
import { Random } from './random.js';

/** One step of a hardware attempt in this many is an abort for no reason. */
const SPURIOUS_ODDS = 100;
/** One store-conditional in this many fails for no reason. */
const OTHER_WAY_ODDS = 10;

/** Picks each step at random, giving every thread that can move the same chance. */
export class Scheduler {
  private readonly random: Random;
  private readonly order: number[];
  /** By thread. A long run holds many moves, so they are shared. */
  private readonly moves: Record<Way, Move>[];

  constructor(
    private readonly machine: Machine,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.order = [...machine.threads];
    this.moves = machine.threads.map((thread) => ({
      usual: { thread, way: 'usual' },
      other: { thread, way: 'other' },
      spurious: { thread, way: 'spurious' },
    }));
  }

  /** Takes a step. Undefined if no thread can. */
  step(): Move | undefined {
    const { order, random } = this;
    for (let left = order.length; left > 0; left--) {
      const pick = random.below(left);
      const thread = order[pick];
      const way = this.move(thread);
      if (way) return this.moves[thread][way];
      order[pick] = order[left - 1];
      order[left - 1] = thread;
    }
    return undefined;
  }

  private move(thread: number): Way | undefined {
    const { machine, random } = this;
    const mayAbort = machine.mayAbortSpuriously(thread);
    if (!mayAbort || random.below(SPURIOUS_ODDS) > 0) {
      const way = random.below(OTHER_WAY_ODDS) === 0 ? 'other' : 'usual';
      if (machine.step(thread, way)) return way;
    }
    return mayAbort && machine.step(thread, 'spurious') ? 'spurious' : undefined;
  }
}
