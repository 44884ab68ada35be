import { describe, expect, it } from 'vitest';
import { explain, verify } from '../../src/index.js';
import { PLAIN } from '../../src/report/style.js';
import { VERIFY_PRESENTATION } from '../../src/report/verify-report.js';
import { library, textOf } from './support.js';

const linked = (body, others = '') =>
  `test t\nshared x, y;\nthread {\nlet r = load_linked(x);\n${body}\n}\n${others}\nexists (0:ok == 0)`;

describe('a store-conditional that fails', () => {
  it.each([
    [linked('let ok = store_conditional(x, 1);'), 'spurious', 'although no other thread writes'],
    [linked('let ok = store_conditional(x, 1);', 'thread { y = 1; }'), 'spurious', 'although no other'],
    [linked('let ok = store_conditional(x, 1);', 'thread { x = 2; }'), 'contended', 'as it may at any time'],
    [linked('let ok = store_conditional(y, 1);'), 'unreserved', 'since the thread holds no reservation'],
  ])('has its cause: %#', (test, cause, words) => {
    const result = explain(test);
    expect(result.witness.failedStores).toMatchObject([{ thread: 0, line: 5, cause }]);
    expect(textOf(result)).toContain(`Thread 0's store-conditional at line 5 fails, ${words}`);
  });

  it('stands in its place among the events', () => {
    const test = 'RISCV t\n{0:a0=v;}\nP0;\nlr.w t0,(a0);\nsc.w t1,a1,(a0);\nlw t2,0(a0);\nexists (0:t1=1)';
    expect(textOf(explain(test))).toMatch(/line 4: lr.*\n +fails to write +line 5: sc\.w.*\n.*line 6: lw/);
  });

  it('is named under the trace of verify', () => {
    const result = verify(linked('let ok = store_conditional(x, 1); assert(ok);'));
    expect(VERIFY_PRESENTATION.text([result], PLAIN)).toContain(
      "Thread 0's store-conditional at line 5 fails",
    );
  });

  it('is not shown where the outcome needs none', () => {
    const test = library('riscv/reserved-increment').replace(/exists[^]*/, 'exists (x=2)');
    expect(explain(test).witness).not.toHaveProperty('failedStores');
  });
});

describe('a compare-and-swap that fails', () => {
  const test = (strength, expected) =>
    `C t\n{}\nP0(atomic_int *x) { int e = ${expected}; int r = atomic_compare_exchange_${strength}(x, &e, 1); }\nexists (0:r=0)`;

  it('is named if it is weak and finds its value', () =>
    expect(textOf(explain(test('weak', 0)))).toMatch(
      /weak compare-and-swap at line 3 fails, although[^]* x=0, initial.*\n +fails to write/,
    ));

  it.each(['weak', 'strong'])('needs no word if it is %s and finds another', (strength) =>
    expect(explain(test(strength, 5)).witness).not.toHaveProperty('failedStores'),
  );
});
