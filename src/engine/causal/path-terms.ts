// What the text of a check shows: which edges its paths are made of, and which edges it is sure to hold.
import { alternativesOf, type Term } from '../../cat/term.js';
import { isInSet, relatesKinds, type EventKind } from '../consistency/event-kinds.js';
import { isDependency } from '../consistency/removal.js';

/** Kinds of edge, as bits. `CO` stands for `fr` too, and `NO_EDGE` for a path that stays where it is. */
export const PO = 1;
export const PO_LOC = 2;
export const RF = 4;
export const CO = 8;
export const NO_EDGE = 16;

export type Edge = 'po' | 'rf' | 'co' | 'fr';

const EDGES: Partial<Record<string, number>> = { po: PO, amo: PO_LOC, rf: RF, co: CO };
const PAIRWISE = ['loc', 'int', 'ext', 'same-instance', 'same-access'];

export const isBase = (term: Term, name: string): boolean => term.operator === 'base' && term.name === name;
export const isId = ({ operator, operands }: Term): boolean =>
  operator === 'identity' && operands[0].operator === 'all';

/** Whether it is `rf^-1; co`, which also relates an update to itself. */
const isInverseThenCo = ({ operator, operands: [a, b] }: Term): boolean =>
  operator === 'sequence' && a.operator === 'inverse' && isBase(a.operands[0], 'rf') && isBase(b, 'co');

const isFr = ({ operator, operands: [a, b] }: Term): boolean =>
  operator === 'difference' && isInverseThenCo(a) && isId(b);

/** Whether it says the same of one or two events, whichever others are there. */
export function isLocal(term: Term): boolean {
  const { operator, operands, sort, name } = term;
  switch (operator) {
    case 'base':
      return sort === 'set' ? name !== 'FW' : name in EDGES || PAIRWISE.includes(name) || isDependency(term);
    case 'domain':
    case 'range':
      return isBase(operands[0], 'amo');
    case 'sequence':
      return (
        isInverseThenCo(term) || (operands.some((a) => a.operator === 'identity') && operands.every(isLocal))
      );
    case 'empty':
    case 'all':
    case 'union':
    case 'intersection':
    case 'difference':
    case 'inverse':
    case 'identity':
    case 'product':
      return operands.every(isLocal);
    default:
      return false;
  }
}

const edgesOfTerms = new WeakMap<Term, number | undefined>();

/**
 * The kinds of edge in a path term: one that relates two events only by a path of `po`, `rf`, `co` and `fr`
 * between them, and loses no pair when events are added. Nothing for any other term.
 */
export function edgesOf(term: Term): number | undefined {
  if (!edgesOfTerms.has(term)) edgesOfTerms.set(term, findEdges(term));
  return edgesOfTerms.get(term);
}

function findEdges(term: Term): number | undefined {
  const [a, b] = term.operands;
  if (term.sort === 'set') return undefined;
  if (isInverseThenCo(term)) return CO | NO_EDGE;
  switch (term.operator) {
    case 'base':
      return isDependency(term) ? PO : EDGES[term.name];
    case 'identity':
      return isLocal(a) ? NO_EDGE : undefined;
    case 'closure':
      return edgesOf(a);
    case 'union':
    case 'sequence': {
      const [x, y] = [edgesOf(a), edgesOf(b)];
      if (x === undefined || y === undefined) return undefined;
      return term.operator === 'union' ? x | y : ((x | y) & ~NO_EDGE) | (x & y);
    }
    case 'intersection':
      return edgesWithin(a, b) ?? edgesWithin(b, a);
    case 'difference': {
      const edges = isLocal(b) ? edgesOf(a) : undefined;
      return edges !== undefined && isId(b) ? edges & ~NO_EDGE : edges;
    }
    default:
      return undefined;
  }
}

function edgesWithin(path: Term, filter: Term): number | undefined {
  const edges = edgesOf(path);
  if (edges === undefined || (!isLocal(filter) && edgesOf(filter) === undefined)) return undefined;
  const staysInThread = (edges & (RF | CO)) === 0;
  return staysInThread && edges & PO && isBase(filter, 'loc') ? (edges & ~PO) | PO_LOC : edges;
}

/** Whether the term is within one that passes the test. */
function isWithin(term: Term, test: (term: Term) => boolean): boolean {
  const { operator, operands } = term;
  if (test(term)) return true;
  if (operator === 'intersection') return operands.some((operand) => isWithin(operand, test));
  return operator === 'difference' && isWithin(operands[0], test);
}

/** Whether the term is within `amo & (fr; co)`, which is empty if no write ever splits an update. */
export function isAboutAtomicity(term: Term): boolean {
  const isFrThenCo = ({ operator, operands: [a, b] }: Term): boolean =>
    operator === 'sequence' && isWithin(a, isFr) && isWithin(b, (part) => isBase(part, 'co'));
  return isWithin(term, (part) => isBase(part, 'amo')) && isWithin(term, isFrThenCo);
}

/** The `hb` of a term `hb; (rf | co | fr)*`. */
export function happensBeforeIn({ operator, operands: [before, rest] }: Term): Term | undefined {
  if (operator !== 'sequence') return undefined;
  const [eco, ...others] = alternativesOf(rest).filter((part) => !isId(part));
  if (eco?.operator !== 'closure' || others.length > 0) return undefined;
  const steps = alternativesOf(eco.operands[0]);
  const isWhole = ['rf', 'co'].every((name) => steps.some((step) => isBase(step, name))) && steps.some(isFr);
  return isWhole && steps.length === 3 ? before : undefined;
}

/** Whether the term is sure to hold an edge between events of these kinds. Only `po` stays in one thread. */
export function holdsEdge(whole: Term, edge: Edge, from: EventKind, to: EventKind): boolean {
  const isPo = edge === 'po';
  const facts: Partial<Record<string, boolean>> = {
    [edge]: true,
    int: isPo,
    ext: !isPo,
    loc: !isPo || undefined,
  };
  const lacks = (term: Term): boolean =>
    relatesKinds(term, from, to, ({ name }, backwards) => (backwards ? undefined : facts[name])) === false;
  const holds = (term: Term): boolean => {
    const [a, b] = term.operands;
    if (isInverseThenCo(term)) return edge === 'fr';
    switch (term.operator) {
      case 'base':
        return facts[term.name] === true;
      case 'union':
        return holds(a) || holds(b);
      case 'intersection':
        return holds(a) && holds(b);
      case 'difference':
        return lacks(b) && holds(a);
      case 'closure':
        return holds(a);
      case 'product':
        return isInSet(a, from) === true && isInSet(b, to) === true;
      case 'sequence':
        return (holdsLoop(a, from) && holds(b)) || (holdsLoop(b, to) && holds(a));
      default:
        return false;
    }
  };
  return holds(whole);
}

function holdsLoop({ operator, operands }: Term, kind: EventKind): boolean {
  if (operator === 'identity') return isInSet(operands[0], kind) === true;
  if (operator === 'union') return operands.some((operand) => holdsLoop(operand, kind));
  const needsAll = operator === 'sequence' || operator === 'intersection' || operator === 'closure';
  return needsAll && operands.every((operand) => holdsLoop(operand, kind));
}
