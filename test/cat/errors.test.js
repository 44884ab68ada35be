import { expect, test } from 'vitest';
import { errorUnder } from './support.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test.each([
  ['acyclic po |', 'syntax 1:13 expected an expression, but found the end of the file'],
  ['let a = po\nlet b = a ;; rf', "syntax 2:12 expected an expression, but found ';'"],
  ['let a = (po | rf\nacyclic a', "syntax 2:1 expected ')' or an operator, but found 'acyclic'"],
  ['let a = po\n)', "syntax 2:1 expected a statement, but found ')'"],
  ['with co cos', "syntax 1:9 expected 'from', but found 'cos'"],
  ['flag po', "syntax 1:6 expected acyclic, irreflexive or empty, but found 'po'"],
  ['(* open\nacyclic po', 'syntax 1:1 this comment is never closed'],
  ['acyclic po\0', 'syntax 1:1 this is a binary file'],
  ['acyclic po | rfee', "invalid 1:14 'rfee' is not defined; did you mean 'rfe'?"],
  ['acyclic po; W', 'invalid 1:13 expected a relation, but this is a set of events; [S] is'],
  ['empty R | po', 'invalid 1:11 expected a set of events, but this is a relation'],
  ['acyclic po rf', 'invalid 1:9 this is a relation, not a function; is an operator missing'],
  ['let f(a, b) = a\nempty f(po)', 'invalid 2:7 expected 2 values, but got a relation'],
  ['call po(rf)', "invalid 1:1 'po' is a relation, not a procedure"],
  ["empty match 'a with 'b -> po end", "invalid 1:7 no case matches the tag 'a"],
  ['empty fail(0)', "invalid 1:7 the model calls 'fail'"],
  ['assert empty fr as fresh', "invalid 1:8 the model's assertion 'fresh' fails"],
  ['include "coss.cat"', "invalid 1:9 cannot find 'coss.cat' to include; did you mean 'cos.cat'?"],
  // `try` must not turn what we cannot do into another model.
  ['let rec f(x) = f(x)\nempty try f(po) with 0', 'limit 1:16 calls are nested more than 400 deep'],
  ['procedure rec p(x) = call p(x) end\ncall p(po)', 'limit 1:22 the model recurses too deeply'],
])('%j is refused', (text, error) =>
  expect(errorUnder(text).replace('model.cat:', '').slice(0, error.length)).toBe(error),
);

test('a fault in an included file is placed there', () =>
  expect(errorUnder('include "a.cat"', { files: { 'a.cat': '\nempty nothing' } })).toMatch(
    /^invalid a.cat:2:7 /,
  ));

test('an include cycle is named', () =>
  expect(
    errorUnder('include "a.cat"', { files: { 'a.cat': 'include "b.cat"', 'b.cat': 'include "a.cat"' } }),
  ).toBe("invalid b.cat:1:9 'a.cat' includes itself"));

test.each([
  ['brackets', `empty ${'('.repeat(5000)}po${')'.repeat(5000)}`],
  ['postfix operators', `empty po${'?^-1'.repeat(5000)}`],
  ['definitions', `let r = po\n${lines(3000, () => 'let r = (r; rf) | po')}\nacyclic r`],
  ['calls', `let f0(r) = r\n${lines(40, (i) => `let f${i + 1}(r) = f${i}(f${i}(r))`)}\nempty f40(po)`],
])('%s without end meet a limit', (_, text) => expect(errorUnder(text)).toMatch(/^limit model.cat:\d+:\d+ /));
