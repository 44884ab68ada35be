import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { not, type Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import type { Options } from '../options.js';
import { prepare } from '../subject/prepare.js';
import type { Witness } from '../results.js';
import { witnessOf } from './witness.js';

/**
 * herd7's choices of executions to draw: where the proposition holds (`prop`) or fails (`neg`), that
 * agree with the condition (`cond`), that decide it (`wit`), or that raise a flag.
 */
export type Shown = 'prop' | 'neg' | 'cond' | 'wit' | 'all' | { readonly flag: string };

/** The first `most` such executions. */
export function shownExecutions(text: string, options: Options, shown: Shown, most: number): Witness[] {
  const { program, fitted, bounds } = prepare(text, options);
  if (most === 0 || (shown === 'neg' && !program.condition)) return [];
  const isWanted = ({ ending, repeated, remarks }: Execution): boolean =>
    ending === 'complete' &&
    !repeated &&
    (typeof shown === 'string' || remarks.some(({ name }) => name === shown.flag));
  const newCollector = (): { witnesses: Witness[]; visit: (execution: Execution) => boolean } => {
    const witnesses: Witness[] = [];
    const visit = (execution: Execution): boolean =>
      isWanted(execution) && witnesses.push(witnessOf(execution).witness) >= most;
    return { witnesses, visit };
  };
  return enumerate(program, fitted, { ...bounds, goal: goalOf(program, shown) }, newCollector).found
    .witnesses;
}

function goalOf({ condition }: Program, shown: Shown): Expression | undefined {
  if (!condition || shown === 'all' || typeof shown !== 'string') return undefined;
  const { quantifier, proposition } = condition;
  const negated =
    shown === 'neg' ||
    (shown === 'cond' && quantifier === '~exists') ||
    (shown === 'wit' && quantifier === 'forall');
  return negated ? not(proposition) : proposition;
}
