// Which spins a model cannot tell from their absence, found from its checks. docs/engine.md has the argument.
import type { Axiom } from '../../cat/axiom.js';
import { alternativesOf, type Term } from '../../cat/term.js';
import { isUnchangedShipped } from '../../models/drf-models.js';
import type { Program } from '../../program/program.js';
import { TermEvaluator } from '../relations/term-evaluator.js';
import type { FittedModel } from './compiled-model.js';
import { eventKindsOf, relatesOnlyConflicts } from './event-kinds.js';
import { Fragment } from './fragment.js';
import { isDependency, Removal } from './removal.js';

export interface SpinRules {
  /** A wait for a lock is no step of the program, so it can be left out under any model. */
  readonly dropsLockWaits: boolean;
  /** A spin of reads and fences can be left out. */
  readonly dropsReads: boolean;
  /** So can one that writes only what was there already, and one that takes a lock and gives it back. */
  readonly dropsWrites: boolean;
  readonly dropsLocks: boolean;
  readonly usesDependencies: boolean;
  /** What a thread writes before a spawn is sure to be older than what the new thread writes. */
  readonly ordersSpawns: boolean;
  /** Threads must record their branches, so that two iterations can be compared. */
  readonly comparesPaths: boolean;
  /** The spins that a race or a flag may need, and how many nests of them one thread may need. */
  readonly keeps: 'none' | 'racing' | 'all';
  readonly keptNests: number;
  /** It may be weaker to read one's own write-back than the write before it. */
  readonly forwardsWriteBacks: boolean;
}

export const UNROLL_SPINS: SpinRules = {
  dropsLockWaits: false,
  dropsReads: false,
  dropsWrites: false,
  dropsLocks: false,
  usesDependencies: true,
  ordersSpawns: false,
  comparesPaths: false,
  keeps: 'none',
  keptNests: 0,
  forwardsWriteBacks: false,
};

/** With `keepsRaces`, the caller looks for races itself, whether or not the model does. */
export function spinRulesOf(model: FittedModel, program: Program, keepsRaces: boolean): SpinRules {
  const { exact, required, remarks } = model.specialization;
  const reads = new Removal(false);
  if (!exact || ![...required, ...remarks].every((check) => survives(check, reads)))
    return { ...UNROLL_SPINS, dropsLockWaits: true };
  const witnessed = remarks.filter(needsWitness);
  const kinds = witnessed.length > 0 ? eventKindsOf(program) : [];
  const onlyRaces = witnessed.every(({ term }) => relatesOnlyConflicts(term, kinds));
  const usesDependencies = [...required, ...remarks].some(({ term }) => reads.mentions(term, isDependency));
  let writes: WriteRules | undefined;
  return {
    dropsLockWaits: true,
    dropsReads: true,
    // Most spins write nothing, and these take longer to find out.
    get dropsWrites() {
      return (writes ??= writeRulesOf(model)).dropsWrites;
    },
    get dropsLocks() {
      return (writes ??= writeRulesOf(model)).dropsLocks;
    },
    usesDependencies,
    ordersSpawns: isUnchangedShipped(model.text),
    comparesPaths:
      usesDependencies ||
      program.threads.some(({ code }) => code.some(({ op }) => op === 'storeConditional')),
    keeps: !onlyRaces ? 'all' : keepsRaces || witnessed.length > 0 ? 'racing' : 'none',
    keptNests: onlyRaces ? 1 : 2,
    get forwardsWriteBacks() {
      return !model.guarantees.causal || !this.dropsLocks;
    },
  };
}

/** It speaks up because of some pair of events, which the execution without the spin must still have. */
const needsWitness = ({ role, negated }: Axiom): boolean => (role === 'flag') === negated;

/** A check that is passed stays passed, and a remark that is raised stays raised. */
function survives(check: Axiom, removal: Removal): boolean {
  const { role, negated, test, term } = check;
  if (role === 'require') return !negated && removal.shrinks(term);
  return needsWitness(check) ? test === 'empty' && removal.keeps(term) : removal.shrinks(term);
}

type WriteRules = Pick<SpinRules, 'dropsWrites' | 'dropsLocks'>;

function writeRulesOf(model: FittedModel): WriteRules {
  const { required, remarks } = model.specialization;
  // Without atomicity, another write can come between a read and its write-back, which then undoes it.
  if (!model.guarantees.atomic) return { dropsWrites: false, dropsLocks: false };
  const writes = new Removal(true);
  const rest = [...required, ...remarks].filter((check) => !survives(check, writes));
  const reroutes = (check: Axiom, external: boolean): boolean =>
    reroutesThroughCoherence(check, model, writes, external) || model.isShipped(check);
  return {
    dropsWrites: rest.every((check) => reroutes(check, true)),
    dropsLocks: rest.every((check) => reroutes(check, false)),
  };
}

/**
 * Those who read from a write that is left out now read from the one before it. A check for cycles that
 * has all of `co` sees nothing new in that: the new `rf` edge was a `co` edge and then an `rf` edge.
 * With `external`, a check that has only `rfe` will do.
 */
function reroutesThroughCoherence(
  { role, test, negated, term }: Axiom,
  { specialization }: FittedModel,
  writes: Removal,
  external: boolean,
): boolean {
  if (role !== 'require' || test !== 'acyclic' || negated) return false;
  const isReadsFrom = ({ name, operator, operands }: Term): boolean =>
    name === 'rf' ||
    (external &&
      operator === 'intersection' &&
      ['ext', 'rf'].every((base) => operands.some(({ name }) => name === base)));
  const twoWrites = new TermEvaluator(new Fragment('W? W? = co01', true, []));
  return (
    alternativesOf(term).every((part) => isReadsFrom(part) || writes.shrinks(part)) &&
    twoWrites.has(specialization.lower(term, 'fragment'), 0, 1)
  );
}
