import type { Axiom } from '../../cat/axiom.js';
import type { Specialization } from '../../cat/specialize.js';
import type { Term } from '../../cat/term.js';
import { ORDER_SETS, type Annotation } from '../../program/annotation.js';
import { Fragment } from './fragment.js';
import { TermEvaluator } from '../relations/term-evaluator.js';

// Fragments are written as events, each a kind (Read, Write, Update) and a thread, then edges
// between their indices. `=` puts all on one location.

const INCOHERENT = [
  'W0 W0 = po01 co10',
  'R0 W0 = po01 rf10',
  'W0 R0 W? = po01 rf21 co20',
  // Were the write that the first read sees its own thread's, one of the three above would be there.
  'R0 W0 W1 = po01 rf20 co12',
  'R0 R0 W1 W? = po01 rf20 rf31 co32',
];
const INCOHERENT_UPDATES = ['U0 W? = rf10 co01'];

const NOT_ATOMIC = ['amo', 'lxsx'].map((pair) => `R0 W0 W? W1 = po01 ${pair}01 rf20 co23 co31 co21`);
const NOT_ATOMIC_UPDATES = ['U0 W? W1 = rf10 co12 co20 co10'];

// In these, the model must order the first event before the last.
const EXTERNAL_READ = 'W0 R1 = rf01';
const READ_THEN_WRITE = 'R0 W0 po01';
const DEPENDENT = [
  'R0 W0 po01 data01',
  'R0 W0 po01 ctrl01',
  'R0 W0 po01 addr01',
  'R0 W0 R0 po01 po12 po02 data01 rf12',
  'R0 R0 W0 po01 po12 po02 addr01',
  'R0 W0 W0 po01 po12 po02 addr01',
];
const UPDATE_HALVES = 'R0 W0 = po01 amo01';

/**
 * What a model is sure to forbid, found by evaluating the lower bounds of its own checks on
 * fragments of executions. The search uses each guarantee to skip choices that the model would
 * reject; without it, it makes them.
 */
export class Guarantees {
  /** Each location alone is sequentially consistent. */
  readonly coherent: boolean;
  /** Also, no other thread's write comes between the halves of a read-modify-write. */
  readonly atomic: boolean;
  /** `po | rf` has no cycle. */
  readonly causal: boolean;
  /** A relation with no cycle that orders `rfe` and every dependency into a write. */
  private readonly dependencyOrder: Term | undefined;
  private readonly acquiring = new Map<string, boolean>();

  constructor(
    specialization: Specialization,
    /** The program has events that both read and write. */
    private readonly fused: boolean,
  ) {
    const checks = specialization.pruning('fragment');
    const forbidden = (fragment: string): boolean => this.forbids(checks, fragment);
    this.coherent = [...INCOHERENT, ...(fused ? INCOHERENT_UPDATES : [])].every(forbidden);
    this.atomic = this.coherent && [...NOT_ATOMIC, ...(fused ? NOT_ATOMIC_UPDATES : [])].every(forbidden);
    const orders = checks
      .filter(({ test }) => test === 'acyclic' && this.coherent)
      .map(({ term }) => specialization.terms.unary('closure', term))
      .filter((order) => this.orders(order, EXTERNAL_READ));
    this.causal = orders.some((order) => this.orders(order, READ_THEN_WRITE));
    if (!this.causal)
      this.dependencyOrder = orders.find((order) => DEPENDENT.every((f) => this.orders(order, f)));
  }

  /** Dependencies and `rf` form no cycle. */
  get respectsDependencies(): boolean {
    return this.causal || this.dependencyOrder !== undefined;
  }

  /** Whether a read like this is ordered before every later write, as a dependency would order it. */
  ordersLaterWrites(read: Annotation): boolean {
    return this.alsoOrders(READ_THEN_WRITE, [ORDER_SETS[read.order], ...read.sets]);
  }

  get ordersUpdateHalves(): boolean {
    return this.alsoOrders(UPDATE_HALVES, []);
  }

  private alsoOrders(fragment: string, sets: string[]): boolean {
    const key = `${fragment} ${sets.join()}`;
    const ordered =
      this.acquiring.get(key) ??
      (!!this.dependencyOrder && this.orders(this.dependencyOrder, fragment, sets));
    this.acquiring.set(key, ordered);
    return ordered;
  }

  private forbids(checks: readonly Axiom[], fragment: string): boolean {
    const evaluator = new TermEvaluator(new Fragment(fragment, this.fused, []));
    return checks.some((check) => !evaluator.passes(check));
  }

  private orders(order: Term, text: string, setsOfFirst: string[] = []): boolean {
    const fragment = new Fragment(text, this.fused, setsOfFirst);
    return new TermEvaluator(fragment).has(order, 0, fragment.size - 1);
  }
}
