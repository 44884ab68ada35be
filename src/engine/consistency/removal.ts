// How the terms of a model change when the events of a spin are taken out of an execution.
import type { Recursion, Term } from '../../cat/term.js';

/** The term gains no member. */
const SHRINKS = 1;
/** It loses no member whose events remain. */
const KEEPS = 2;
/** An edge from an event that remains leads to one that remains, or the same backwards. */
const FORWARDS = 4;
const BACKWARDS = 8;
/** All its sources remain, or all its targets. For a set, both mean all its members. */
const SOURCES = 16;
const TARGETS = 32;
const EXACT = SHRINKS | KEEPS;
const ALL = 63;

export const isDependency = ({ name }: Term): boolean => /^(pick-)?(addr|data|ctrl)$/.test(name);

const UNTOUCHED = ['po', 'loc', 'int', 'ext', 'same-instance', 'same-access', 'lxsx'];

export class Removal {
  private known = new Map<Term, number>();

  /** With `writes`, the spin may have writes too, whose readers move to the write before. */
  constructor(private readonly writes: boolean) {}

  shrinks(term: Term): boolean {
    return (this.factsOf(term) & SHRINKS) !== 0;
  }

  keeps(term: Term): boolean {
    return (this.factsOf(term) & KEEPS) !== 0;
  }

  mentions(term: Term, isWanted: (part: Term) => boolean): boolean {
    const reached = new Set([term]);
    for (const part of reached) for (const operand of part.operands) reached.add(operand);
    return [...reached].some(isWanted);
  }

  private factsOf(term: Term): number {
    let facts = this.known.get(term);
    if (facts === undefined) {
      facts = this.derive(term);
      if (facts & SOURCES) facts |= BACKWARDS;
      if (facts & TARGETS) facts |= FORWARDS;
      this.known.set(term, facts);
    }
    return facts;
  }

  private derive(term: Term): number {
    const { operator, operands, recursion } = term;
    if (recursion) return this.solve(recursion)[term.index];
    const [a, b] = operands.map((operand) => this.factsOf(operand));
    switch (operator) {
      case 'empty':
        return ALL;
      case 'all':
        return EXACT;
      case 'base':
        return this.ofBase(term);
      case 'union':
        return a & b;
      case 'intersection':
        return (a & b & EXACT) | ((a | b) & ~EXACT);
      case 'difference':
        return (a & ~EXACT) | (b & KEEPS ? a & SHRINKS : 0) | (b & SHRINKS ? a & KEEPS : 0);
      case 'sequence':
        return isFromReads(term) && this.writes ? EXACT : inSequence(a, b);
      case 'closure':
        return a & (FORWARDS | BACKWARDS) ? a : a & ~KEEPS;
      case 'inverse':
        return (a & EXACT) | ((a & (FORWARDS | SOURCES)) << 1) | ((a & (BACKWARDS | TARGETS)) >> 1);
      case 'identity':
        return a | FORWARDS | BACKWARDS;
      case 'product':
        return (a & b & EXACT) | (a & SOURCES) | (b & TARGETS);
      case 'domain':
        return (a & SHRINKS) | (a & FORWARDS ? a & KEEPS : 0) | (a & SOURCES ? SOURCES | TARGETS : 0);
      case 'range':
        return (a & SHRINKS) | (a & BACKWARDS ? a & KEEPS : 0) | (a & TARGETS ? SOURCES | TARGETS : 0);
      case 'differentValues':
        return a;
      default:
        return 0;
    }
  }

  private ofBase(term: Term): number {
    const { name, sort } = term;
    const writesRemain = this.writes ? 0 : SOURCES | TARGETS;
    if (name === 'FW') return this.writes ? KEEPS : EXACT | writesRemain;
    if (sort === 'set') return name === 'IW' ? ALL : name === 'W' ? EXACT | writesRemain : EXACT;
    if (name === 'rf') return this.writes ? KEEPS : EXACT | SOURCES;
    if (name === 'co') return EXACT | writesRemain;
    if (name === 'amo') return EXACT | FORWARDS | BACKWARDS | writesRemain;
    // An iteration is a spin only if leaving it out gives no event a new dependency.
    return isDependency(term) ? SHRINKS : UNTOUCHED.includes(name) ? EXACT : 0;
  }

  /** Starts from all facts, which hold of the empty relation, and drops those that a round does not keep. */
  private solve({ variables, bodies }: Recursion): number[] {
    const outer = this.known;
    let facts = variables.map(() => ALL);
    for (let before: number[] = []; facts.some((each, i) => each !== before[i]);) {
      before = facts;
      this.known = new Map([...outer].filter(([{ free }]) => !free.some((each) => variables.includes(each))));
      variables.forEach((variable, i) => this.known.set(variable, before[i]));
      facts = bodies.map((body, i) => before[i] & this.factsOf(body));
    }
    this.known = outer;
    // Where a variable occurs under a negation, the two executions may need different numbers of rounds.
    const isNegated = ({ operator, operands }: Term): boolean =>
      operator === 'difference' && operands[1].free.length > 0;
    return bodies.some((body) => this.mentions(body, isNegated)) ? facts.map(() => 0) : facts;
  }
}

function inSequence(a: number, b: number): number {
  const middleRemains = a & FORWARDS || b & BACKWARDS;
  const sources = a & SOURCES || (a & BACKWARDS && b & SOURCES) ? SOURCES : 0;
  const targets = b & TARGETS || (b & FORWARDS && a & TARGETS) ? TARGETS : 0;
  return (a & b & (SHRINKS | FORWARDS | BACKWARDS | (middleRemains ? KEEPS : 0))) | sources | targets;
}

/** `rf^-1; co`. No write that remains lies between a read's old source and its new one. */
const isFromReads = ({ operands: [a, b] }: Term): boolean =>
  a.operator === 'inverse' && a.operands[0].name === 'rf' && b.name === 'co';
