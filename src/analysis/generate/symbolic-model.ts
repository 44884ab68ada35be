import type { Axiom } from '../../cat/axiom.js';
import { Specializer } from '../../cat/specialize.js';
import type { Recursion, Term } from '../../cat/term.js';
import type { LoadedModel } from '../../models/model.js';
import { errorAt } from '../../source/input-error.js';
import type { Choices } from './choices.js';
import { FALSE, TRUE, type Diagrams, type Formula } from './decision-diagrams.js';
import type { Expansions } from './expansions.js';
import type { Skeleton } from './skeleton.js';
import { EMPTY_RELATIONS, KNOWN_RELATIONS, SymbolicEvents, type Formulas } from './symbolic-events.js';

/** Given the choices of a program: for an execution of it, the tests in which a model allows that execution. */
export type Judge = (choices: Choices) => (skeleton: Skeleton) => Formula;

/** Judges all tests of a skeleton at once. Gives nothing for a model that must see each test run. */
export function symbolicJudge(model: LoadedModel, expansions: Expansions): Judge | undefined {
  const specializer = Specializer.of(model.text);
  const present = new Set([...expansions.sets, ...KNOWN_RELATIONS, 'R', 'W', 'F', 'IW', 'FW', 'NA']);
  const { exact, comparesValues, required } = specializer.specialize((name) => present.has(name));
  const terms = new Set(specializer.general.required.map(({ term }) => term));
  for (const term of terms) term.operands.forEach((operand) => terms.add(operand));
  const isUnknown = ({ operator, sort, name }: Term): boolean =>
    operator === 'base' && sort === 'relation' && !present.has(name) && !EMPTY_RELATIONS.includes(name);
  if (!exact || comparesValues || [...terms].some(isUnknown)) return undefined;
  return (choices) => {
    const evaluation = new Evaluation(choices.diagrams, new SymbolicEvents(choices, expansions));
    return (skeleton) => evaluation.allowed(required, skeleton);
  };
}

/** The terms of a model on matrices of formulas, for the executions of one program. */
class Evaluation {
  private readonly n: number;
  /** The values that last for the program, for one execution, and for one round of a fixpoint. */
  private readonly known = [new Map<Term, Formulas>(), new Map<Term, Formulas>(), new Map<Term, Formulas>()];
  private readonly variables = new Map<Term, Formulas>();
  private skeleton: Skeleton = [];
  private axiom: Axiom | undefined;

  constructor(
    private readonly diagrams: Diagrams,
    private readonly events: SymbolicEvents,
  ) {
    this.n = events.size;
  }

  allowed(axioms: readonly Axiom[], skeleton: Skeleton): Formula {
    this.skeleton = skeleton;
    this.known[1].clear();
    let allowed = TRUE;
    for (const axiom of axioms) {
      if (allowed === FALSE) break;
      const fails = this.violation((this.axiom = axiom));
      allowed = axiom.negated ? this.diagrams.and(allowed, fails) : this.diagrams.andNot(allowed, fails);
    }
    return allowed;
  }

  private violation({ test, term }: Axiom): Formula {
    const { n, diagrams } = this;
    const value = test === 'acyclic' ? this.withPaths(this.valueOf(term), true) : this.valueOf(term);
    let found = FALSE;
    for (let at = 0; at < value.length; at += test === 'empty' ? 1 : n + 1)
      found = diagrams.or(found, value[at]);
    return found;
  }

  private valueOf(term: Term): Formulas {
    if (term.operator === 'variable') return this.variables.get(term)!;
    const known = this.cacheOf(term);
    let value = known.get(term);
    if (!value) known.set(term, (value = this.compute(term)));
    return value;
  }

  private cacheOf({ free, dynamic }: Term): Map<Term, Formulas> {
    return this.known[free.length > 0 ? 2 : Number(dynamic)];
  }

  private empty({ sort }: Pick<Term, 'sort'>): Formulas {
    return new Array<Formula>(sort === 'set' ? this.n : this.n * this.n).fill(FALSE);
  }

