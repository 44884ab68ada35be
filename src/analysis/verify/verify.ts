import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { enumerate, type EnumerateOptions } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { isSequential } from '../../models/drf-models.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS } from '../../program/value.js';
import { errorAt, InputError } from '../../source/input-error.js';
import { isAssumedAway, withStoppingAssumptions } from '../subject/assumptions.js';
import { counterexampleOf, isUndefining } from './counterexample.js';
import { hiddenDeadlockAt } from './hidden-deadlock.js';
import { DATA_RACE } from '../races/racing-pairs.js';
import type { VerifyOptions } from '../options.js';
import { omissionsOf } from '../parts/one-part.js';
import { prepare, type Subject } from '../subject/prepare.js';
import type { Counterexample, Decided, VerifyResult } from '../results.js';
import { MethodChoice } from '../states/method.js';
import { verifyByStates, type VerifiedByStates } from '../states/verify-by-states.js';
import { withoutFinalState } from '../subject/without-final-state.js';

/** After a counterexample, so many more executions are searched for a simpler one. */
const FURTHER_EXECUTIONS = 200;

const THIN_AIR = 'the model allows a value out of thin air, and only some values were tried for it';

/** Checks assertions, the final condition and termination in every execution. Throws `InputError`. */
export function verify(text: string, options: VerifyOptions = {}): VerifyResult {
  const { fairness = false } = options;
  const subject = prepare(text, options, fairness ? 'sc' : undefined);
  if (fairness) checkFairnessFits(subject, options);
  const { program, fitted, heading } = subject;
  const choice = new MethodChoice(
    subject,
    options,
    (written, underScOnly) => verifyByStates(written, underScOnly, fitted, fairness),
    fairness,
  );
  if (choice.decided) return fromStates(subject, choice.decided, 0, fairness);
  const { found, incomplete: cut } = enumerateUntilWrong(subject, choice.bounds);
  const { counterexample, executions } = found;
  const decided = !counterexample && cut.length > 0 ? choice.finish() : undefined;
  if (decided) return fromStates(subject, decided, executions, fairness);

  const incomplete = counterexample
    ? []
    : [...cut, ...(found.metThinAir ? [THIN_AIR] : []), ...hiddenDeadlock(program)];
  if (fairness && !counterexample)
    incomplete.push(
      `starvation takes the search over states, which gave up: ${choice.obstacle ?? 'it was stopped'}`,
    );
  return {
    ...heading,
    incomplete,
    verdict: counterexample ? verdictOf(counterexample) : incomplete.length > 0 ? 'unknown' : 'correct',
    method: 'enumeration',
    ...(fairness && { fairness }),
    executions,
    checked: [...checkedIn(subject), 'termination'],
    ...(counterexample && { counterexample }),
    ...(!counterexample &&
      (found.matches || incomplete.length === 0) &&
      reachability(program, found.matches)),
    notes: [...found.notes(), ...(incomplete.length > 0 && !fairness ? choice.notes() : [])],
  };
}

function checkFairnessFits({ model, bounds }: Subject, { allExecutions }: VerifyOptions): void {
  if (!isSequential(model))
    throw new InputError(
      'invalid',
      `fairness is checked only under the model 'sc', and not under '${model.name}'`,
    );
  if (allExecutions || bounds.part) {
    const asked = allExecutions ? 'count all executions' : 'be cut into parts';
    throw new InputError('invalid', `fairness is checked by a search over states, which cannot ${asked}`);
  }
}

function enumerateUntilWrong(
  { program, fitted }: Subject,
  bounds: EnumerateOptions,
): { found: Verifier; incomplete: readonly string[] } {
  // The search at a higher bound may find a counterexample and then be given up.
  const verifiers: Verifier[] = [];
  const enumerated = enumerate(
    withStoppingAssumptions(program.condition ? program : withoutFinalState(program)),
    fitted,
    bounds,
    () => {
      const verifier = new Verifier(
        program,
        fitted,
        verifiers.some(({ counterexample }) => counterexample),
      );
      verifiers.push(verifier);
      return verifier;
    },
  );
  return {
    found: verifiers.find(({ counterexample }) => counterexample) ?? enumerated.found,
    incomplete: omissionsOf(enumerated, bounds),
  };
}

