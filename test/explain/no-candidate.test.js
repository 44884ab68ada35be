import { describe, expect, it } from 'vitest';
import { explain } from '../../src/index.js';
import { shape, textOf } from './support.js';

describe('an outcome that no candidate gives', () => {
  const impossible = (condition) =>
    explain(shape('SB').replace(/exists.*/, `exists (${condition})`)).impossible;

  it('names the value', () => {
    expect(impossible('0:r0 == 0 && 1:r0 == 2')).toEqual({
      parts: ['1:r0 == 2'],
      values: { '1:r0': [0, 1] },
      partial: false,
      guards: [],
    });
  });

  it('names the parts that exclude each other', () => {
    expect(impossible('0:r0 == 1 && x == 1 && 0:r0 != x').parts).toEqual(['0:r0 == 1', '0:r0 != x']);
  });

  it('says so if no execution ends', () => {
    const result = explain('test t\nsync x;\nthread { while (!x) {} }\nexists (x == 0)');
    expect(textOf(result)).toContain('No candidate execution has a final state');
  });

  it('says so if an assertion may be what stops it', () => {
    const result = explain(
      'test t\nshared x;\nthread { x = 1; }\nthread { let r = x; assert(r); }\nexists (1:r == 0)',
    );
    expect(result.impossible.guards).toEqual(['assertion']);
    expect(textOf(result)).toContain('An execution that fails an assertion has no final state');
  });
});
