// Some reductions have been argued for the checks of the shipped models, and not for every cat text.
// A check is recognized by its structure, whatever its name or its file.
import type { Axiom } from '../../cat/axiom.js';
import type { ModelText } from '../../cat/interpreter.js';
import { Specializer } from '../../cat/specialize.js';
import type { Term } from '../../cat/term.js';
import { isLibrarySource } from '../../models/library.js';
import type { LoadedModel } from '../../models/model.js';
import { listModels, shippedModel } from '../../models/shipped-models.js';

/** Gives a test for whether a check of this model, specialized with `present`, is one of a shipped model. */
export function shippedChecks(
  text: ModelText,
  present: (name: string) => boolean,
): (check: Axiom) => boolean {
  const isShipped = text.files.every(({ source }) => isLibrarySource(source));
  let shipped: Axiom[] | undefined;
  return (check) => {
    if (isShipped && isLibrarySource(check.source)) return true;
    shipped ??= listModels().flatMap(({ name }) => {
      const { required, remarks, exact } = new Specializer(
        (shippedModel(name) as LoadedModel).text,
      ).specialize(present);
      return exact ? [...required, ...remarks] : [];
    });
    return shipped.some(
      ({ test, negated, role, term }) =>
        test === check.test &&
        negated === check.negated &&
        role === check.role &&
        isSameTerm(term, check.term),
    );
  };
}

function isSameTerm(first: Term, second: Term): boolean {
  const matched = new Map<Term, Term>();
  const isSame = (a: Term, b: Term): boolean => {
    if (matched.get(a) === b) return true;
    matched.set(a, b);
    return (
      a.operator === b.operator &&
      a.name === b.name &&
      a.sort === b.sort &&
      !['fixpoint', 'literal', 'unknown'].includes(a.operator) &&
      a.operands.every((operand, i) => isSame(operand, b.operands[i]))
    );
  };
  return isSame(first, second);
}
