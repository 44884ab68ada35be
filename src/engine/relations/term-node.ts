import { volatility } from '../../cat/term-table.js';
import type { Recursion, Term } from '../../cat/term.js';

/** How a term is computed. Numbers, since the evaluator switches on them in its innermost loop. */
export const enum Kernel {
  Leaf,
  Variable,
  Fixpoint,
  Union,
  Intersection,
  Difference,
  Sequence,
  /** The rows of `b` that are in the set `a`; a set `b` stands for each of its rows. */
  SelectRows,
  Inverse,
  Closure,
  Identity,
  Domain,
  Range,
  DifferentValues,
}

const KERNELS: Partial<Record<Term['operator'], Kernel>> = {
  variable: Kernel.Variable,
  fixpoint: Kernel.Fixpoint,
  union: Kernel.Union,
  intersection: Kernel.Intersection,
  difference: Kernel.Difference,
  sequence: Kernel.Sequence,
  product: Kernel.SelectRows,
  inverse: Kernel.Inverse,
  closure: Kernel.Closure,
  identity: Kernel.Identity,
  domain: Kernel.Domain,
  range: Kernel.Range,
  differentValues: Kernel.DifferentValues,
};

/** A `let rec`. `inputs` are the largest parts of its bodies that its own variables do not affect. */
export interface System {
  readonly variables: TermNode[];
  readonly bodies: TermNode[];
  readonly inputs: TermNode[];
  /** By the index of the variable; one is made when a term asks for it. */
  readonly solutions: (TermNode | undefined)[];
}

/** A term with the state of its value. Times are those of the store's clock. */
export class TermNode {
  kernel: Kernel = Kernel.Leaf;
  a: TermNode = this;
  b: TermNode = this;
  /** The operand to compute first. If it is empty, only a union needs the other. */
  first: TermNode = this;
  system: System | undefined = undefined;
  readonly isSet: boolean;
  readonly volatility: number;
  /** Where its value is: see `MatrixStore`. */
  layout = -1;
  offset = 0;
  rows = 0;
  empty = true;
  /** When the value was last found to be current, and to have no cycle. */
  checkedAt = -1;
  acyclicAt = -1;
  /** For a base term, the version of the choices that it holds. */
  version = -1;
  /** The last two times that it became different. */
  changedAt = -1;
  changedBefore = -1;

  constructor(readonly term: Term) {
    this.isSet = term.sort === 'set';
    this.volatility = volatility(term);
  }
}

const nodes = new WeakMap<Term, TermNode>();
const systems = new WeakMap<Recursion, System>();

export function nodeOf(term: Term): TermNode {
  let node = nodes.get(term);
  if (node) return node;
  nodes.set(term, (node = new TermNode(term)));
  node.kernel = KERNELS[term.operator] ?? Kernel.Leaf;
  if (term.recursion) {
    node.system = systemOf(term.recursion);
    node.system.solutions[term.index] = node;
    return node;
  }
  let [a, b = a] = term.operands;
  if (!a) return node;
  // `[S]; r` selects rows and `r; [S]` masks columns, both cheaper than a sequence.
  if (term.operator === 'sequence' && a.operator === 'identity')
    [node.kernel, a] = [Kernel.SelectRows, a.operands[0]];
  else if (term.operator === 'sequence' && b.operator === 'identity')
    [node.kernel, b] = [Kernel.Intersection, b.operands[0]];
  [node.a, node.b] = [nodeOf(a), nodeOf(b)];
  node.first = node.kernel === Kernel.Intersection && b.sort !== a.sort ? node.b : node.a;
  return node;
}

function systemOf(recursion: Recursion): System {
  let system = systems.get(recursion);
  if (system) return system;
  const inner = new Set(recursion.variables);
  const reached = new Set(recursion.bodies);
  const inputs: Term[] = [];
  for (const term of reached) {
    if (!term.free.some((variable) => inner.has(variable))) inputs.push(term);
    else {
      term.recursion?.variables.forEach((variable) => inner.add(variable));
      term.operands.forEach((operand) => reached.add(operand));
    }
  }
  system = {
    variables: recursion.variables.map(nodeOf),
    bodies: recursion.bodies.map(nodeOf),
    inputs: inputs.map(nodeOf),
    solutions: [],
  };
  systems.set(recursion, system);
  return system;
}
