// What a term says of one or two events, where nothing is known but their kinds.
import type { Term } from '../../cat/term.js';
import { ORDER_SETS, PLAIN, type Annotation } from '../../program/annotation.js';
import { bodiesOf } from '../../program/control-flow.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';

/** True, false, or open. */
export type Fact = boolean | undefined;

export interface EventKind {
  readonly reads: boolean;
  readonly writes: boolean;
  readonly annotation: Annotation;
  /** It is a half of a read-modify-write that has two. */
  readonly paired: boolean;
  readonly initial?: boolean;
}

/** What is known of two different events: the value of some relations from the first to the second, or back. */
export type Relates = (term: Term, backwards: boolean) => Fact;

const both = (a: Fact, b: Fact): Fact => (a === false || b === false ? false : a && b);
const either = (a: Fact, b: Fact): Fact => (a === true || b === true ? true : a === false ? b : undefined);
const not = (a: Fact): Fact => (a === undefined ? undefined : !a);

export function isInSet(term: Term, kind: EventKind): Fact {
  const [a, b] = term.operands;
  switch (term.operator) {
    case 'empty':
    case 'all':
      return term.operator === 'all';
    case 'base':
      return isInBaseSet(term.name, kind);
    case 'union':
      return either(isInSet(a, kind), isInSet(b, kind));
    case 'intersection':
      return both(isInSet(a, kind), isInSet(b, kind));
    case 'difference':
      return both(isInSet(a, kind), not(isInSet(b, kind)));
    case 'domain':
    case 'range':
      if (a.name !== 'amo') return undefined;
      return kind.paired && (term.operator === 'domain' ? kind.reads : kind.writes);
    default:
      return undefined;
  }
}

function isInBaseSet(name: string, { reads, writes, annotation, initial = false }: EventKind): Fact {
  switch (name) {
    case 'R':
      return reads;
    case 'W':
      return writes;
    case 'F':
      return !reads && !writes;
    case 'IW':
      return initial;
    case 'FW':
      return writes && undefined;
    default:
      return (
        ORDER_SETS[annotation.order] === name ||
        annotation.sets.includes(name) ||
        (name === 'RMW' && reads && writes)
      );
  }
}

/** Whether a relation holds between two different events. */
export function relatesKinds(term: Term, from: EventKind, to: EventKind, known: Relates): Fact {
  const relates = (term: Term, backwards: boolean): Fact => {
    const [first, second] = backwards ? [to, from] : [from, to];
    const [a, b] = term.operands;
    const fact = known(term, backwards);
    if (fact !== undefined) return fact;
    switch (term.operator) {
      case 'empty':
      case 'identity':
        return false;
      case 'union':
        return either(relates(a, backwards), relates(b, backwards));
      case 'intersection':
        return both(relates(a, backwards), relates(b, backwards));
      case 'difference':
        return both(relates(a, backwards), not(relates(b, backwards)));
      case 'inverse':
        return relates(a, !backwards);
      case 'product':
        return both(isInSet(a, first), isInSet(b, second));
      case 'sequence':
        if (a.operator === 'identity') return both(isInSet(a.operands[0], first), relates(b, backwards));
        if (b.operator === 'identity') return both(relates(a, backwards), isInSet(b.operands[0], second));
        return undefined;
      default:
        return undefined;
    }
  };
  return relates(term, false);
}

export const INITIAL_WRITE: EventKind = {
  reads: false,
  writes: true,
  annotation: PLAIN,
  paired: false,
  initial: true,
};

export const keyOfKind = ({ reads, writes, paired, annotation: { order, sets } }: EventKind): string =>
  [+reads, +writes, +paired, order, ...sets].join();

/** The kinds of access and fence that a program's threads can make. */
export function eventKindsOf(program: Program): EventKind[] {
  const kinds = bodiesOf(program).flatMap(({ code }) => code.flatMap(kindsMadeBy));
  // Objects are made, copied and ended by plain accesses.
  if (program.procedures) kinds.push(kind('R', PLAIN), kind('W', PLAIN));
  return [...new Map(kinds.map((each) => [keyOfKind(each), each])).values()];
}

function kind(access: 'R' | 'W' | 'RW' | '', annotation: Annotation, paired = false): EventKind {
  return { reads: access.includes('R'), writes: access.includes('W'), annotation, paired };
}

function kindsMadeBy(instruction: Instruction): EventKind[] {
  switch (instruction.op) {
    case 'load':
      return [kind('R', instruction.annotation)];
    case 'store':
    case 'storeConditional':
      return [kind('W', instruction.annotation)];
    case 'fence':
      return [kind('', instruction.annotation)];
    case 'update': {
      const { fused, read, write, conditional } = instruction;
      const success = fused ? [kind('RW', fused)] : [kind('R', read, true), kind('W', write, true)];
      return conditional ? [...success, kind('R', conditional.failure)] : success;
    }
    default:
      return [];
  }
}

/**
 * Whether a relation can hold only between accesses of two threads to one location, of which one writes
 * and one is plain. Those are the pairs that can race.
 */
export function relatesOnlyConflicts(term: Term, kinds: readonly EventKind[]): boolean {
  const isFalse = (from: EventKind, to: EventKind, facts: Record<string, boolean>): boolean =>
    relatesKinds(term, from, to, ({ name }) => facts[name]) === false;
  const isPlain = ({ annotation }: EventKind): boolean => annotation.order === 'plain';
  const all = [...kinds, INITIAL_WRITE];
  return (
    term.sort === 'relation' &&
    all.every((from) =>
      all.every(
        (to) =>
          isFalse(from, to, { loc: false }) &&
          isFalse(from, to, { int: true, ext: false }) &&
          (((from.writes || to.writes) && (isPlain(from) || isPlain(to)) && !from.initial && !to.initial) ||
            !(from.reads || from.writes) ||
            !(to.reads || to.writes) ||
            isFalse(from, to, {})),
      ),
    )
  );
}
