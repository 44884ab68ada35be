import type { Program } from '../../program/program.js';
import type { SpinRules } from '../consistency/spin-rules.js';
import { NO_DEPENDENCIES } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import { Memory } from '../memory/memory.js';
import type { Learned } from '../search/learned.js';
import type { CodeFacts } from './code-facts.js';
import { ThreadState } from './thread-state.js';

export interface RunSettings {
  /** Without it, a loop is cut only when it stops making progress. */
  readonly unroll: number | undefined;
  /** The most events in one execution. */
  readonly events: number;
  /** A thread halts at each read until the search has chosen its source, so it never computes on symbols. */
  readonly eager: boolean;
  readonly tracksDependencies: boolean;
  /** Past this many events, branches add no control dependency. Only for a model that has no use for them. */
  readonly controlEvents: number;
  readonly spins: SpinRules;
  /** Each write is reported to `Learned.writers`. */
  readonly notesWriters: boolean;
  readonly defersAssertions: boolean;
  /** The search sets `Event.contested`, and offers a read that only spins every later write. */
  readonly findsContests: boolean;
  /** The search needs `History.twin`. */
  readonly findsTwins: boolean;
}

/** A state of the search that it can come back to. */
export interface Checkpoint {
  readonly events: number;
  readonly changes: number;
  readonly edits: number;
  readonly threads: number;
}

/** What the threads of one search share. */
export class RunContext {
  readonly program: Program;
  readonly threads: ThreadState[];
  readonly memory: Memory;
  /** Of the threads that the program starts with. */
  readonly facts: readonly CodeFacts[];
  /** Over all executions: see `arriveAtLoop`. */
  lateRepeats = 0;
  lateRetries = 0;
  /** The states that `edit` has replaced. */
  private readonly replaced: ThreadState[] = [];
  private version = 0;

  constructor(
    readonly graph: Graph,
    readonly learned: Learned,
    readonly settings: RunSettings,
  ) {
    const program = (this.program = graph.program);
    this.memory = new Memory(program, learned);
    this.facts = program.threads.map((_, thread) => learned.facts(thread));
    this.threads = program.threads.map(({ registers }, thread) => {
      const dependencies = registers.map(() => NO_DEPENDENCIES);
      return Object.assign(new ThreadState(thread, [...registers], dependencies), { version: this.version });
    });
  }

  /** A thread's state, which may be changed until the next checkpoint. */
  edit(thread: number): ThreadState {
    const state = this.threads[thread];
    if (state.version === this.version) return state;
    this.replaced.push(state);
    const copy = (this.threads[thread] = state.copy(this.settings.tracksDependencies));
    copy.version = this.version;
    return copy;
  }

  checkpoint(): Checkpoint {
    this.version++;
    return {
      events: this.graph.size,
      changes: this.memory.journal.length,
      edits: this.replaced.length,
      threads: this.threads.length,
    };
  }

  /** The writes made since must have left the coherence order. */
  restore({ events, changes, edits, threads }: Checkpoint): void {
    const { graph, replaced } = this;
    this.version++;
    graph.truncate(events);
    this.memory.rollBack(changes);
    while (replaced.length > edits) {
      const state = replaced.pop()!;
      this.threads[state.thread] = state;
    }
    while (this.threads.length > threads) {
      this.threads.pop();
      graph.threads.pop();
    }
  }

  /** Whether a halted thread can go on with no choice to make. */
  canRun({ halt }: ThreadState): boolean {
    return (
      halt.kind === 'ready' || (halt.kind === 'joining' && this.threads[halt.thread].halt.kind === 'finished')
    );
  }
}