function fromStates(
  subject: Subject,
  { method, statesSearched, counterexample, isEndless, ends, matches }: VerifiedByStates & Decided,
  executions: number,
  fairness: boolean,
): VerifyResult {
  const { program, heading } = subject;
  const notes = counterexample ? [] : outcomeNotes(program, matches);
  if (isEndless && !ends && program.condition) notes.push('no execution ends, so the condition says nothing');
  else if (isEndless) notes.push(ends ? 'some executions never end' : 'the program never ends');
  if (isEndless && !fairness) notes.push('--fairness asks whether a thread can starve');
  return {
    ...heading,
    incomplete: [],
    verdict: counterexample ? verdictOf(counterexample) : 'correct',
    method,
    statesSearched,
    ...(fairness && { fairness }),
    executions,
    checked: [
      ...checkedIn(subject),
      ...(fairness
        ? (['deadlock', 'starvation'] as const)
        : isEndless
          ? (['deadlock'] as const)
          : (['termination'] as const)),
    ],
    ...(counterexample ? { counterexample } : reachability(program, matches)),
    notes,
  };
}

const verdictOf = ({ kind }: Counterexample): VerifyResult['verdict'] =>
  kind === 'deadlock' || kind === 'starvation' ? kind : 'violated';

const reachability = ({ condition }: Program, reachable: boolean): Pick<VerifyResult, 'reachable'> =>
  condition?.quantifier === 'exists' ? { reachable } : {};

function outcomeNotes({ condition }: Program, matches: boolean): string[] {
  return condition?.quantifier === 'exists' ? [outcomeNote(matches)] : [];
}

export function outcomeNote(matches: boolean): string {
  const outcome = matches ? 'some execution found gives it' : 'no execution found gives it';
  return `an 'exists' condition asks for an outcome and cannot be violated; ${outcome}`;
}

class Verifier {
  executions = 0;
  counterexample: Counterexample | undefined;
  metThinAir = false;
  /** The condition's proposition holds in some complete execution. */
  matches = false;
  private further = 0;
  private readonly flags = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly model: FittedModel,
    /** A search at a lower bound has settled the verdict. */
    private readonly isNeedless: boolean,
  ) {}

  visit(execution: Execution): boolean {
    if (this.isNeedless) return true;
    if (this.goesWrong(execution)) {
      const candidate = counterexampleOf(execution, this.model);
      if (!this.counterexample || isSimpler(candidate, this.counterexample)) this.counterexample = candidate;
      // A long trace is dear to make, and one more is no easier to read.
      this.further += candidate.trace.length >> 5;
    }
    return this.counterexample !== undefined && ++this.further > FURTHER_EXECUTIONS;
  }

  notes(): string[] {
    const notes = [...this.flags].sort().map((flag) => `the model raises the flag '${flag}'`);
    return this.counterexample ? notes : [...notes, ...outcomeNotes(this.program, this.matches)];
  }

  private goesWrong(execution: Execution): boolean {
    const { ending, remarks, unconstrained, repeated } = execution;
    this.metThinAir ||= unconstrained.length > 0;
    if (ending === 'complete' && !repeated) this.executions++;
    if (ending === 'failed' || remarks.some(isUndefining)) return true;
    if (ending === 'cut' || isAssumedAway(execution)) return false;
    if (ending === 'deadlock') return true;
    for (const { name } of remarks) this.flags.add(name);
    const { condition, source } = this.program;
    if (!condition) return false;
    const value = execution.finalValues.evaluate(condition.proposition);
    if (value === undefined || value === MEANINGLESS) {
      throw errorAt(
        source,
        condition.span.start,
        'unsupported',
        'this depends on the numeric value of an address',
      );
    }
    this.matches ||= value !== 0;
    return condition.quantifier === (value === 0 ? 'forall' : '~exists');
  }
}

/** A violation comes before a deadlock, then the trace that is closer to SC, then the shorter one. */
export function isSimpler(a: Counterexample, b: Counterexample): boolean {
  const difference = (measure: (of: Counterexample) => number): number => measure(a) - measure(b);
  return (
    (difference(({ kind }) => +(kind === 'deadlock')) ||
      difference(({ reordered, stale }) => reordered.length + stale.length) ||
      difference(({ trace }) => trace.length)) < 0
  );
}

function hiddenDeadlock(program: Program): string[] {
  const line = hiddenDeadlockAt(program);
  if (line === undefined) return [];
  return [
    `a thread may wait or end with a lock or a read-side section open (line ${line}), and the model ` +
      'has no execution for a deadlock on spinlocks or RCU, so termination is not proved',
  ];
}

function checkedIn({ program, fitted }: Subject): VerifyResult['checked'] {
  const { threads, procedures, condition } = program;
  if (procedures) {
    const findsRaces = fitted.specialization.axioms.some(({ name }) => name === DATA_RACE);
    return ['assertions', ...(findsRaces ? (['races'] as const) : []), 'memory'];
  }
  const asserts = threads.some(({ code }) => code.some(({ op }) => op === 'assert'));
  return [
    ...(asserts ? (['assertions'] as const) : []),
    ...(condition && condition.quantifier !== 'exists' ? (['condition'] as const) : []),
  ];
}
