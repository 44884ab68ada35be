import type { Axiom } from '../../cat/axiom.js';
import { EXTENDS_BASE, Interpreter } from '../../cat/interpreter.js';
import { TermTable } from '../../cat/term-table.js';
import type { Term } from '../../cat/term.js';
import type { FittedModel } from '../../engine/consistency/compiled-model.js';
import { Divergence, type TermEvaluator } from '../../engine/relations/term-evaluator.js';
import { errorAt } from '../../source/input-error.js';

export interface FailedCheck {
  /** Absent where a `with ... from` had nothing to choose from. */
  readonly axiom?: Axiom;
  readonly names: ReadonlyMap<Term, string>;
}

/**
 * The first check that an execution fails, for each way in which the model can make its own
 * choices. Empty if the model allows the execution.
 */
export function failedChecks(model: FittedModel, relations: TermEvaluator): FailedCheck[] {
  const fails = (axiom: Axiom): boolean => axiom.role === 'require' && !passes(relations, axiom);
  // What `cos-opt.cat` rules out in advance, a check of the model's own usually says better.
  const isWritten = ({ name }: Axiom): boolean => name !== EXTENDS_BASE;
  if (model.specialization.exact) {
    const { axioms, names } = model.specialization;
    const axiom = axioms.filter(isWritten).find(fails) ?? axioms.find(fails);
    return axiom ? [{ axiom, names }] : [];
  }
  const failed: Axiom[] = [];
  let allowed = false;
  const interpreter = new Interpreter(model.text, {
    terms: new TermTable(),
    present: model.present,
    execution: {
      membersOf: (term) => relations.membersOf(term),
      passes(axiom) {
        if (!isWritten(axiom) || !fails(axiom)) return true;
        failed.push(axiom);
        return false;
      },
    },
  });
  interpreter.run((_, axioms) => {
    const axiom = axioms.find(fails);
    if (axiom) failed.push(axiom);
    else allowed = true;
  });
  const { names } = interpreter.evaluator;
  if (allowed) return [];
  return failed.length === 0 ? [{ names }] : failed.map((axiom) => ({ axiom, names }));
}

function passes(relations: TermEvaluator, axiom: Axiom): boolean {
  try {
    return relations.passes(axiom);
  } catch (error) {
    if (!(error instanceof Divergence)) throw error;
    const message = 'a recursive definition that this check uses has no fixed point';
    throw errorAt(axiom.source, axiom.at, 'invalid', message);
  }
}
