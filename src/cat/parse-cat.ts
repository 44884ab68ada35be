import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { Grammar, listed, type Tree } from '../syntax/grammar.js';
import { blankComments } from './blank-comments.js';
import recipe from './cat.ohm';
import { shortenExpected } from './shorten-expected.js';
import type {
  Affix,
  Binding,
  Block,
  CatExpression,
  CatFile,
  Comparison,
  Definitions,
  Infix,
  Pattern,
  Role,
  Statement,
  Test,
  Variant,
} from './syntax.js';

const grammar = new Grammar(recipe);

/** Loosest first. */
const PRECEDENCE: readonly Infix[] = ['|', '++', ';', '\\', '&', '*'];

export function parseCat(source: Source): CatFile {
  if (source.text.length > LIMITS.fileSize) {
    throw errorAt(source, 0, 'limit', `a model may hold at most ${LIMITS.fileSize} characters`);
  }
  if (source.text.includes('\0')) throw errorAt(source, 0, 'syntax', 'this is a binary file, not a model');
  const text = blankComments(source);
  try {
    const parsed = grammar.match(text, 'File');
    if ('tree' in parsed) return new CatReader(source).file(parsed.tree);
    const found = /^(?:[\w.-]+|\S)/u.exec(text.slice(parsed.failedAt, parsed.failedAt + 40))?.[0];
    const message = `expected ${shortenExpected(parsed.expected)}, but found ${found ? `'${found}'` : 'the end of the file'}`;
    throw errorAt(source, Math.min(parsed.failedAt, text.trimEnd().length), 'syntax', message);
  } catch (error) {
    if (error instanceof RangeError) throw errorAt(source, 0, 'limit', 'the model is nested too deeply');
    throw error;
  }
}

