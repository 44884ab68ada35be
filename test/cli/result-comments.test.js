import { expect, it } from 'vitest';
import { resultComments } from '../../src/suite/result-comments.js';

const read = (comment) => resultComments({ file: 't.litmus', text: `C t\n(* Result: ${comment} *)\n` });

it.each([
  'the reader may see a stale value',
  'Free choice.  "Allow" for a simpler rule set',
  'never seen on our hardware',
  'check that both loads give 0',
  'races are possible here',
  'x=1 and y=2',
  '42',
  '',
])("'%s' is prose, and expects nothing", (comment) => expect(read(comment)).toEqual([]));

it.each([
  'Never',
  'never',
  'Never, since the fence orders',
  'Sometimes DATARACE',
  'flag leak',
  'verify correct',
  'check sc=never',
])("'%s' is an expectation", (comment) => expect(read(comment)).toHaveLength(1));

it.each([
  'Somtimes',
  'Nevr DATARACE',
  'verfy correct',
  'chek sc=never',
  'check sc=nevr tso=never',
  'races racey',
])("'%s' is a slip", (comment) => expect(() => read(comment)).toThrow(/did you mean/));
