import { bodiesOf } from '../../program/control-flow.js';
import type { Program } from '../../program/program.js';
import { errorAt } from '../../source/input-error.js';
import { CausalModel } from '../causal/causal-model.js';
import { CausalSearch } from '../causal/causal-search.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import { spinRulesOf, UNROLL_SPINS, type SpinRules } from '../consistency/spin-rules.js';
import type { Visitor } from '../execution.js';
import { notesOnPieces } from '../memory/piece-notes.js';
import { isEnabled } from '../reductions/reductions.js';
import { Learned } from './learned.js';
import type { Part } from './partition.js';
import { Progress } from './progress.js';
import { Search } from './search.js';
import type { Omissions, SearchOptions, Task } from './task.js';

/** What differs between the searches of one program. */
export interface Attempt {
  readonly unroll: number | undefined;
  /** How many steps it may take. */
  readonly budget?: number;
  readonly stopsAtCut?: boolean;
  readonly part?: Part;
}

export interface SearchSummary<Found> {
  readonly found: Found;
  readonly omissions: Omissions;
  readonly steps: number;
  /** Its visitor has stopped it. */
  readonly stopped: boolean;
  readonly exhausted: Progress['exhausted'];
  /** See `Learned`. */
  readonly stale: boolean;
}

/** Runs searches of one program under one model, each with what the earlier ones have learned. */
export class Searches {
  private readonly causal: CausalModel | undefined;
  private readonly learned: Learned;
  private readonly progress: Progress;
  private readonly spins: SpinRules;

  constructor(
    private readonly program: Program,
    private readonly model: FittedModel,
    private readonly options: SearchOptions,
  ) {
    this.learned = new Learned(program);
    this.progress = new Progress(options);
    const maySpin = isEnabled('spin-loops') && hasLoops(program);
    this.spins = maySpin ? spinRulesOf(model, program, options.keepSpins === true) : UNROLL_SPINS;
    // On a litmus test with no loop, the general search gains more from what the goal and the model rule out.
    const isWorthIt = options.verdictOnly || !!program.procedures || hasLoops(program);
    const causal =
      isWorthIt && !program.filter && isEnabled('causal-search') ? CausalModel.of(model, program) : undefined;
    this.causal = causal && !(this.spins.dropsWrites && this.spins.forwardsWriteBacks) ? causal : undefined;
  }

  /** The general search runs threads on symbols, and may guess values. It alone takes mixed sizes in a litmus test. */
  get guesses(): boolean {
    return !this.causal || this.learned.layouts.length > 0;
  }

  get notes(): string[] {
    return notesOnPieces(this.program, this.learned, this.model.specialization);
  }

  /** Starts again, with a new collector, until a search is not stale. */
  run<Found extends { visit: Visitor }>(attempt: Attempt, newCollector: () => Found): SearchSummary<Found> {
    for (;;) {
      const summary = this.runOnce(attempt, newCollector);
      if (!summary.stale || summary.exhausted) return summary;
    }
  }

  runOnce<Found extends { visit: Visitor }>(
    attempt: Attempt,
    newCollector: () => Found,
  ): SearchSummary<Found> {
    const { program, model, learned, progress, spins } = this;
    const { unroll, part, budget = Infinity, stopsAtCut = false } = attempt;
    const found = newCollector();
    let stopped = false;
    const visit: Visitor = (execution) => (stopped = found.visit(execution) === true);
    const before = progress.steps;
    learned.stale = false;
    learned.isPart = part !== undefined;
    progress.begin(budget);
    const options = { ...this.options, unroll, part };
    const omissions = this.search({ program, model, options, spins, learned, progress, stopsAtCut, visit });
    const { steps, exhausted } = progress;
    return { found, omissions, steps: steps - before, stopped, exhausted, stale: learned.stale && !stopped };
  }

  private search(task: Task): Omissions {
    try {
      return (this.causal && !this.guesses ? new CausalSearch(task, this.causal) : new Search(task)).run();
    } catch (error) {
      // A value is a tree of symbols, which a long computation can make too deep for the stack. Matrices have a limit too.
      if (!(error instanceof RangeError)) throw error;
      throw errorAt(task.program.source, 0, 'limit', 'an execution of this test is too long to search');
    }
  }
}

export const hasLoops = (program: Program): boolean =>
  bodiesOf(program).some(({ code }) =>
    code.some((instruction, pc) => 'target' in instruction && instruction.target <= pc),
  );
