import { describe, expect, it } from 'vitest';
import { explain } from '../../src/index.js';
import { relaxedModel } from '../../src/models/relaxed-model.js';
import { library, shape, textOf } from './support.js';

describe('an allowed outcome', () => {
  const unenforced = (name, model) => {
    const { witness, relaxation } = explain(shape(name), { model });
    const letter = (index) => witness.events[index].kind[0].toUpperCase();
    return relaxation.unenforced.map(({ from, to, relation }) => `${relation} ${letter(from)}${letter(to)}`);
  };

  it.each([
    ['SB', 'tso', ['po WR', 'po WR']],
    ['SB+fence+po', 'tso', ['po WR']],
    ['MP', 'pso', ['po WW']],
    ['MP', 'power', ['po WW', 'po RR']],
    ['MP+fence+po', 'power', ['po RR']],
    ['MP+po+fence', 'aarch64', ['po WW']],
    ['R', 'tso', ['po WR']],
    ['IRIW', 'pc', ['rf WR', 'rf WR']],
    ['SB+rel-acq', 'rc11', ['po WR', 'po WR']],
  ])('of %s under %s names the edges that are not enforced', (name, model, edges) => {
    expect(unenforced(name, model)).toEqual(edges);
  });

  it.each([
    ['c11/IRIW+acquire', undefined, ['propagation', 'propagation']],
    ['ppc/IRIW+lwsyncs', undefined, ['propagation', 'propagation']],
    ['arm/IRIW+addrs', undefined, ['propagation', 'propagation']],
    ['ppc/SB+lwsyncs', undefined, ['reordering', 'reordering']],
    ['shapes/SB+own-write', 'tso', ['reordering', 'forwarding', 'reordering', 'forwarding']],
  ])('of %s under %s names its causes', (path, model, kinds) => {
    expect(explain(library(path), { model }).relaxation.causes.map(({ kind }) => kind)).toEqual(kinds);
  });

  it('tells LDAPR from LDAR', () => {
    expect(textOf(explain(library('aarch64/SB+rel+acqpc')))).toContain('R[acqPC] y=0');
    expect(textOf(explain(library('aarch64/SB+rel+acq')))).toContain('R[acq] y=0');
  });

  it('names a dependency through CSEL that does not order', () => {
    expect(textOf(explain(library('aarch64/MP+rel+csel')))).toContain(
      'an address dependency through a choice does not order this pair',
    );
  });

  it('does not blame a scoped fence for threads that share its scope', () => {
    const text = library('lisa/MP+ctas+together').replace('| f[cta] ', '|');
    const { witness, relaxation } = explain(text);
    expect(relaxation.causes.map(({ events }) => witness.events[events[0]].thread)).toEqual([1]);
  });

  it('blames rf under a model that relaxes only that', () => {
    expect(unenforced('WRC', relaxedModel(['rfe']))).toEqual(['rf WR']);
  });

  it('says what each read saw', () => {
    const text = textOf(explain(shape('MP'), { model: 'pso' }));
    expect(text).toMatch(/c: +R y=1, from b +line 9: y\n +d: +R x=0, initial/);
  });

  it('prefers a witness that needs no reordering', () => {
    const result = explain(shape('SB').replace(/exists.*/, 'exists (0:r0 == 0)'), { model: 'wo' });
    expect(result).toMatchObject({ verdict: 'allowed', underSc: 'allowed' });
    expect(result.relaxation).toBeUndefined();
  });

  it('is a state that breaks a forall, or a failed assertion where there is no condition', () => {
    const threads = 'test t\nshared x;\nthread { x = 1; }\nthread { let r = x; ';
    expect(explain(`${threads}}\nforall (1:r == 1)`)).toMatchObject({
      verdict: 'allowed',
      outcome: 'not (1:r == 1)',
    });
    expect(explain(`${threads}assert(r); }`)).toMatchObject({
      verdict: 'allowed',
      outcome: 'an assertion fails',
    });
    expect(explain(`${threads}assert(r < 2); }`).verdict).toBe('forbidden');
  });

  it('blames both threads of a lock, although one fence would forbid this execution by another cycle', () => {
    const { relaxation } = explain(library('locks/peterson'), { model: 'tso' });
    expect(relaxation.unenforced).toEqual(relaxation.cycle.filter(({ relation }) => relation === 'po'));
  });
});