const present = (option: Tree): boolean => option.children.length > 0;
const optional = (option: Tree): string | undefined => option.children.at(0)?.text;
const unquoted = (text: string): string => text.replace(/^["']|"$/g, '');

/** Turns Ohm's parse tree into the syntax tree. */
class CatReader {
  constructor(private readonly source: Source) {}

  /** `catdep` asks for register events. We make them for any model whose checks use them. */
  file({ children: [heading, title, , statements] }: Tree): CatFile {
    const first = optional(heading) ?? '';
    return { heading: first, title: unquoted(optional(title) ?? first), statements: this.block(statements) };
  }

  private block(statements: Tree): Block {
    return statements.children.flatMap((statement) => this.statement(statement.children[0]));
  }

  private statement({ rule, start: at, children: parts }: Tree): Statement | Statement[] {
    switch (rule) {
      case 'Statement_let':
        return [
          { kind: 'let', at, ...this.definitions(parts[1], parts[2]) },
          ...parts[4].children.map((check) => this.check('require', check)),
        ];
      case 'Statement_check':
        return this.check((optional(parts[0]) ?? 'require') as Role, parts[1]);
      case 'Statement_include':
        return { kind: 'include', at: parts[1].start, file: unquoted(parts[1].text) };
      // Pictures have one style. As in herd7, what is only shown need not be defined.
      case 'Statement_showAs':
      case 'Statement_show':
        return [];
      case 'Statement_procedure': {
        const [, rec, name, pattern, , body] = parts;
        return {
          kind: 'procedure',
          at,
          name: name.text,
          recursive: present(rec),
          pattern: patternOf(pattern),
          body: this.block(body),
        };
      }
      case 'Statement_call':
        return {
          kind: 'call',
          at,
          callee: parts[1].text,
          argument: this.expression(parts[2]),
          name: optional(parts[4]),
        };
      case 'Statement_forall':
        return {
          kind: 'forall',
          at,
          name: parts[1].text,
          among: this.expression(parts[3]),
          body: this.block(parts[5]),
        };
      case 'Statement_with':
        return { kind: 'with', at, name: parts[1].text, among: this.expression(parts[3]) };
      case 'Statement_if': {
        const otherwise = parts[3].children.flatMap((part) => this.block(part.children[1]));
        return { kind: 'if', at, condition: variantOf(parts[1]), then: this.block(parts[2]), otherwise };
      }
      case 'Statement_match': {
        const cases = listed(parts[4]).map(({ children }) => ({
          tag: unquoted(children[0].text),
          body: this.block(children[2]),
        }));
        return { kind: 'match', at, subject: this.expression(parts[1]), cases };
      }
      case 'Statement_enum':
        return {
          kind: 'enum',
          at,
          name: parts[1].text,
          tags: listed(parts[4]).map((tag) => unquoted(tag.text)),
        };
      case 'Statement_instructions':
        return {
          kind: 'instructions',
          at,
          tags: this.expressions(parts[3]),
          defaultOf: parts[0].text === 'default' ? parts[1].text : undefined,
        };
      default:
        return [];
    }
  }

  private check(role: Role, { start: at, children: [negation, test, subject, , name] }: Tree): Statement {
    const [negated, end] = [present(negation), subject.start + subject.text.trimEnd().length];
    return {
      kind: 'check',
      at,
      end,
      role,
      negated,
      test: test.text as Test,
      subject: this.expression(subject),
      name: optional(name),
    };
  }

  private definitions(rec: Tree, list: Tree): Definitions {
    const bindings = listed(list.children[0]).map(({ children: [{ rule, start, children }] }): Binding => {
      if (rule === 'Binding_value')
        return { pattern: patternOf(children[0]), value: this.expression(children[2]) };
      const [name, pattern, , body] = children;
      return {
        pattern: [name.text],
        value: { kind: 'fun', at: start, pattern: patternOf(pattern), body: this.expression(body) },
      };
    });
    return { recursive: present(rec), bindings };
  }

  private expressions(list: Tree): CatExpression[] {
    return listed(list).map((item) => this.expression(item));
  }

  private expression(tree: Tree): CatExpression {
    const { start: at, children: parts } = tree;
    switch (tree.rule) {
      case 'nameToken':
        return { kind: 'name', at, name: tree.text };
      case 'tagToken':
        return { kind: 'tag', at, name: unquoted(tree.text) };
      case 'constantToken':
        return { kind: tree.text === '0' ? 'zero' : 'universe', at };
      case 'Expression_tuple': {
        const items = this.expressions(parts[0]);
        return items.length === 1 ? items[0] : { kind: 'tuple', at, items };
      }
      case 'Expression_let':
        return { kind: 'let', at, ...this.definitions(parts[1], parts[2]), body: this.expression(parts[4]) };
      case 'Expression_fun':
        return { kind: 'fun', at, pattern: patternOf(parts[1]), body: this.expression(parts[3]) };
      case 'Expression_try':
        return { kind: 'try', at, body: this.expression(parts[1]), fallback: this.expression(parts[3]) };
      case 'Expression_if': {
        const [then, otherwise] = [this.expression(parts[3]), this.expression(parts[5])];
        return { kind: 'if', at, condition: this.condition(parts[1].children[0]), then, otherwise };
      }
      case 'Expression_match':
        return this.match(
          at,
          this.expression(parts[1]),
          listed(parts[4]).map((clause) => clause.children[0]),
        );
      case 'Chain': {
        const operands = [parts[0], ...parts[2].children].map((factor) => this.expression(factor));
        return byPrecedence(
          operands,
          parts[1].children.map((operator) => operator.text),
          0,
        );
      }
      case 'Factor':
        return this.factor(tree);
      case 'Operand_bracketed':
        return present(parts[1]) ? this.expression(parts[1].children[0]) : { kind: 'tuple', at, items: [] };
      case 'Operand_identity':
        return { kind: 'affix', at, operator: '[]', operand: this.expression(parts[1]) };
      case 'Operand_collection':
        return { kind: 'collection', at, items: this.expressions(parts[1]) };
      case 'Operand_block':
        return this.expression(parts[1]);
      default:
        return this.expression(parts[0]);
    }
  }

  private factor({ children: [prefixes, operands, postfixes] }: Tree): CatExpression {
    if (prefixes.children.length + operands.children.length + postfixes.children.length > LIMITS.nesting)
      throw errorAt(
        this.source,
        operands.children[0].start,
        'limit',
        `this is nested more than ${LIMITS.nesting} deep`,
      );
    const applied = operands.children
      .map((operand) => this.expression(operand))
      .reduce((callee, argument) => ({ kind: 'apply', at: callee.at, callee, argument }));
    return [...postfixes.children, ...prefixes.children].reduce<CatExpression>(
      (operand, { text }) => ({
        kind: 'affix',
        at: operand.at,
        operator: (text.endsWith('-1') ? '^-1' : text) as Affix,
        operand,
      }),
      applied,
    );
  }

  private condition({ rule, children }: Tree): Variant | Comparison {
    if (rule === 'Condition_variant') return variantOf(children[0]);
    const [left, operator, right] = children;
    return {
      kind: operator.text as Comparison['kind'],
      left: this.expression(left),
      right: this.expression(right),
    };
  }

  private match(at: number, subject: CatExpression, clauses: Tree[]): CatExpression {
    const body = ({ children }: Tree): CatExpression => this.expression(children[children.length - 1]);
    if (clauses.every((clause) => clause.rule === 'Clause_tag')) {
      const cases = clauses.map((clause) => ({ tag: unquoted(clause.children[0].text), body: body(clause) }));
      return { kind: 'matchTag', at, subject, cases };
    }
    const empty = clauses.find((clause) => clause.rule === 'Clause_empty');
    const element = clauses.find((clause) => clause.rule === 'Clause_element');
    if (!empty || !element || clauses.length > 2) {
      throw errorAt(this.source, at, 'syntax', "a match on a set has two cases, '{}' and 'element ++ rest'");
    }
    const [passed, , first, , rest] = element.children;
    const pattern = [...passed.children, first, rest].map((name) => name.text);
    return { kind: 'matchSet', at, subject, whenEmpty: body(empty), pattern, otherwise: body(element) };
  }
}

function byPrecedence(operands: CatExpression[], operators: string[], level: number): CatExpression {
  if (operators.length === 0) return operands[0];
  const operator = PRECEDENCE[level];
  const groups: CatExpression[] = [];
  for (let first = 0, i = 0; i <= operators.length; i++) {
    if (i < operators.length && operators[i] !== operator) continue;
    groups.push(byPrecedence(operands.slice(first, i + 1), operators.slice(first, i), level + 1));
    first = i + 1;
  }
  return groups.length === 1 ? groups[0] : { kind: 'infix', at: groups[0].at, operator, operands: groups };
}

function patternOf({ children: [{ rule, text, children }] }: Tree): Pattern {
  if (rule === 'Pattern_single') return [text];
  return listed(children[rule === 'Names_bare' ? 0 : 1]).map((name) => name.text);
}

function variantOf({ rule, children }: Tree): Variant {
  switch (rule) {
    case 'Variant':
    case 'VariantAll':
      return { kind: rule === 'Variant' ? 'any' : 'all', operands: listed(children[0]).map(variantOf) };
    case 'VariantAtom_name':
      return { kind: 'name', name: unquoted(children[1].text) };
    case 'VariantAtom_not':
      return { kind: 'not', operands: [variantOf(children[1])] };
    default:
      return variantOf(children[rule === 'VariantAtom_bracketed' ? 1 : 0]);
  }
}
