import { prepare } from '../../analysis/subject/prepare.js';
import { check, compare, listModels, type CheckResult, type State } from '../../index.js';
import { conditionOf, hasCondition, rulingOf } from '../../report/check-report.js';
import type { ModelCell, ModelTable, Questions } from '../protocol.js';
import { OWN_MODEL } from '../workspace.js';
import { failureOf, optionsOf } from './options.js';
import { outside, stateList } from './state-list.js';

/** Seconds for a first look at every model, so that a slow one does not keep the others from view. */
const FIRST_LOOK = 2;

type IsAdded = ((state: State) => boolean) | undefined;

/** The table, again and again as its cells fill. */
export function* modelTable(question: Questions['models']): Iterable<ModelTable> {
  const { program, cat } = question;
  const options = optionsOf({ ...question, model: '' });
  const { results, refused } = compare(program, { ...options, timeout: FIRST_LOOK });
  const [first] = results;
  const heading = {
    test: first.test,
    condition: hasCondition(first) ? conditionOf(first) : '',
    defaultModel: prepare(program, options).heading.model,
  };

  // A model that has no entry is still to be searched.
  const known = new Map<string, CheckResult | ModelCell>();
  for (const result of results) if (result.incomplete.length === 0) known.set(result.model, result);
  for (const { model, reason } of refused) known.set(model, { model, verdict: 'refused', remarks: [reason] });
  const fitting = new Set([...results, ...refused].map(({ model }) => model));
  // `compare` has only the default of C's models, and here there is room for all.
  if (first.dialect === 'C') fitting.add('rc20').add('c11');
  const shipped = listModels().flatMap(({ name }) => (fitting.has(name) ? name : []));
  const own = cat.trim() ? [OWN_MODEL] : [];

  function table(): ModelTable {
    const sc = known.get('sc');
    const isAdded = sc && 'holds' in sc && sc.incomplete.length === 0 ? outside(sc.states) : undefined;
    const entries = [...shipped, ...own].map((model) => known.get(model) ?? { model, remarks: [] });
    return { ...heading, cells: entries.map((entry) => ('holds' in entry ? cellOf(entry, isAdded) : entry)) };
  }

  // Whoever is writing a model waits for that one, so it goes first.
  for (const model of [...own, ...shipped].filter((name) => !known.has(name))) {
    yield table();
    try {
      known.set(model, check(program, optionsOf({ ...question, model })));
    } catch (error) {
      known.set(model, { model, verdict: 'error', remarks: [], failure: failureOf(error) });
    }
  }
  yield table();
}

function cellOf(result: CheckResult, isAdded: IsAdded): ModelCell {
  const { model, incomplete, notes, flags, undefinedBy } = result;
  const ruling = hasCondition(result) || result.holds === null ? rulingOf(result) : '';
  return {
    model,
    verdict: undefinedBy.length > 0 ? 'undefined' : ruling,
    states: stateList(result, (state) => (isAdded?.(state) ? 'SC lacks it' : '')),
    partial: incomplete.length > 0,
    remarks: [
      ...undefinedBy.map((name) => `the behaviour is undefined: some execution fails '${name}'`),
      ...notes,
      ...flags.map((flag) => `the model raises the flag '${flag}'`),
      ...incomplete.map((why) => `not searched in full: ${why}`),
    ],
  };
}
