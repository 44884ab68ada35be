import fc from 'fast-check';
import litmus from 'virtual:litmus';
import models from 'virtual:models';
import { beforeAll, expect, it, vi } from 'vitest';
import { parseCat } from '../src/cat/parse-cat.js';
import { parseTest } from '../src/dialects/parse-test.js';
import { Source } from '../src/source/source.js';
import { Grammar } from '../src/syntax/grammar.js';
import { OhmMatcher } from '../src/syntax/ohm-matcher.js';
import { QuickMatcher } from '../src/syntax/quick-matcher.js';

/** What the parsers ask of their grammars when they read our own files. */
const requests = [];

beforeAll(() => {
  const spy = vi.spyOn(Grammar.prototype, 'match');
  for (const { path, text } of litmus.filter((_, i) => i % 4 === 0)) parseTest(new Source(path, text));
  for (const [path, read] of models) parseCat(new Source(path, read().text));
  const matchers = new Map();
  spy.mock.calls.forEach(([text, rule], i) => {
    const { recipe } = spy.mock.contexts[i];
    if (!matchers.has(recipe))
      matchers.set(recipe, { quick: new QuickMatcher(recipe), ohm: new OhmMatcher(recipe) });
    requests.push({ ...matchers.get(recipe), text, rule });
  });
  spy.mockRestore();
});

function agree({ quick, ohm, rule }, text) {
  expect(JSON.stringify(quick.match(text, rule))).toBe(JSON.stringify(ohm.match(text, rule).tree));
}

it("builds Ohm's trees for our own files", () => {
  expect(requests.length).toBeGreaterThan(40);
  for (const request of requests) agree(request, request.text);
});

it('accepts no more than Ohm does', () => {
  const short = fc.constantFrom(...requests.filter(({ text }) => text.length > 0 && text.length < 400));
  const mutate = (request, at, from, cut) => {
    const { text } = request;
    agree(
      request,
      text.slice(0, at % text.length) + text[from % text.length] + text.slice((at % text.length) + cut),
    );
  };
  fc.assert(fc.property(short, fc.nat(), fc.nat(), fc.nat(2), mutate), { seed: 1, numRuns: 150 });
});
