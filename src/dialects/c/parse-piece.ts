import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { Grammar, type Tree } from '../../syntax/grammar.js';
import { BoundedCache } from '../litmus/bounded-cache.js';
import { describeToken } from '../litmus/piece.js';
import { TermBuilder } from './build-term.js';
import recipe from './c.ohm';
import type { Piece, Term } from './syntax.js';
import { tokenize, type Tokens } from './tokens.js';

export type PieceRule = 'simple' | 'expression' | 'parameters';

type Fail = (at: number, kind: InputErrorKind, message: string) => never;

const grammar = new Grammar(recipe);

// A suite has few distinct pieces, and far fewer shapes. Ohm sees each shape once.
const terms: Record<PieceRule, BoundedCache<Term>> = {
  simple: new BoundedCache(),
  expression: new BoundedCache(),
  parameters: new BoundedCache(),
};
const trees = new BoundedCache<Tree>();

/** Parses `text`, which has no comments and stands at `start` in the source. */
export function parsePiece(source: Source, start: number, text: string, rule: PieceRule): Piece {
  const span = { start, end: start + text.length };
  const known = terms[rule].get(text);
  if (known) return { term: known, span };
  const fail: Fail = (at, kind, message) => {
    throw errorAt(source, start + at, kind, message);
  };
  const tokens = tokenize(text);
  const shapeKey = rule[0] + tokens.shape;
  const tree = trees.get(shapeKey) ?? trees.keep(shapeKey, matchShape(tokens, rule, text.length, fail));
  return { term: terms[rule].keep(text, new TermBuilder(tokens, fail).term(tree)), span };
}

function matchShape(tokens: Tokens, rule: PieceRule, length: number, fail: Fail): Tree {
  checkSize(tokens, fail);
  const parsed = grammar.match(tokens.shape, rule);
  if ('tree' in parsed) return parsed.tree;
  const { texts, offsets, shape } = tokens;
  const index = parsed.failedAt;
  const [found, at] = [texts.at(index), offsets[index] ?? length];
  if (found === '.' || found === '->')
    fail(at, 'unsupported', 'structure members and floating point are not supported');
  // What stands where a declaration's type belongs is a type that we do not know.
  const typeAt = rule === 'parameters' ? index : index - 1;
  if (/^n\**n/.test(shape.slice(typeAt)) && /^t*$|[(,]t*$/.test(shape.slice(0, typeAt))) {
    fail(offsets[typeAt], 'unsupported', `the type '${texts[typeAt]}' is not supported`);
  }
  if (texts.includes('sizeof'))
    fail(offsets[texts.indexOf('sizeof')], 'unsupported', 'sizeof is not supported');
  const expected = inPlainWords(parsed.expected, rule);
  return fail(
    at,
    'syntax',
    `expected ${expected}${found === undefined ? '' : `, found ${describeToken(found)}`}`,
  );
}

/** Ohm lists every class of token that could come next. People want the one that is likely missing. */
function inPlainWords(expected: string, rule: PieceRule): string {
  if (expected.includes('"0"')) return 'an expression';
  if (expected.includes('a name')) return 'a name';
  if (expected.includes('end of input'))
    return rule === 'simple' ? '";"' : rule === 'parameters' ? '"," or ")"' : '")"';
  const closers = ['","', '":"', '")"', '"]"', '"}"', '">"'].filter((mark) => expected.includes(mark));
  return closers.join(' or ') || 'a type';
}

/** Ohm and the lowering recurse on brackets and operators, so their depth is bounded first. */
function checkSize({ shape, offsets }: Tokens, fail: Fail): void {
  if (shape.length > LIMITS.statementTokens) {
    fail(0, 'limit', `a statement has over ${LIMITS.statementTokens} tokens`);
  }
  const outer: number[] = [];
  let depth = 0;
  for (let index = 0; index < shape.length; index++) {
    const token = shape[index];
    if ('([{'.includes(token)) outer.push(++depth);
    else if (')]}'.includes(token)) depth = outer.pop() ?? 0;
    else if (token === ',' && outer.length > 0 && !shape.includes('?')) depth = outer[outer.length - 1];
    else if (!'n0t'.includes(token)) depth++;
    if (depth > LIMITS.nesting) {
      fail(offsets[index], 'limit', `brackets and operators nest over ${LIMITS.nesting} deep`);
    }
  }
}
