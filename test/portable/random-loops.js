// Programs whose loops have any body at all, so that few of them are spins.
import fc from 'fast-check';

const pick = (...items) => fc.constantFrom(...items);
const fill = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((p) => p.join(''));

const cell = pick('x', 'x', 'y');
const value = pick('0', '1', '1', 'r', 's');
const read = fc.oneof(
  fill('load(', cell, pick(')', ', acquire)', ', relaxed)')),
  fill(pick('swap', 'fetch_or'), '(', cell, ', ', value, pick(')', ', relaxed)')),
  fill('cas(', cell, ', ', value, ', ', value, ')'),
  fill('load_linked(', cell, ')'),
  fill('store_conditional(', cell, ', ', value, ')'),
  pick('x', 'd', 'r', 's', 'own[tid]'),
);
const test = fill(pick('', '!'), read);
const simple = fc.oneof(
  fill(pick('r', 's'), ' = ', read, ';'),
  fill('store(', cell, ', ', value, pick(');', ', release);', ', relaxed);')),
  fill(pick('d', 'own[tid]', 'r', 's'), ' = ', value, ';'),
  pick(
    'load_linked(x);',
    'fence;',
    'r = 1 - r;',
    'lock(m); r = d; unlock(m);',
    'lock(c); d = 1; unlock(c);',
    'atomic { d = 1; }',
  ),
);
const guarded = fc.oneof(simple, simple, simple, fill('if (', test, ') { ', simple, ' }'));
const some = (statement, maxLength) => fc.array(statement, { maxLength }).map((all) => all.join(' '));
const body = some(fc.oneof(guarded, guarded, guarded, fill('if (', test, ') break;')), 2);
const loop = fc.oneof(
  fill('while (', test, ') { @', body, ' }'),
  fill(
    'lock(c); while (',
    test,
    ') { @',
    some(simple, 1),
    ' unlock(c); ',
    some(guarded, 1),
    ' lock(c); } unlock(c);',
  ),
  fill('do { @', body, ' } while (', test, ');'),
);
const thread = (middle) =>
  fill('thread { let r, s; ', some(guarded, 2), '\n', middle, '\n', some(guarded, 1), ' }\n');

/** `bounded` is the same program with a count that makes each iteration differ, and no more than three. */
export const loops = () =>
  fc.noBias(fill(thread(loop), thread(fc.oneof(loop, guarded, guarded)))).map((threads) => {
    const text = `test loops shared d, own[2]; sync x, y; mutex m, c;\n${threads}locations (x, y, d, own[0], 0:r, 1:r)`;
    return {
      text: text.replaceAll('@', ''),
      bounded: text
        .replaceAll('r, s;', 'r, s, n;')
        .replaceAll('@', 'if (++n > 3) { assume(false); break; } '),
      [fc.toStringMethod]: () => text.replaceAll('@', ''),
    };
  });
