import { REGISTER_RELATIONS, REGISTER_SETS } from '../program/intrinsic.js';
import type { Axiom } from './axiom.js';
import { Bounds, type Stage } from './bounds.js';
import { Interpreter, type ModelText } from './interpreter.js';
import { TermTable } from './term-table.js';
import { alternativesOf, type Term } from './term.js';

/** A model reduced to axioms, for the tests that have a given choice of base sets and relations. */
export interface Specialization {
  /** As written. */
  readonly axioms: readonly Axiom[];
  /** If not, the axioms are only necessary, and each execution must go through the interpreter. */
  readonly exact: boolean;
  /** What forbids an execution, without what can never fail, and in its cheapest form. */
  readonly required: readonly Axiom[];
  /** Flags, assertions and `undefined_unless` checks, without those that can never say anything. */
  readonly remarks: readonly Axiom[];
  /** The sets besides W that `co` orders; absent if the model has no use for the search's `co`. */
  readonly orderedSets: readonly string[] | undefined;
  /** It may look at the values of events. */
  readonly comparesValues: boolean;
  /** Its checks use register or branch events. */
  readonly usesRegisters: boolean;
  /** Whether its checks may keep the pieces of a mixed-size access together. */
  readonly usesPieces: () => boolean;
  /** The sets that the model's `instructions` and its scopes declare. */
  readonly tags: ReadonlySet<string>;
  /** The predefined names that the model uses. */
  readonly mentioned: ReadonlySet<string>;
  readonly names: ReadonlyMap<Term, string>;
  readonly terms: TermTable;
  /** Checks that can fail on part of an execution only if they fail on all its completions. */
  pruning(stage: Stage): readonly Axiom[];
  /** A term whose value on part of an execution is within this one's on all its completions. */
  lower(term: Term, stage: Stage): Term;
}

const specializers = new WeakMap<ModelText, Specializer>();

/** Specializes one model, for any number of tests. Its specializations share their terms. */
export class Specializer {
  private readonly terms = new TermTable();
  private readonly bounds = new Map<Stage, Bounds>();

  /** For a test that has everything. Making it reports the model's errors. */
  readonly general: Specialization;

  constructor(private readonly text: ModelText) {
    this.general = this.specialize(() => true);
  }

  static of(text: ModelText): Specializer {
    return specializers.get(text) ?? specializers.set(text, new Specializer(text)).get(text)!;
  }

  get size(): number {
    return this.terms.size;
  }

  specialize(present: (name: string) => boolean): Specialization {
    const { terms } = this;
    const interpreter = new Interpreter(this.text, { terms, present });
    let axioms: readonly Axiom[] = [];
    interpreter.run((_, found) => (axioms = found));
    const { exact, tags } = interpreter;
    const live = axioms.filter(
      ({ term, negated, role }) => term.operator !== 'empty' || negated !== (role === 'flag'),
    );
    const required = live.filter(({ role }) => role === 'require').map((axiom) => this.cheapest(axiom));
    const pruning = new Map<Stage, Axiom[]>();
    const chosen = dynamicTermsOf(axioms);
    const usesCoherence = interpreter.orderedSets !== undefined || chosen.some(({ name }) => name === 'co');
    return {
      axioms,
      exact,
      required,
      remarks: live.filter(({ role }) => role !== 'require'),
      orderedSets: usesCoherence ? (interpreter.orderedSets ?? []) : undefined,
      comparesValues: !exact || chosen.some(({ operator }) => operator === 'differentValues'),
      usesRegisters: usesRegisters(exact ? live : undefined, interpreter.evaluator.mentioned),
      usesPieces: () => !exact || usesAny(required, ['same-access']),
      tags,
      mentioned: interpreter.evaluator.mentioned,
      names: interpreter.evaluator.names,
      terms,
      lower: (term, stage) => this.lower(term, stage),
      pruning: (stage) => pruning.get(stage) ?? pruning.set(stage, this.weaken(required, stage)).get(stage)!,
    };
  }

  private lower(term: Term, stage: Stage): Term {
    let bounds = this.bounds.get(stage);
    if (!bounds) this.bounds.set(stage, (bounds = new Bounds(this.terms, stage)));
    return bounds.lower(term);
  }

  private weaken(required: readonly Axiom[], stage: Stage): Axiom[] {
    return required
      .filter(({ negated }) => !negated)
      .map((axiom) => ({ ...axiom, term: this.lower(axiom.term, stage) }))
      .filter(({ term }) => term.operator !== 'empty');
  }

  /** A closure that only feeds a check for cycles need not be computed. */
  private cheapest(axiom: Axiom): Axiom {
    const closed = axiom.test === 'irreflexive' && axiom.term.operator === 'closure';
    if (axiom.test !== 'acyclic' && !closed) return axiom;
    const steps = (term: Term): Term[] =>
      alternativesOf(term).flatMap((part) => (part.operator === 'closure' ? steps(part.operands[0]) : part));
    return {
      ...axiom,
      test: 'acyclic',
      term: this.terms.unionOf('relation', [...new Set(steps(axiom.term))]),
    };
  }
}

function dynamicTermsOf(axioms: readonly Axiom[]): Term[] {
  const reached = new Set(axioms.map(({ term }) => term));
  for (const term of reached) {
    for (const operand of term.operands) if (operand.dynamic) reached.add(operand);
  }
  return [...reached];
}

/** Without `axioms`, parts of the model were passed over, and any name that it mentions may matter. */
function usesRegisters(axioms: readonly Axiom[] | undefined, mentioned: ReadonlySet<string>): boolean {
  const names = [...REGISTER_SETS, ...REGISTER_RELATIONS].filter((name) => mentioned.has(name));
  return names.length > 0 && (!axioms || usesAny(axioms, names));
}

function usesAny(axioms: readonly Axiom[], names: readonly string[]): boolean {
  const reached = new Set(axioms.map(({ term }) => term));
  for (const term of reached) for (const operand of term.operands) reached.add(operand);
  return [...reached].some(({ name }) => names.includes(name));
}
