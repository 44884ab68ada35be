import { describe, expect, it } from 'vitest';
import { explain, explanationDot } from '../../src/index.js';
import { folderWith } from '../cli/run.js';
import { shape, textOf } from './support.js';

describe('explain with a second model', () => {
  const accesses = ({ events }) =>
    events.filter(({ kind }) => kind !== 'fence').map((e) => [e.location, e.read, e.written]);

  it.each([
    ['tso', 'pso'],
    ['pso', 'tso'],
  ])('names the check that tells %s from %s, and the edge that differs', (model, versus) => {
    const result = explain(shape('MP'), { model, versus });
    expect(result.verdict).toBe(explain(shape('MP'), { model }).verdict);
    expect(result.versus.reason.axiom).toMatchObject({ name: 'order', file: 'models/tso.cat' });
    expect(result.versus.reason.witness).toEqual(result.witness ?? result.versus.witness);
    expect(textOf(result)).toContain('a -> b is in preserved under tso, but not under pso.');
    expect(explanationDot(result)).toContain('allowed under pso, rejected under tso');
  });

  it('finds the execution again where the two models compile the test differently', () => {
    const { witness, versus } = explain(shape('IRIW+rel-acq'), { model: 'power', versus: 'aarch64' });
    expect(versus).toMatchObject({ verdict: 'forbidden', sameExecution: true });
    expect(versus.reason.axiom.name).toBe('ordered-before');
    expect(accesses(versus.reason.witness)).toEqual(accesses(witness));
  });

  it('says so where they agree', () => {
    expect(textOf(explain(shape('SB'), { model: 'tso', versus: 'pso' }))).toContain(
      'Both models allow the outcome.',
    );
    expect(textOf(explain(shape('MP'), { model: 'tso', versus: 'sc' }))).toContain(
      "Both models forbid the outcome, sc by 'sequential-consistency'",
    );
  });

  it('takes a file, and refuses a name that is no model', () => {
    const folder = folderWith({ 'SB.litmus': shape('SB'), 'mine.cat': '"mine"\nacyclic po | fr as strict' });
    expect(folder.run('explain SB.litmus --model tso --versus mine.cat').stdout).toContain(
      "rejects it by 'strict' (mine.cat:2)",
    );
    expect(folder.run('explain SB.litmus --versus tsp')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("'tso'"),
    });
  });
});
