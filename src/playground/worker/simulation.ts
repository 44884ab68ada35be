import { parseTest } from '../../dialects/parse-test.js';
import { tm, type State, type TmResult } from '../../index.js';
import { Source } from '../../source/source.js';
import type { Questions, Simulation, SystemRow } from '../protocol.js';
import { PROGRAM_FILE } from '../workspace.js';
import { outside, stateList } from './state-list.js';

export function simulation(question: Questions['transactions']): Iterable<Simulation> {
  const { program, lineSize, capacity, timeout } = question;
  const { dialect } = parseTest(new Source(PROGRAM_FILE, program));
  // Nothing is wrong with such a test, so it gets no mark in the editor.
  if (dialect !== 'portable') return [{ dialect }];
  const results = tm(program, {
    file: PROGRAM_FILE,
    lineSize: lineSize ?? undefined,
    capacity: capacity ?? undefined,
    timeout: timeout ?? undefined,
  });
  return [{ systems: results.map(rowOf) }];
}

function rowOf({ states, matching, slaStates, tscStates, ...rest }: TmResult): SystemRow {
  const references = [
    ...(rest.sla === false ? [{ name: 'SLA', lacks: outside(slaStates) }] : []),
    ...(rest.tsc === false ? [{ name: 'TSC', lacks: outside(tscStates) }] : []),
  ];
  const remarkOn = (state: State): string => {
    const names = references.flatMap(({ name, lacks }) => (lacks(state) ? name : []));
    return names.length > 0 ? `outside ${names.join(' and ')}` : '';
  };
  return { ...rest, states: stateList({ states, matching, quantifier: rest.quantifier }, remarkOn) };
}
