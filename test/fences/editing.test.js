import { describe, expect, it } from 'vitest';
import { fences } from '../../src/index.js';
import { aarch64Mp, library, power, repair, summary } from './support.js';

describe('the text', () => {
  const sb = (first, rest = '') =>
    `test t\nshared x, y;\n${rest}thread { let r = 1; ${first} }\nthread { y = 1; fence; let r = x; }\nexists (0:r == 0 && 1:r == 0)`;

  it('gets braces where a fence needs them', () => {
    const { repaired } = repair(sb('for (let i = 0; i < 2; i++) if (i) r = y; else x = 1;'), {
      model: 'tso',
    });
    expect(repaired).toContain('for (let i = 0; i < 2; i++) { fence; if (i) r = y; else x = 1; }');
  });

  it('can have a fence in a function', () => {
    const text = `test t\nshared a[2];\nfn put() {\n  a[tid] = 1;\n  return 0;\n}\nthread[2] { let r = put() + a[1 - tid]; }\nexists (0:r == 0 && 1:r == 0)`;
    const result = repair(text, { model: 'tso' });
    expect(summary(result)).toEqual(['0:fence', '1:fence']);
    expect(result.repaired).toContain('  a[tid] = 1;\n  fence;\n  return 0;');
  });

  it('nests the forms of accesses', () => {
    const text =
      'test t\nshared x, y, z;\nthread { x = 1; store(y, 1, release); }\nthread { z = (y); }\nthread { let r = load(z, acquire); let s = x; }\nexists (2:r == 1 && 2:s == 0)';
    expect(repair(text, { model: 'rc11' }).repaired).toContain('store(z, (load(y, acquire)), release);');
  });

  it('keeps a label before the fence', () => {
    const text = power(
      [
        ['stw r1,0(r2)', 'lwsync', 'stw r1,0(r4)'],
        ['lwz r5,0(r4)', 'b L', 'L: lwz r6,0(r2)'],
      ],
      '1:r5=1 /\\ 1:r6=0',
    );
    expect(repair(text).repaired).toMatch(/\| L: lwsync +;\n.*\| +lwz r6/);
  });

  it('keeps its line ends', () => {
    const { repaired } = fences(library('locks/peterson').replaceAll('\n', '\r\n'), { model: 'tso' });
    expect(repaired).toContain('  fence;\r\n');
    expect(repaired).not.toMatch(/[^\r]\n/);
  });

  it('is refused if a new row would move the target of a jump', () => {
    const text = aarch64Mp('X2', 'X2').replace('STR W0,[X1]', 'B .+4      ');
    expect(() => fences(text)).toThrow(/give the target a label/);
  });
});
