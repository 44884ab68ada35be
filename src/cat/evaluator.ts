import { errorAt, InputError } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import { didYouMean } from '../source/suggest.js';
import { ModelFault, NEEDS_EXECUTION, type Algebra } from './algebra.js';
import { describe, NOTHING, OPAQUE, termValue, type CatValue, type Scope } from './cat-value.js';
import { PRIMITIVES, type TaggedEvents } from './primitives.js';
import type { Case, CatExpression, Comparison, Definitions, Pattern, Variant } from './syntax.js';
import type { Term } from './term.js';

const MOST_CALLS = 2_000_000;

/** Evaluates cat expressions. Sets and relations come out as terms, with every function inlined. */
export class Evaluator {
  /** The first name that each term was given, for explanations. */
  readonly names = new Map<Term, string>();
  readonly mentioned = new Set<string>();
  private depth = 0;
  private calls = 0;

  constructor(
    readonly algebra: Algebra,
    private readonly variants: readonly string[],
    private readonly tagged: TaggedEvents,
  ) {}

  evaluate(expression: CatExpression, scope: Scope): CatValue {
    try {
      const value = this.compute(expression, scope);
      if (value.kind !== 'term' || value.term.depth <= LIMITS.modelDepth) return value;
      throw errorAt(
        scope.source,
        expression.at,
        'limit',
        `this is over ${LIMITS.modelDepth} operators deep, once expanded`,
      );
    } catch (error) {
      if (!(error instanceof ModelFault)) throw error;
      const culprit = expression.kind === 'infix' ? expression.operands[error.operand ?? 0] : expression;
      throw errorAt(scope.source, culprit.at, 'invalid', error.message);
    }
  }

  lookup(name: string, at: number, scope: Scope): CatValue {
    const value = scope.lookup(name);
    if (value?.kind === 'term' && value.term.operator === 'base') this.mentioned.add(name);
    if (value) return value;
    throw errorAt(scope.source, at, 'invalid', `'${name}' is not defined${didYouMean(name, scope.names())}`);
  }

  /** Evaluates in `scope`, and returns the scope that holds the new names. */
  define({ recursive, bindings }: Definitions, scope: Scope): Scope {
    if (recursive) return this.defineRecursive(bindings, scope);
    const values = bindings.map(({ value }) => this.evaluate(value, scope));
    const next = scope.next();
    bindings.forEach(({ pattern }, i) => {
      this.bind(pattern, values[i], next);
      this.name(pattern[0], values[i]);
    });
    return next;
  }

  bind(pattern: Pattern, value: CatValue, scope: Scope): void {
    if (pattern.length === 1 || value.kind === 'opaque')
      return pattern.forEach((name) => scope.define(name, value));
    if (value.kind !== 'tuple' || value.items.length !== pattern.length) {
      const given = value.kind === 'tuple' ? value.items.length : describe(value);
      throw new ModelFault(`expected ${pattern.length} values, but got ${given}`);
    }
    pattern.forEach((name, i) => scope.define(name, value.items[i]));
  }

  holds(variant: Variant): boolean {
    if (variant.kind === 'name') return this.variants.includes(variant.name);
    if (variant.kind === 'all') return variant.operands.every((operand) => this.holds(operand));
    return variant.operands.some((operand) => this.holds(operand)) === (variant.kind === 'any');
  }

  caseOf<Body>(subject: CatValue, cases: readonly Case<Body>[]): Body {
    if (subject.kind === 'opaque') throw NEEDS_EXECUTION;
    if (subject.kind !== 'tag') throw new ModelFault(`expected a tag, but this is ${describe(subject)}`);
    const found = cases.find(({ tag }) => tag === subject.name || tag === '_');
    if (!found) throw new ModelFault(`no case matches the tag '${subject.name}`);
    return found.body;
  }

  /** Runs the body of a function or procedure, within the limits on recursion. */
  call<Result>(at: number, scope: Scope, body: () => Result): Result {
    if (this.depth >= LIMITS.modelRecursion) {
      throw errorAt(scope.source, at, 'limit', `calls are nested more than ${LIMITS.modelRecursion} deep`);
    }
    if (++this.calls > MOST_CALLS)
      throw errorAt(scope.source, at, 'limit', `the model makes over ${MOST_CALLS} calls`);
    this.depth++;
    try {
      return body();
    } finally {
      this.depth--;
    }
  }

