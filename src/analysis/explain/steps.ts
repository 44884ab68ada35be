import type { Term } from '../../cat/term.js';
import type { WitnessEdge } from '../results.js';
import type { Derivation } from './derivations.js';
import type { Step } from './explain-result.js';

type Names = ReadonlyMap<Term, string>;

const INFIX: Partial<Record<Term['operator'], string>> = {
  union: ' | ',
  intersection: ' & ',
  difference: ' \\ ',
  sequence: '; ',
  product: ' * ',
};

/** A derivation with only the levels that the model has names for. `indices` renumbers the events. */
export function stepsOf(derivation: Derivation, names: Names, indices: readonly number[]): Step[] {
  const { term, parts } = derivation;
  const ends = { from: indices[derivation.from], to: indices[derivation.to] };
  if (!parts) return [{ ...ends, relation: textOf(term!, names), paths: [] }];
  let paths = parts.map((part) => stepsOf(part, names, indices));
  if (term?.operator === 'inverse') paths = [reversed(paths[0])];
  if (term?.operator !== 'intersection') paths = [paths.flat()];
  paths = paths.filter((path) => path.length > 0);
  // `r & s^-1` reads best as `r` there and `s` back.
  if (paths.length > 1)
    paths = paths.map((path) => (primitiveEdges(path).every(isInverse) ? reversed(path) : path));
  if (!term || paths.length === 0 || (paths.length === 1 && !nameOf(term, names))) return paths.flat();
  const relation = textOf(term, names);
  // What passes through register or branch events, which no witness shows, is not opened.
  if (paths.flat().some(({ from, to }) => from < 0 || to < 0)) {
    paths = paths.map(closedUp);
    if (paths.some((path) => path.length === 1)) return [{ ...ends, relation, paths: [] }];
  }
  // A recursive relation is made of edges of itself, which need not be named again.
  const inner = (step: Step): readonly Step[] =>
    step.relation === relation && step.paths.length === 1 ? step.paths[0] : [step];
  return [{ ...ends, relation, paths: paths.map((path) => path.flatMap(inner)) }];
}

/** The path with each run of steps through events that are not shown as one step. */
export function closedUp(path: readonly Step[]): Step[] {
  const closed: Step[] = [];
  for (const step of path) {
    const last = closed.at(-1);
    if (last && step.from < 0)
      closed[closed.length - 1] = {
        ...last,
        to: step.to,
        relation: `${last.relation}; ${step.relation}`,
        paths: [],
      };
    else closed.push(step);
  }
  return closed;
}

/** The edges at which opening stops, in order. */
export function primitiveEdges(steps: readonly Step[]): WitnessEdge[] {
  return steps.flatMap(({ paths, ...edge }) => (paths.length === 0 ? edge : paths.flatMap(primitiveEdges)));
}

function reversed(path: readonly Step[]): Step[] {
  return path.toReversed().map(({ from, to, relation, paths }) => ({
    from: to,
    to: from,
    relation: /^\S+\^-1$/.test(relation) ? relation.slice(0, -'^-1'.length) : `${bracketed(relation)}^-1`,
    paths: paths.map(reversed),
  }));
}

const isInverse = ({ relation }: WitnessEdge): boolean => relation.endsWith('^-1');

const bracketed = (text: string): string => (text.includes(' ') ? `(${text})` : text);

function nameOf(term: Term, names: Names): string | undefined {
  if (term.operator !== 'variable') return names.get(term);
  for (const [{ recursion, index }, name] of names) if (recursion?.variables[index] === term) return name;
  return undefined;
}

/** The model's name for a term, or else the term in cat. */
function textOf(term: Term, names: Names): string {
  const name = nameOf(term, names);
  if (name !== undefined) return name;
  const { operator } = term;
  if (operator === 'base') return ['amo', 'amo-pair', 'lxsx'].includes(term.name) ? 'rmw' : term.name;
  if (operator === 'all') return '_';
  if (term.operands.length === 0 || operator === 'fixpoint') return 'chosen';
  const operands = term.operands.map((operand) => textOf(operand, names));
  if (INFIX[operator]) return operands.map(bracketed).join(INFIX[operator]);
  if (operator === 'identity') return `[${operands[0]}]`;
  if (operator === 'inverse') return `${bracketed(operands[0])}^-1`;
  if (operator === 'closure') return `${bracketed(operands[0])}+`;
  return `${operator === 'differentValues' ? 'different-values' : operator}(${operands[0]})`;
}
