import type { Source } from '../source/source.js';
import type { Role, Test } from './syntax.js';
import type { Term } from './term.js';

/** One check of a model, with its functions inlined. */
export interface Axiom {
  /** As the model names it; without a name, its text. */
  readonly name: string;
  readonly role: Role;
  readonly test: Test;
  readonly negated: boolean;
  readonly term: Term;
  /** The check as written, without its role and name. */
  readonly text: string;
  readonly source: Source;
  readonly at: number;
}