  private compute(expression: CatExpression, scope: Scope): CatValue {
    const { algebra } = this;
    switch (expression.kind) {
      case 'name':
        return this.lookup(expression.name, expression.at, scope);
      case 'tag':
        return { kind: 'tag', name: expression.name };
      case 'zero':
        return termValue(algebra.terms.empty('relation'));
      case 'universe':
        return { kind: 'everything' };
      case 'tuple':
        return { kind: 'tuple', items: this.each(expression.items, scope) };
      case 'collection':
        return algebra.setOf(this.each(expression.items, scope));
      case 'infix':
        return algebra.infix(expression.operator, this.each(expression.operands, scope));
      case 'affix':
        return algebra.affix(expression.operator, this.evaluate(expression.operand, scope));
      case 'apply': {
        const callee = this.evaluate(expression.callee, scope);
        return this.apply(callee, this.evaluate(expression.argument, scope), expression.at, scope);
      }
      case 'fun':
        return {
          kind: 'function',
          pattern: expression.pattern,
          body: expression.body,
          scope: scope.capture(),
        };
      case 'let':
        return this.evaluate(expression.body, this.define(expression, scope.inner()));
      case 'try':
        return this.attempt(expression.body, scope) ?? this.evaluate(expression.fallback, scope);
      case 'if':
        return this.evaluate(
          this.decide(expression.condition, scope) ? expression.then : expression.otherwise,
          scope,
        );
      case 'matchTag':
        return this.evaluate(this.caseOf(this.evaluate(expression.subject, scope), expression.cases), scope);
      case 'matchSet': {
        const [first, ...rest] = algebra.elementsOf(this.evaluate(expression.subject, scope));
        if (!first) return this.evaluate(expression.whenEmpty, scope);
        const inner = scope.inner();
        const items = [NOTHING, first, algebra.setOf(rest)].slice(-expression.pattern.length);
        this.bind(expression.pattern, { kind: 'tuple', items }, inner);
        return this.evaluate(expression.otherwise, inner);
      }
    }
  }

  private each(expressions: readonly CatExpression[], scope: Scope): CatValue[] {
    return expressions.map((expression) => this.evaluate(expression, scope));
  }

  private name(name: string, value: CatValue): void {
    if (value.kind !== 'term' || value.term.operands.length === 0 || this.names.has(value.term)) return;
    this.names.set(value.term, name);
  }

  private attempt(body: CatExpression, scope: Scope): CatValue | undefined {
    if (body.kind === 'name') return scope.lookup(body.name);
    try {
      return this.evaluate(body, scope);
    } catch (error) {
      // A limit or a missing feature is ours, and must not change what the model means.
      if (error instanceof InputError && error.kind === 'invalid') return undefined;
      throw error;
    }
  }

  private decide(condition: Variant | Comparison, scope: Scope): boolean {
    if (!('left' in condition)) return this.holds(condition);
    const { algebra } = this;
    const [left, right] = this.each([condition.left, condition.right], scope);
    if (condition.kind === '=') return algebra.keyOf(left, true) === algebra.keyOf(right, true);
    return algebra.isSubset(condition.kind === 'in' ? algebra.setOf([left]) : left, right);
  }

  private apply(callee: CatValue, argument: CatValue, at: number, scope: Scope): CatValue {
    const primitive = callee.kind === 'primitive' && PRIMITIVES.get(callee.name);
    if (primitive) return primitive(argument, this.algebra, this.tagged);
    if (callee.kind === 'opaque') return OPAQUE;
    if (callee.kind !== 'function')
      throw new ModelFault(`this is ${describe(callee)}, not a function; is an operator missing after it?`);
    const inner = callee.scope.inner();
    this.bind(callee.pattern, argument, inner);
    return this.call(at, scope, () => this.evaluate(callee.body, inner));
  }

  private defineRecursive(bindings: Definitions['bindings'], outer: Scope): Scope {
    const { algebra } = this;
    const scope = outer.inner();
    if (bindings.some(({ pattern }) => pattern.length !== 1))
      throw new ModelFault('a recursive definition binds single names');
    const equations = bindings.filter(({ value }) => value.kind !== 'fun');
    const assign = (values: readonly CatValue[]): void =>
      equations.forEach(({ pattern }, i) => scope.define(pattern[0], values[i]));
    // One round from the empty value gives each name its sort.
    assign(equations.map(() => NOTHING));
    const round = (): CatValue[] =>
      bindings.flatMap(({ pattern, value }) => {
        const result = this.call(value.at, scope, () => this.evaluate(value, scope));
        scope.define(pattern[0], result);
        return value.kind === 'fun' ? [] : result;
      });
    let first = round();
    for (let i = 0; i < equations.length && first.some(({ kind }) => kind === 'nothing'); i++)
      first = round();
    if (first.some(({ kind }) => kind === 'opaque')) throw NEEDS_EXECUTION;
    if (
      first.every(
        (value) => value.kind === 'nothing' || (value.kind === 'term' && value.term.operator === 'empty'),
      )
    ) {
      return scope;
    }
    const variables = first.map((value) =>
      algebra.terms.variable(value.kind === 'term' ? value.term.sort : 'relation'),
    );
    assign(variables.map(termValue));
    const bodies = equations.map(({ value }, i) =>
      algebra.term(this.evaluate(value, scope), variables[i].sort),
    );
    const solutions = algebra.terms.solve({ variables, bodies }).map(termValue);
    assign(solutions);
    equations.forEach(({ pattern }, i) => this.name(pattern[0], solutions[i]));
    return scope;
  }
}
