import { isEnabled } from '../../engine/reductions/reductions.js';
import { STEPS_PER_LOOK } from '../../engine/search/progress.js';
import { lockTransactions } from '../../mapping/lock-transactions.js';
import { isSequential, promisesScToRaceFree } from '../../models/drf-models.js';
import type { Program } from '../../program/program.js';
import { loopsOf } from '../../states/loops.js';
import { obstacleIn } from '../../states/obstacles.js';
import { Abandoned } from '../../states/state-layout.js';
import type { StateSearch, StateVisitor } from '../../states/state-search.js';
import type { RaceOptions, VerdictOptions } from '../options.js';
import type { Decided } from '../results.js';
import { isWrittenAssumption, withStoppingAssumptions } from '../subject/assumptions.js';
import type { Subject } from '../subject/prepare.js';
import { usesWeakOrders } from '../races/weak-orders.js';

/** A computation that pauses now and then, and says how much work it has done since it last did. */
export type Resumable<Answer> = Generator<number, Answer, void>;

/** The search over states, as one question needs it. With `underScOnly`, it need not first show that nothing races. */
export type StateMethod<Answer> = (
  program: Program,
  underScOnly: boolean,
) => Resumable<Answer & Pick<Decided, 'statesSearched'>>;

/** The enumerator takes so many steps alone, so that a small program keeps its count of executions. */
const HEAD_START = 20_000;
/** After that, the search over states gets this much work for each step of the enumerator. */
const WORK_PER_STEP = 250;
const SLICE = 500_000;

/**
 * Lets the search over states take turns with the enumerator, until either has the answer. Each is far
 * quicker on some programs, and the text does not say which. Turns are measured in steps and not in time,
 * so the same method decides on every run.
 */
export class MethodChoice<Answer> {
  /** For `enumerate`. */
  readonly bounds: Subject['bounds'] & { readonly verdictOnly: boolean };
  /** Why the search over states gave no answer, if it was tried or asked for. */
  obstacle: string | undefined;
  private search: ReturnType<StateMethod<Answer>> | undefined;
  private answer: (Answer & Decided) | undefined;
  private work = 0;
  private looks = 0;

  /** `required`: only the search over states can answer, so the bound on loops does not rule it out. */
  constructor(
    private readonly subject: Subject,
    options: VerdictOptions & Pick<RaceOptions, 'sync'>,
    private readonly byStates: StateMethod<Answer>,
    required = false,
  ) {
    const { bounds } = subject;
    const isWanted =
      required || (!options.allExecutions && bounds.unroll === undefined && isEnabled('states'));
    // That one part of the executions has no race proves nothing.
    if (
      isWanted &&
      !bounds.part &&
      (isSequential(subject.model) || (!options.sync?.length && obeysTheorem(subject)))
    )
      this.search = this.start();
    const interrupt = (steps: number, fraction: number): boolean =>
      bounds.interrupt?.(steps, fraction) || this.takeTurn(steps);
    this.bounds = { ...bounds, verdictOnly: !options.allExecutions, ...(this.search && { interrupt }) };
    if (this.search && (required || !isEnabled('enumeration-first') || isMeantToRunForEver(subject.written)))
      this.advance(Infinity);
  }

  /** The answer of the search over states, so far. */
  get decided(): (Answer & Decided) | undefined {
    return this.answer;
  }

  /** The same after it has run to its end, for when the enumerator has left the question open. */
  finish(): (Answer & Decided) | undefined {
    this.advance(Infinity);
    return this.answer;
  }

  /** For a result that stays unknown. */
  notes(): string[] {
    return this.obstacle === undefined ? [] : [`the search over states gave up too: ${this.obstacle}`];
  }

  /** Nothing is prepared before its first turn, which most programs never give it. */
  private *start(): ReturnType<StateMethod<Answer>> {
    const { written, model } = this.subject;
    const program = withStoppingAssumptions(
      written.dialect === 'portable' ? lockTransactions(written) : written,
    );
    const obstacle = obstacleIn(program);
    if (obstacle) throw new Abandoned(obstacle);
    return yield* this.byStates(program, isSequential(model));
  }

  /** Lets the search over states catch up with the enumerator, and says whether it has the answer. */
  private takeTurn(steps: number): boolean {
    // On a large graph each step is so dear that the enumerator looks up after every one.
    const effort = Math.max(steps, ++this.looks * STEPS_PER_LOOK);
    return this.advance((effort - HEAD_START) * WORK_PER_STEP);
  }

  /** Whether it has the answer. */
  private advance(work: number): boolean {
    const { deadline = Infinity, interrupt } = this.subject.bounds;
    while (this.search && this.work < work) {
      if (performance.now() > deadline || (work === Infinity && interrupt?.(0, NaN))) return false;
      try {
        const turn = this.search.next();
        if (!turn.done) {
          this.work += turn.value;
          continue;
        }
        this.answer = { ...turn.value, method: isSequential(this.subject.model) ? 'states' : 'drf-theorem' };
      } catch (error) {
        if (!(error instanceof Abandoned)) throw error;
        this.obstacle = error.message;
      }
      this.search = undefined;
    }
    return this.answer !== undefined;
  }
}

const isMeantToRunForEver = ({ threads }: Program): boolean =>
  threads.some(({ code }) => loopsOf(code).some(({ hasExit }) => !hasExit));

/** If no execution under SC has a race, the model allows this program nothing else. */
function obeysTheorem({ written, model }: Subject): boolean {
  if (!isEnabled('drf-theorem') || !promisesScToRaceFree(model)) return false;
  // On a machine an assumption is no branch, so it does not hold back a later write.
  const assumes = written.threads.some(({ code }) => code.some((each) => isWrittenAssumption(written, each)));
  // A condition variable's own accesses are weak, and a signal outside the mutex can show it.
  const signals = written.objects.some(({ kind }) => kind === 'condvar');
  return ['portable', 'C'].includes(written.dialect) && !assumes && !signals && !usesWeakOrders(written);
}

/** Runs a search in slices. Gives false if the visitor ended it. */
export function* completes(search: StateSearch, visitor: StateVisitor): Resumable<boolean> {
  for (;;) {
    const before = search.work;
    const outcome = search.run(visitor, before + SLICE);
    if (outcome !== 'paused') return outcome === 'complete';
    yield search.work - before;
  }
}
