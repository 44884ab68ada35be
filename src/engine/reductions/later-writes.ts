// A read need wait for a later write only if one may come.
import { isExtensible, type FittedModel } from '../consistency/compiled-model.js';
import type { Located } from '../graph/event.js';
import { isCut, type Completion } from '../search/completion.js';
import type { Task } from '../search/task.js';
import type { RunContext } from '../threads/run-context.js';
import { isOpen, type ThreadState } from '../threads/thread-state.js';
import { awaitsWriteTo } from './dead-ends.js';
import { isEnabled } from './reductions.js';

/**
 * Whether a write that a read could wait for also shows in some execution in which the read does not wait.
 * So it is where no write depends on a read that sees it, and the model lets any prefix go on.
 */
export function mayLearnWriters({ program, model }: Task): boolean {
  return !!program.procedures && isEnabled('known-writers') && isExtensible(model);
}

export class LaterWrites {
  private readonly coherent: boolean;

  constructor(
    private readonly context: RunContext,
    private readonly completion: Completion,
    private readonly model: FittedModel,
    private readonly hasGoal: boolean,
  ) {
    this.coherent = model.guarantees.coherent && isEnabled('coherence');
  }

  mayCome(read: Located): boolean {
    const { threads, learned, settings } = this.context;
    let later = false;
    for (const state of threads) {
      if (isOpen(state)) later ||= this.mayWrite(state, read);
      else if (isCut(state) && this.mayWrite(state, read)) this.noteWritePastCut(read);
    }
    if (!later || !settings.notesWriters) return later;
    return learned.writers.mayWriteLater(read, (thread) => {
      const state = threads.at(thread);
      if (!state) return true;
      const mayGoOn = isOpen(state) || state.halt.kind === 'joining';
      return mayGoOn && !this.isKeptFrom(state, read);
    });
  }

  private mayWrite(state: ThreadState, read: Located): boolean {
    // A thread of a compiled program may spawn or release another, which may write anywhere.
    if (read.location.owner) return true;
    return (
      !this.isKeptFrom(state, read) && this.context.facts[state.thread].mayWrite(state.pc, read.location)
    );
  }

  /** Under coherence, the thread cannot make the next write that the read could see. */
  private isKeptFrom(state: ThreadState, { thread, location }: Located): boolean {
    return this.coherent && (state.thread === thread || awaitsWriteTo(state, location));
  }

  /**
   * The execution in which the read takes an older write usually shows the cut. It may not, if a goal or a
   * guess rules that write out, or if the write past the cut can depend on this very read.
   */
  private noteWritePastCut({ offered }: Located): void {
    const { completion, context, model } = this;
    const mayBeHidden =
      this.hasGoal ||
      context.threads.some(({ guards }) => guards.length > 0) ||
      (offered > 0 && !model.guarantees.respectsDependencies);
    if (mayBeHidden && completion.checker.mayAllow('open')) completion.noteCuts();
  }
}
