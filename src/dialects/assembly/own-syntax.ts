// For instruction sets that bring a grammar of their own.
import type { Grammar, Tree } from '../../syntax/grammar.js';
import { LIMITS } from '../../source/limits.js';
import { describeToken, PieceError } from '../litmus/piece.js';
import type { Name } from './operand.js';

/** Throws `PieceError`. */
export function parseWith(grammar: Grammar, text: string, rule: string): Tree {
  if (text.length > LIMITS.statementTokens)
    throw new PieceError(0, 'limit', `an instruction has at most ${LIMITS.statementTokens} characters`);
  const parsed = grammar.match(text, rule);
  if ('tree' in parsed) return parsed.tree;
  const found = /^(?:\w+|\S)/u.exec(text.slice(parsed.failedAt))?.[0];
  const options = parsed.expected.split(/,? or |, /).filter((option) => option !== 'a keyword');
  const listed =
    options.length > 1 ? `${options.slice(0, -1).join(', ')} or ${options.at(-1)}` : options.join();
  const wanted =
    parsed.failedAt === 0
      ? 'an instruction'
      : listed.replace(/"/g, "'").replace('end of input', 'nothing more');
  const message = `expected ${wanted}${found ? `, but found ${describeToken(found)}` : ''}`;
  throw new PieceError(parsed.failedAt, 'syntax', message);
}

export function nameOf({ start, text }: Tree): Name {
  return { kind: 'name', at: start, text, key: text.toLowerCase() };
}

/** Of a decimal or hexadecimal number, with any signs and blanks before it. */
export function integerOf({ text }: Tree): bigint {
  const magnitude = BigInt(text.replace(/[-+\s]/g, ''));
  return text.split('-').length % 2 === 0 ? -magnitude : magnitude;
}

/** The named case that a rule matched. */
export function chosen(node: Tree): Tree {
  return node.children.length === 1 && node.children[0].rule.startsWith(`${node.rule}_`)
    ? node.children[0]
    : node;
}
