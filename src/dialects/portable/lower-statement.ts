import { constant, not } from '../../program/expression.js';
import { builtins } from './builtins.js';
import { declareArray } from './local-arrays.js';
import { lowerCall } from './lower-call.js';
import { hasEffects, lowerTerm, lowerTest } from './lower-term.js';
import {
  someSubterm,
  type Arm,
  type Declarator,
  type LoopStatement,
  type Statement,
  type Term,
} from './syntax.js';
import type { ThreadContext } from './thread-context.js';

export function lowerStatement(context: ThreadContext, statement: Statement): void {
  context.from(statement, () => {
    switch (statement.kind) {
      case 'block':
        return context.inScope(() => statement.body.forEach((each) => lowerStatement(context, each)));
      case 'let':
        return statement.declarators.forEach((declarator) => lowerLet(context, declarator));
      case 'effects':
        return statement.terms.forEach((term) => lowerEffect(context, term));
      case 'if':
        return lowerIf(context, statement.arms, statement.otherwise);
      case 'loop':
        return context.inScope(() => lowerLoop(context, statement));
      case 'exit':
        return lowerExit(context, statement);
      case 'transaction': {
        const { irrevocable, body } = statement;
        context.emit({ op: 'begin', irrevocable });
        context.transactions.push(irrevocable);
        const end = (): void =>
          context.from({ start: body.end - 1, end: body.end }, () => context.emit({ op: 'end' }));
        context.flow.guarded(() => lowerStatement(context, body), end);
        context.transactions.pop();
      }
    }
  });
}

function lowerBody(context: ThreadContext, body: Statement): void {
  context.inScope(() => lowerStatement(context, body));
}

function lowerLet(context: ThreadContext, declarator: Declarator): void {
  const { name, size, parties } = declarator;
  if (parties) context.fail(parties, `expected '=' and a value after '${name.name}'`);
  if (size) return declareArray(context, declarator, size);
  const [initial] = context.globals.initialTerms(declarator, undefined) as (Term | undefined)[];
  context.declare(name, initial ? lowerTerm(context, initial) : constant(0));
}

function lowerEffect(context: ThreadContext, term: Term): void {
  if (term.kind === 'name' && !context.find(term)) {
    if (term.name === 'fence' || term.name === 'retry') {
      return lowerEffect(context, { ...term, kind: 'call', callee: term, operands: [] });
    }
    if (builtins().has(term.name))
      context.fail(term, `'${term.name}' is a function; call it as '${term.name}(…)'`);
    context.globals.undeclared(term, ['fence', 'retry', 'break', 'continue', 'return']);
  }
  if (term.kind === 'binary' && term.operator === '==') {
    context.fail(term, "the result of '==' is not used; assign with '=', or check with 'assert(…)'");
  }
  if (term.kind === 'call') context.from(term, () => lowerCall(context, term, false));
  else lowerTerm(context, term.kind === 'assign' ? { ...term, yieldsOld: false } : term);
}

/** A chain of `else if` is flat, however long. */
function lowerIf(context: ThreadContext, arms: readonly Arm[], otherwise: Statement | undefined): void {
  const { builder } = context;
  const end = builder.newLabel();
  arms.forEach(({ test, body }, index) => {
    const next = builder.newLabel();
    context.from(test, () => builder.branch(not(lowerTest(context, test)), next));
    lowerBody(context, body);
    if (otherwise || index < arms.length - 1) builder.jump(end);
    builder.place(next);
  });
  if (otherwise) lowerBody(context, otherwise);
  builder.place(end);
}

function lowerLoop(context: ThreadContext, loop: LoopStatement): void {
  const { first, test, step, body, bodyFirst } = loop;
  if (first) lowerStatement(context, first);
  if (test && isDelay(context, loop)) {
    // All that stays is its control dependency, so a back-off is a spin however its delay grows.
    const next = context.builder.newLabel();
    context.builder.branch(lowerTest(context, test), next);
    return context.builder.place(next);
  }
  context.flow.loop({
    test: test && (() => lowerTest(context, test)),
    bodyFirst,
    body: () => lowerBody(context, body),
    step: step && (() => lowerStatement(context, step)),
  });
}

/** `for (let i = a; i < b; i++) {}`, which always ends and changes nothing. */
function isDelay(context: ThreadContext, { first, test, step, body }: LoopStatement): boolean {
  if (first?.kind !== 'let' || test?.kind !== 'binary' || step?.kind !== 'effects') return false;
  const isCounter = (term: Term): boolean =>
    term.kind === 'name' && term.name === first.declarators[0].name.name;
  const isIncrement = (term: Term): boolean =>
    term.kind === 'assign' &&
    term.operator === '+' &&
    isCounter(term.target) &&
    term.value.kind === 'number' &&
    term.value.value === 1;
  return (
    body.kind === 'block' &&
    body.body.length === 0 &&
    step.terms.length === 1 &&
    isIncrement(step.terms[0]) &&
    test.operator === '<' &&
    isCounter(test.left) &&
    !someSubterm(test.right, isCounter) &&
    !hasEffects(context, test.right)
  );
}

function lowerExit(context: ThreadContext, statement: Statement & { kind: 'exit' }): void {
  const { exit, value } = statement;
  const { activation } = context;
  if (value) {
    if (exit !== 'return') context.fail(value, `expected ';' after '${exit}'`);
    if (!activation.callee) context.fail(value, 'a thread returns no value');
    const result = lowerTerm(context, value);
    if (activation.result !== undefined) context.builder.assign(activation.result, result);
    activation.returnsValue = true;
  } else if (exit === 'return' && activation.result !== undefined) {
    context.assert(constant(0), `'${activation.callee?.name.name}' ends without returning a value`);
  }
  if (!context.flow.exit(exit)) context.fail(statement, `'${exit}' is outside any loop`);
}
