/** A parsing expression, as Ohm writes it in a grammar's recipe. */
export type Expression =
  | readonly ['any' | 'end', unknown]
  | readonly ['terminal', unknown, string]
  | readonly ['range', unknown, string, string]
  | readonly ['param', unknown, number]
  | readonly ['alt' | 'seq', unknown, ...Expression[]]
  | readonly ['star' | 'plus' | 'opt' | 'not' | 'lookahead' | 'lex', unknown, Expression]
  | readonly ['app', unknown, string, readonly Expression[]];

type Rule = readonly [operation: string, unknown, unknown, unknown, body: Expression];
type Recipe = readonly [unknown, unknown, unknown, unknown, unknown, Record<string, Rule>];

export const application = (rule: string, ...given: Expression[]): Expression => ['app', 0, rule, given];

const ELEMENT: Expression = ['param', 0, 0];
const SEPARATOR: Expression = ['param', 0, 1];

const lists = (list: string, nonempty: string, empty: string): [string, Expression][] => [
  [list, ['alt', 0, application(nonempty, ELEMENT, SEPARATOR), application(empty, ELEMENT, SEPARATOR)]],
  [nonempty, ['seq', 0, ELEMENT, ['star', 0, ['seq', 0, SEPARATOR, ELEMENT]]]],
  [empty, ['seq', 0]],
];

/** The bodies of a grammar's rules, with those of Ohm's built-in rules that our grammars use. */
export function rulesOf(recipe: string): Map<string, Expression> {
  const rules = new Map<string, Expression>([
    ['any', ['any', 0]],
    ['end', ['end', 0]],
    ['space', ['range', 0, '\0', ' ']],
    ['spaces', ['star', 0, application('space')]],
    ['digit', ['range', 0, '0', '9']],
    ...lists('ListOf', 'NonemptyListOf', 'EmptyListOf'),
    ...lists('listOf', 'nonemptyListOf', 'emptyListOf'),
  ]);
  for (const [name, [operation, , , , body]] of Object.entries((JSON.parse(recipe) as Recipe)[5])) {
    if (operation === 'extend') rules.delete(name);
    else rules.set(name, body);
  }
  return rules;
}

export const partsOf = (expression: Expression): Expression[] => expression.slice(2) as Expression[];

/** The expression with a rule's arguments in place of its parameters. */
export function substituted(expression: Expression, given: readonly Expression[]): Expression {
  if (expression[0] === 'param') return given[expression[2]];
  if (expression[0] === 'app')
    return application(expression[2], ...expression[3].map((e) => substituted(e, given)));
  return expression.map((part) =>
    Array.isArray(part) ? substituted(part as unknown as Expression, given) : part,
  ) as unknown as Expression;
}

/** How many children the expression gives its rule's node. */
export function arityOf(expression: Expression): number {
  switch (expression[0]) {
    case 'seq':
      return partsOf(expression).reduce((sum, part) => sum + arityOf(part), 0);
    case 'not':
      return 0;
    case 'alt':
    case 'star':
    case 'plus':
    case 'opt':
    case 'lookahead':
    case 'lex':
      return arityOf(partsOf(expression)[0]);
    default:
      return 1;
  }
}
