// Shipped models with one check or one clause left out.
import { readFileSync } from 'node:fs';

const CHECK = /^(?:acyclic|irreflexive|empty)\b.* as (\S+)$/gm;
const DEFINITION = /^(let ([\w-]+)(?:\(\w+\))? =)(.*(?:\n .*)*)/gm;

const read = (file) => readFileSync(new URL(`../../models/${file}`, import.meta.url), 'utf8');

/** Without comments, and with the definitions that the textbook models share in place. */
export const textOf = (name) =>
  read(`${name}.cat`)
    .replace('include "textbook.cat"', () => read('lib/textbook.cat').replace(/^".*"/, ''))
    .replace(/\(\*[^]*?\*\)/g, '');

/** The parts of an expression between the `|` signs that no bracket encloses. */
function clausesOf(expression) {
  const clauses = [''];
  let depth = 0;
  for (const character of expression) {
    depth += Number('(['.includes(character)) - Number(')]'.includes(character));
    if (character === '|' && depth === 0) clauses.push('');
    else clauses[clauses.length - 1] += character;
  }
  return clauses.map((clause) => clause.trim().replace(/\s+/g, ' '));
}

/** Texts by what they lack: the name of a check, or `definition: clause` for the definitions that `wanted` matches. */
export function weakenedModels(name, wanted) {
  const text = textOf(name);
  const models = new Map();
  for (const [whole, check] of text.matchAll(CHECK)) models.set(check, text.replace(whole, ''));
  for (const [whole, head, defined, body] of text.matchAll(DEFINITION)) {
    const clauses = wanted.test(defined) ? clausesOf(body) : [];
    clauses.forEach((clause, i) => {
      const rest = clauses.toSpliced(i, 1).join(' | ') || `(${clause}) \\ (${clause})`;
      models.set(
        `${defined}: ${clause}`,
        text.replace(whole, () => `${head} ${rest}`),
      );
    });
  }
  return models;
}
