import type { Axiom } from '../../cat/axiom.js';
import type { Stage } from '../../cat/bounds.js';
import { Interpreter } from '../../cat/interpreter.js';
import { TermTable } from '../../cat/term-table.js';
import { errorAt } from '../../source/input-error.js';
import type { FittedModel } from './compiled-model.js';
import type { Graph } from '../graph/graph.js';
import { Divergence, TermEvaluator } from '../relations/term-evaluator.js';
import { nodeOf, type TermNode } from '../relations/term-node.js';

const NO_REMARKS: readonly Axiom[] = [];

interface Check {
  readonly axiom: Axiom;
  readonly node: TermNode;
}

const checksOf = (axioms: readonly Axiom[]): Check[] =>
  axioms.map((axiom) => ({ axiom, node: nodeOf(axiom.term) }));

/** Applies a model to the graph. */
export class ConsistencyChecker {
  readonly relations: TermEvaluator;
  /** How many graphs have failed a check. */
  rejections = 0;
  /** How many have gone through the interpreter. */
  interpretations = 0;
  private readonly pruning: Partial<Record<Stage, Check[]>> = {};
  private readonly required: Check[];
  private readonly remarks: Check[];

  constructor(
    graph: Graph,
    private readonly model: FittedModel,
  ) {
    this.relations = new TermEvaluator(graph);
    const { exact, required, remarks } = model.specialization;
    this.required = checksOf(exact ? required : []);
    this.remarks = checksOf(exact ? remarks : []);
  }

  /** False only if the model forbids every completion of the graph. */
  mayAllow(stage: Stage): boolean {
    return this.passesAll((this.pruning[stage] ??= checksOf(this.model.specialization.pruning(stage))));
  }

  /**
   * Calls `allow` if the model allows the complete graph, with the flags that it raises and the
   * `undefined_unless` checks that it fails. A model that makes choices of its own may allow it in several ways.
   */
  check(allow: (remarks: readonly Axiom[]) => void): void {
    if (this.model.specialization.exact) {
      if (this.passesAll(this.required)) allow(this.raised(this.remarks));
    } else if (this.mayAllow('closed')) {
      this.interpretations++;
      const execution = {
        membersOf: this.relations.membersOf.bind(this.relations),
        passes: (axiom: Axiom) => this.passesAll(checksOf([axiom])),
      };
      const interpreter = new Interpreter(this.model.text, {
        terms: new TermTable(),
        present: this.model.present,
        execution,
      });
      interpreter.run((_, axioms) =>
        allow(this.raised(checksOf(axioms.filter(({ role }) => role !== 'require')))),
      );
    }
  }

  private passesAll(checks: readonly Check[]): boolean {
    for (const check of checks) {
      if (this.passes(check)) continue;
      this.rejections++;
      return false;
    }
    return true;
  }

  private passes({ axiom, node }: Check): boolean {
    try {
      return this.relations.passes(axiom, node);
    } catch (error) {
      if (!(error instanceof Divergence)) throw error;
      throw errorAt(
        axiom.source,
        axiom.at,
        'invalid',
        'a recursive definition that this check uses has no fixed point',
      );
    }
  }

  private raised(remarks: readonly Check[]): readonly Axiom[] {
    let raised = NO_REMARKS;
    for (const check of remarks) {
      const { axiom } = check;
      if (this.passes(check) !== (axiom.role === 'flag')) continue;
      if (axiom.role === 'assert')
        throw errorAt(axiom.source, axiom.at, 'invalid', `the model's assertion '${axiom.name}' fails`);
      raised = [...raised, axiom];
    }
    return raised;
  }
}
