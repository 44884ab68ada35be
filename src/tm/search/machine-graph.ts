import { StateGraph } from '../../states/state-graph.js';
import type { Move, Way } from '../machine/machine.js';
import type { Abort, Outcome } from '../machine/outcome.js';

/** A move, and what came of it as far as progress goes. */
export interface Transition extends Move {
  readonly committed: boolean;
  readonly aborts: readonly Abort[];
}

const WAYS: readonly Way[] = ['usual', 'other', 'spurious'];

/** The states of a program on a system. */
export class MachineGraph extends StateGraph<Transition> {
  label(thread: number, way: Way, { committed, aborts }: Outcome): number {
    let key: number | string = (thread * WAYS.length + WAYS.indexOf(way)) * 2 + Number(committed);
    for (const abort of aborts) key = `${key} ${abort.thread} ${abort.cause} ${abort.by}`;
    return this.labelFor(key) ?? this.addLabel(key, { thread, way, committed, aborts: [...aborts] });
  }
}
