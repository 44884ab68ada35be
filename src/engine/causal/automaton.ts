// A model's happens-before as an automaton over edges, so that vector clocks can follow it event by event.
import { alternativesOf, type Term } from '../../cat/term.js';
import { isInSet, type EventKind } from '../consistency/event-kinds.js';
import { edgesOf, isBase, isLocal, NO_EDGE } from './path-terms.js';

export type StepEdge = 'po' | 'po-loc' | 'rf' | 'amo';

/** A transition along an edge. */
interface Step {
  readonly edge: StepEdge;
  readonly from: number;
  readonly to: number;
}

/** A transition that stays at an event, if that is in the set. */
interface Test {
  readonly set: Term | undefined;
  readonly from: number;
  readonly to: number;
}

/** What the automaton does at an event of some kind. Steps are named by their numbers. */
export interface Transitions {
  /** A path that arrives by one of these is a whole synchronization. */
  readonly accepted: readonly number[];
  /** For each step: the steps by which a path that leaves by it may have arrived, and whether it can start here. */
  readonly leaving: readonly { readonly after: readonly number[]; readonly starts: boolean }[];
  /** The steps that either of those names. */
  readonly used: readonly number[];
}

const [START, END] = [0, 1];
const MOST_STEPS = 32;

export class Automaton {
  readonly steps: Step[] = [];
  private readonly tests: Test[] = [];
  private states = 2;

  /** For `(po | synchronization)+`, where that is a regular expression over `StepEdge`. */
  static of({ operator, operands }: Term): Automaton | undefined {
    if (operator !== 'closure' || (edgesOf(operands[0]) ?? NO_EDGE) & NO_EDGE) return undefined;
    const parts = alternativesOf(operands[0]);
    const others = parts.filter((part) => !isBase(part, 'po'));
    const automaton = new Automaton();
    const isRegular = others.length < parts.length && others.every((part) => automaton.add(part, START, END));
    return isRegular ? automaton : undefined;
  }

  transitionsAt(kind: EventKind): Transitions {
    const { steps } = this;
    const numbers = steps.map((_, step) => step);
    const arriving = numbers.filter((step) => canArrive(steps[step].edge, kind));
    const reached = steps.map(({ to }) => this.reachedFrom(to, kind));
    const atFirst = this.reachedFrom(START, kind);
    const leaving = steps.map(({ edge, from }, step) => {
      if (!canLeave(edge, kind)) return { after: [], starts: false };
      // These two relations are transitive, so a path may pass over this event.
      const passes = edge === 'po' || edge === 'po-loc';
      const after = arriving.filter((before) => (passes && before === step) || reached[before].has(from));
      return { after, starts: atFirst.has(from) };
    });
    const accepted = arriving.filter((step) => reached[step].has(END));
    return { accepted, leaving, used: [...new Set([...accepted, ...leaving.flatMap(({ after }) => after)])] };
  }

  private reachedFrom(state: number, kind: EventKind): Set<number> {
    const reached = new Set([state]);
    for (const each of reached)
      for (const { set, from, to } of this.tests)
        if (from === each && (!set || isInSet(set, kind))) reached.add(to);
    return reached;
  }

  private add(term: Term, from: number, to: number): boolean {
    const [a, b] = term.operands;
    const edge = stepEdgeOf(term);
    if (edge) return this.steps.push({ edge, from, to }) <= MOST_STEPS;
    switch (term.operator) {
      case 'identity':
        this.tests.push({ set: a, from, to });
        return isLocal(a);
      case 'union':
        return this.add(a, from, to) && this.add(b, from, to);
      case 'sequence': {
        const middle = this.states++;
        return this.add(a, from, middle) && this.add(b, middle, to);
      }
      case 'closure': {
        const [first, last] = [this.states++, this.states++];
        const set = undefined;
        this.tests.push({ set, from, to: first }, { set, from: last, to: first }, { set, from: last, to });
        return this.add(a, first, last);
      }
      default:
        return false;
    }
  }
}

function stepEdgeOf(term: Term): StepEdge | undefined {
  const has = (name: string): boolean => term.operands.some((operand) => isBase(operand, name));
  if (term.operator === 'intersection') return has('po') && has('loc') ? 'po-loc' : undefined;
  return (['po', 'rf', 'amo'] as const).find((name) => isBase(term, name));
}

const canArrive = (edge: StepEdge, { reads, writes, paired }: EventKind): boolean =>
  ({ po: true, 'po-loc': reads || writes, rf: reads, amo: writes && paired })[edge];

const canLeave = (edge: StepEdge, { reads, writes, paired }: EventKind): boolean =>
  ({ po: true, 'po-loc': reads || writes, rf: writes, amo: reads && paired })[edge];
