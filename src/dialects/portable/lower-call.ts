import type { MemoryOrder } from '../../program/annotation.js';
import { constant, register, type Expression } from '../../program/expression.js';
import { didYouMean } from '../../source/suggest.js';
import { builtins, type Builtin } from './builtins.js';
import { lowerStatement } from './lower-statement.js';
import { lowerOperand, lowerTest } from './lower-term.js';
import { lowerArguments } from './parameters.js';
import { lowerPlace, type Place } from './place.js';
import type { Call, FunctionItem, Term } from './syntax.js';
import type { Activation, Binding, ThreadContext } from './thread-context.js';

const ORDERS: readonly MemoryOrder[] = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'];

/** Gives the call's value, which only means something where it is `used`. */
export function lowerCall(context: ThreadContext, call: Call, used: boolean): Expression {
  const { name } = call.callee;
  const own = context.globals.functions.get(name);
  const builtin = builtins().get(name);
  let value: Expression | void;
  // A test's own `fn lock()` hides the built-in one only from calls that fit it.
  if (own && (!builtin || own.parameters.length === call.operands.length)) {
    const names = own.parameters.map((parameter) => parameter.name.name);
    if (names.length !== call.operands.length) wrongCount(context, call, [names]);
    value = expand(context, own, lowerArguments(context, own, call), call, used);
  } else if (builtin) value = lowerBuiltin(context, call, builtin);
  else {
    const known = [...context.globals.functions.keys(), ...builtins().keys()];
    const hint = didYouMean(name, known) || didYouMean(name.replace(/^atomic_|_explicit$/g, ''), known);
    context.fail(call, `there is no function '${name}'${hint}`);
  }
  if (used && !value) context.fail(call, `'${name}' gives no value`);
  return value ?? constant(0);
}

/** Expands a function in place. */
export function expand(
  context: ThreadContext,
  callee: FunctionItem,
  parameters: readonly Binding[],
  call?: Call,
  used = false,
): Expression | undefined {
  const { name } = callee.name;
  const earlier = context.activations.findIndex((activation) => activation.callee === callee);
  if (call && earlier >= 0) {
    const chain = context.activations.slice(earlier).map((activation) => activation.callee?.name.name);
    context.fail(call, `functions cannot be recursive: ${[...chain, name].join(' calls ')}`);
  }
  const result = used ? context.builder.newRegister() : undefined;
  const activation: Activation = { scopes: [new Map<string, Binding>()], callee, result };
  context.activations.push(activation);
  for (const parameter of parameters) context.bind(parameter);
  context.flow.routine(() => {
    for (const statement of callee.body.body) lowerStatement(context, statement);
    if (used) context.assert(constant(0), `'${name}' ends without returning a value`);
  });
  context.activations.pop();
  return result !== undefined && activation.returnsValue ? register(result) : undefined;
}

function lowerOperands(context: ThreadContext, terms: readonly Term[]): Expression[] {
  return terms.map((term, index) => lowerOperand(context, term, terms.slice(index + 1)));
}

/** The names of the operands that a built-in function needs, and of the orders that may follow. */
function formsOf({ place, mutex, values = [], ordered, mayFail }: Builtin): string[][] {
  const needed = [...(place ? [place] : []), ...(mutex ? ['mutex'] : []), ...values];
  const orders = [[], ...(ordered ? [['order']] : []), ...(mayFail ? [['order', 'failure order']] : [])];
  return orders.map((more) => [...needed, ...more]);
}

function lowerBuiltin(context: ThreadContext, call: Call, named: Builtin): Expression | void {
  const { operands } = call;
  const overloads = named.overload ? [named, named.overload] : [named];
  const builtin =
    overloads.find((each) => formsOf(each).some(({ length }) => length === operands.length)) ??
    wrongCount(context, call, overloads.flatMap(formsOf));
  const needed = formsOf(builtin)[0].length;
  const terms = operands.slice(needed - (builtin.values?.length ?? 0), needed);
  const last = terms.at(-1);
  if (last?.kind === 'name' && !context.find(last) && ORDERS.some((order) => order === last.name)) {
    context.fail(last, `'${call.callee.name}' needs a value before the order '${last.name}'`);
  }
  const later = operands.slice(1, needed);
  const place = (builtin.place && lowerPlace(context, operands[0], builtin.place, later)) as Place;
  const mutex = (builtin.mutex && lowerPlace(context, operands[1], 'mutex')) as Place;
  const values = builtin.tests ? [lowerTest(context, terms[0])] : lowerOperands(context, terms);
  const [first, second] = operands.slice(needed) as (Term | undefined)[];
  const order = first ? orderOf(context, first, builtin.ordered) : 'seq_cst';
  const failure = second && orderOf(context, second, 'failure');
  return builtin.lower({ context, call, place, mutex, values, order, failure });
}

function wrongCount(context: ThreadContext, call: Call, forms: readonly (readonly string[])[]): never {
  const usage = forms.map((names) => `${call.callee.name}(${names.join(', ')})`).join(' or ');
  context.fail(
    call,
    `too ${call.operands.length < forms[0].length ? 'few' : 'many'} arguments: write ${usage}`,
  );
}

function orderOf(context: ThreadContext, term: Term, ordered: Builtin['ordered'] | 'failure'): MemoryOrder {
  const written = term.kind === 'name' ? term.name : '';
  const order = ORDERS.find((each) => each === written);
  if (!order) {
    const hint = written && didYouMean(written.replace(/^memory_order_/, ''), ORDERS);
    context.fail(term, `expected a memory order${hint || `: ${ORDERS.join(', ')}`}`);
  }
  if (ordered === 'read' && order === 'release')
    context.fail(term, "a load cannot release; did you mean 'acquire'?");
  if (ordered === 'write' && order === 'acquire')
    context.fail(term, "a store cannot acquire; did you mean 'release'?");
  if (ordered === 'failure' && (order === 'release' || order === 'acq_rel'))
    context.fail(
      term,
      "a failure writes nothing, so it cannot release; write 'relaxed', 'acquire' or 'seq_cst'",
    );
  return order;
}
