import { expect, it } from 'vitest';
import { check, explain, fences, loadModel } from '../../src/index.js';

const TEST = 'X86 t\n{}\nP0 ;\nMOV [x],$1 ;\nexists (x=1)';

it.each(['', '"t"\nlet hb = po | rf', '"t"\ninclude "cos.cat"'])(
  'the model %j gets a note that it has no checks',
  (text) => {
    const model = loadModel(text, { file: 'm.cat' });
    for (const ask of [check, explain, fences])
      expect(ask(TEST, { model }).notes).toContainEqual(expect.stringContaining("'m.cat' has no checks"));
  },
);

it('a model with a check gets no such note', () =>
  expect(check(TEST, { model: loadModel('"t"\nacyclic po') }).notes).toEqual([]));

it('no syntax error names a rule of the grammar', () => {
  const words =
    'withinit let rec in with from as if end match try enum acyclic empty flag show x = | ( [ { - ^ ~ \' "'.split(
      ' ',
    );
  const messages = words.flatMap((a) =>
    ['inx', 'withx', '!', 'x -', 'asx y'].map((b) => {
      try {
        return loadModel(`"t"\n${a} ${b}`).name;
      } catch ({ message }) {
        return message;
      }
    }),
  );
  expect(messages.filter((message) => message.startsWith('expected')).length).toBeGreaterThan(50);
  expect(
    messages.filter((message) => /[a-z][A-Z]|\bnot |\.\./.test(message) && message.startsWith('expected')),
  ).toEqual([]);
});
