// What the page's worker computes, without a browser.
import files from 'virtual:litmus';
import { expect, test } from 'vitest';
import { parseTest } from '../../src/dialects/parse-test.ts';
import { EXAMPLES, WELCOME, withExample } from '../../src/playground/examples.ts';
import { modelTable } from '../../src/playground/worker/model-table.ts';
import { simulation } from '../../src/playground/worker/simulation.ts';
import { stateList } from '../../src/playground/worker/state-list.ts';
import { Source } from '../../src/source/source.ts';

const cellsOf = (changes) => [...modelTable({ ...WELCOME, ...changes })].at(-1).cells;
const example = (folder, name) => EXAMPLES.find((each) => each.folder === folder && each.name === name);

test('every example is its file, less the expected results', () => {
  const meaning = (text) =>
    JSON.stringify(parseTest(new Source('t', text)), (key, value) =>
      ['source', 'span', 'start', 'end'].includes(key)
        ? undefined
        : typeof value === 'bigint'
          ? `${value}`
          : value,
    );
  expect(EXAMPLES).toHaveLength(files.length);
  EXAMPLES.forEach(({ program }, i) => {
    expect(program, files[i].path).not.toContain('Result:');
    expect(meaning(program), files[i].path).toBe(meaning(files[i].text));
  });
});

test('an example opens on its own tab, under a model that suits it', () => {
  expect(withExample(WELCOME, example('shapes', 'MP'))).toMatchObject({ tab: 'models', model: 'tso' });
  expect(withExample(WELCOME, example('c11', 'CoRR'))).toMatchObject({ tab: 'models', model: '' });
  expect(withExample(WELCOME, example('races', 'flag-regular'))).toMatchObject({ tab: 'races', model: '' });
  expect(withExample(WELCOME, example('transactions', 'zombie')).tab).toBe('transactions');
});

test('the table marks the state that matches, and that SC lacks', () => {
  const [sc, tso] = cellsOf({});
  expect(sc).toMatchObject({ model: 'sc', verdict: 'forbidden', states: { total: 3 } });
  expect(tso).toMatchObject({ model: 'tso', verdict: 'allowed', states: { total: 4 } });
  expect(tso.states.rows.filter(({ marked, remark }) => marked || remark)).toEqual([
    { values: ['0', '0'], marked: true, remark: 'matches; SC lacks it' },
  ]);
});

test.each([
  ['forall (x == 2)', [['1']]],
  ['~exists (x == 2)', [['2']]],
  ['', []],
])('with the condition %j, the states that break it are marked', (condition, marked) => {
  const program = `test t\nshared x;\nthread[2] { x++; }\n${condition}`;
  const [{ states }] = cellsOf({ program });
  const [simulated] = [...simulation({ ...WELCOME, program })][0].systems;
  for (const { rows } of [states, simulated.states])
    expect(rows.filter((row) => row.marked).map(({ values }) => values)).toEqual(marked);
});

test('a search that is cut is unknown, and says why', () => {
  const program = 'test t\nshared x;\nthread { while (x < 50) x++; }\nexists (x == 50)';
  for (const cell of cellsOf({ program, unroll: 1 })) {
    expect(cell).toMatchObject({ verdict: 'unknown', partial: true });
    expect(cell.remarks.join()).toContain('not searched in full');
  }
});

test("a fault in the user's model spoils only its own cell", () => {
  const cells = cellsOf({ cat: '"Mine"\nacyclic po | rff' });
  expect(cells[0].verdict).toBe('forbidden');
  expect(cells.at(-1)).toMatchObject({
    verdict: 'error',
    failure: { location: { file: 'my.cat', line: 2 } },
  });
});

test('a long list of states keeps those that match', () => {
  const states = Array.from({ length: 1000 }, (_, x) => ({ x }));
  const { rows, total } = stateList({ states, matching: [999], quantifier: 'exists' }, () => '');
  expect([total, rows.length, rows[0].values]).toEqual([1000, 200, ['999']]);
});
