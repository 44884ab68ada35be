import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import type { Program } from '../../program/program.js';
import { MEANINGLESS } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import { isAssumedAway, stoppingAtAssumptions } from '../subject/assumptions.js';
import { counterexampleOf, isUndefining } from './counterexample.js';
import { hiddenDeadlockAt } from './hidden-deadlock.js';
import type { Options } from '../options.js';
import { prepare } from '../subject/prepare.js';
import type { Counterexample, VerifyResult } from '../results.js';
import { withoutFinalState } from '../subject/without-final-state.js';

/** After a counterexample, so many more executions are searched for a simpler one. */
const FURTHER_EXECUTIONS = 200;

const THIN_AIR = 'the model allows a value out of thin air, and only some values were tried for it';

/** Checks assertions, the final condition and termination in every execution. Throws `InputError`. */
export function verify(text: string, options: Options = {}): VerifyResult {
  const { program, fitted, heading, bounds } = prepare(text, options);
  // The search at a higher bound may find a counterexample and then be given up.
  const verifiers: Verifier[] = [];
  const enumerated = enumerate(
    stoppingAtAssumptions(program.condition ? program : withoutFinalState(program)),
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
  const found = verifiers.find(({ counterexample }) => counterexample) ?? enumerated.found;
  const { counterexample, executions } = found;
  const incomplete = counterexample
    ? []
    : [...enumerated.incomplete, ...(found.metThinAir ? [THIN_AIR] : []), ...hiddenDeadlock(program)];
  let verdict: VerifyResult['verdict'] = incomplete.length > 0 ? 'unknown' : 'correct';
  if (counterexample) verdict = counterexample.kind === 'deadlock' ? 'deadlock' : 'violated';
  const isSettled =
    program.condition?.quantifier === 'exists' && (found.matching > 0 || verdict === 'correct');
  return {
    ...heading,
    incomplete,
    verdict,
    executions,
    checked: checkedIn(program),
    ...(counterexample && { counterexample }),
    ...(isSettled && { reachable: found.matching > 0 }),
    notes: found.notes(),
  };
}

class Verifier {
  executions = 0;
  counterexample: Counterexample | undefined;
  metThinAir = false;
  /** Complete executions in which the condition's proposition holds. */
  matching = 0;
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
    if (this.counterexample || this.program.condition?.quantifier !== 'exists') return notes;
    const outcome = this.matching > 0 ? 'some execution found gives it' : 'no execution found gives it';
    return [...notes, `an 'exists' condition asks for an outcome and cannot be violated; ${outcome}`];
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
    if (value !== 0) this.matching++;
    return condition.quantifier === (value === 0 ? 'forall' : '~exists');
  }
}

/** A violation comes before a deadlock, then the trace that is closer to SC, then the shorter one. */
function isSimpler(a: Counterexample, b: Counterexample): boolean {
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

function checkedIn({ threads, condition }: Program): VerifyResult['checked'] {
  const asserts = threads.some(({ code }) => code.some(({ op }) => op === 'assert'));
  return [
    ...(asserts ? (['assertions'] as const) : []),
    ...(condition && condition.quantifier !== 'exists' ? (['condition'] as const) : []),
    'termination',
  ];
}
