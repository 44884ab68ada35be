// What a search visits, in forms that two searches can be compared by.
import { expect } from 'vitest';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { enumerate } from '../../src/engine/enumerate.js';
import { withoutReductions } from '../../src/engine/reductions/reductions.js';

/** Those that let one execution stand for others. */
export const FEWER_EXECUTIONS = ['symmetry', 'barriers', 'unobserved-writes'];

const MOST_STEPS = 30_000;

const nameOf = (event) => (event ? `${event.thread}.${event.thread < 0 ? '' : event.index}` : '');
const graphOf = ({ graph }) =>
  graph.threads.map((events) => events.map(({ source, rank }) => `${nameOf(source)}@${rank}`)).join('|');

/** `graphs` has each execution that ends. `facts` has what a verdict can rest on. Nothing, if the search is cut or long. */
export function visited(text, model, without = [], options = {}) {
  const { program, fitted } = prepare(text, { model });
  const interrupt = (steps) => steps > MOST_STEPS;
  const { found, incomplete, isWhole } = withoutReductions(without, () =>
    enumerate(program, fitted, { verdictOnly: true, interrupt, ...options }, () => ({
      graphs: [],
      facts: new Set(),
      visit(execution) {
        const { ending, remarks, finalValues, failure } = execution;
        const names = remarks.map(({ name }) => name);
        const state =
          ending === 'complete' ? program.observables.map((each) => finalValues.valueOf(each)) : '';
        if (ending === 'complete') this.graphs.push(`${graphOf(execution)} ${names}`);
        for (const fact of [`${ending} ${failure?.assertion.message ?? state}`, ...names])
          this.facts.add(fact);
      },
    })),
  );
  return incomplete.length > 0
    ? undefined
    : { graphs: found.graphs.sort(), facts: [...found.facts].sort(), isWhole };
}

/** Says whether both searches came to an end, and so were compared. */
export function expectSame(aspect, first, second, message) {
  if (first && second) expect(first[aspect], message).toEqual(second[aspect]);
  return !!first && !!second;
}