  private compute(term: Term): Formulas {
    const { n, diagrams, events } = this;
    const { operator, operands, name } = term;
    if (operator === 'all') return events.all();
    if (operator === 'base')
      return term.sort === 'set' ? events.set(name, this.skeleton) : events.relation(name, this.skeleton);
    if (operator === 'fixpoint') return this.solve(term.recursion!)[term.index];
    if (operator === 'closure') return this.withPaths(this.valueOf(operands[0]), false);
    const result = this.empty(term);
    if (operator === 'empty') return result;
    const a = this.valueOf(operands[0]);
    const b = operands.length > 1 ? this.valueOf(operands[1]) : a;
    switch (operator) {
      case 'union':
        for (let at = 0; at < a.length; at++) result[at] = diagrams.or(a[at], b[at]);
        break;
      case 'intersection':
        for (let at = 0; at < a.length; at++) if (a[at] !== FALSE) result[at] = diagrams.and(a[at], b[at]);
        break;
      case 'difference':
        for (let at = 0; at < a.length; at++) if (a[at] !== FALSE) result[at] = diagrams.andNot(a[at], b[at]);
        break;
      case 'sequence':
        for (let i = 0; i < n; i++)
          for (let k = 0; k < n; k++) this.extendRow(result, i, a[i * n + k], b, k, 0);
        break;
      case 'identity':
        for (let i = 0; i < n; i++) result[i * n + i] = a[i];
        break;
      case 'product':
        for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[i * n + j] = diagrams.and(a[i], b[j]);
        break;
      case 'inverse':
        for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[i * n + j] = a[j * n + i];
        break;
      case 'domain':
      case 'range':
        for (let at = 0; at < a.length; at++) {
          const end = operator === 'domain' ? Math.floor(at / n) : at % n;
          result[end] = diagrams.or(result[end], a[at]);
        }
        break;
      default:
        throw new Error(`a term of kind '${operator}' cannot be computed for all tests at once`);
    }
    return result;
  }

  /** Where `step` holds, adds row `k` of `rest` to row `i` of `result`, from column `first` on. */
  private extendRow(
    result: Formulas,
    i: number,
    step: Formula,
    rest: Formulas,
    k: number,
    first: number,
  ): void {
    if (step === FALSE) return;
    const { n, diagrams } = this;
    for (let j = first; j < n; j++) {
      const next = rest[k * n + j];
      if (next !== FALSE && result[i * n + j] !== TRUE)
        result[i * n + j] = diagrams.or(result[i * n + j], diagrams.and(step, next));
    }
  }

  /**
   * Warshall's closure. For `cyclesOnly`, an event is dropped once the paths through it are added:
   * each cycle still leaves its mark on the diagonal, at its last event.
   */
  private withPaths(relation: Formulas, cyclesOnly: boolean): Formulas {
    const { n } = this;
    const paths = [...relation];
    for (let k = 0; k < n; k++) {
      const first = cyclesOnly ? k + 1 : 0;
      for (let i = first; i < n; i++) this.extendRow(paths, i, paths[i * n + k], paths, k, first);
    }
    return paths;
  }

  /** As in the engine: each equation sees the newest values, until a whole round changes nothing. */
  private solve({ variables, bodies }: Recursion): Formulas[] {
    const assign = (variable: Term, value: Formulas): void => {
      this.variables.set(variable, value);
      this.known[2].clear();
    };
    for (const variable of variables) assign(variable, this.empty(variable));
    for (let grew = true, rounds = 0; grew; rounds++) {
      if (rounds > variables.length * this.n * this.n + 2) {
        const { source, at } = this.axiom!;
        throw errorAt(
          source,
          at,
          'invalid',
          'a recursive definition that this check uses has no fixed point',
        );
      }
      grew = false;
      for (const [i, variable] of variables.entries()) {
        const [old, value] = [this.variables.get(variable)!, this.valueOf(bodies[i])];
        grew ||= value.some((formula, at) => this.diagrams.andNot(formula, old[at]) !== FALSE);
        assign(variable, value);
      }
    }
    return variables.map((variable) => this.variables.get(variable)!);
  }
}
