import type { MemoryOrder } from '../../program/annotation.js';
import { constant, register, type Expression } from '../../program/expression.js';
import { didYouMean } from '../../source/suggest.js';
import { builtins, type Builtin } from './builtins.js';
import { lowerStatement } from './lower-statement.js';
import { lowerOperand, lowerTest } from './lower-term.js';
import { lowerPlace, type Place } from './place.js';
import type { Call, FunctionItem, Term } from './syntax.js';
import type { Activation, Local, ThreadContext } from './thread-context.js';

const ORDERS: readonly MemoryOrder[] = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'];

/** Gives the call's value, which only means something where it is `used`. */
export function lowerCall(context: ThreadContext, call: Call, used: boolean): Expression {
  const { name } = call.callee;
  const own = context.globals.functions.get(name);
  const builtin = builtins().get(name);
  let value: Expression | void;
  // A test's own `fn lock()` hides the built-in one only from calls that fit it.
  if (own && (!builtin || own.parameters.length === call.operands.length)) {
    checkCount(
      context,
      call,
      own.parameters.map((parameter) => parameter.name),
      false,
    );
    value = expand(context, own, lowerOperands(context, call.operands), call, used);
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
  operands: readonly Expression[],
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
  const activation: Activation = { scopes: [new Map<string, Local>()], callee, result };
  context.activations.push(activation);
  callee.parameters.forEach((parameter, index) => context.declare(parameter, operands[index]));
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

function lowerBuiltin(context: ThreadContext, call: Call, builtin: Builtin): Expression | void {
  const names = [...(builtin.place ? [builtin.place] : []), ...(builtin.values ?? [])];
  checkCount(context, call, names, builtin.ordered !== undefined);
  const terms = call.operands.slice(builtin.place ? 1 : 0, names.length);
  const last = terms.at(-1);
  if (last?.kind === 'name' && !context.find(last) && ORDERS.some((order) => order === last.name)) {
    context.fail(last, `'${call.callee.name}' needs a value before the order '${last.name}'`);
  }
  const place = (builtin.place && lowerPlace(context, call.operands[0], builtin.place, terms)) as Place;
  const values = builtin.tests ? [lowerTest(context, terms[0])] : lowerOperands(context, terms);
  const order = orderOf(context, call.operands[names.length], builtin);
  return builtin.lower({ context, call, place, values, order });
}

function checkCount(context: ThreadContext, call: Call, names: readonly string[], ordered: boolean): void {
  const extra = call.operands.length - names.length;
  if (extra === 0 || (extra === 1 && ordered)) return;
  const { name } = call.callee;
  const form = `${name}(${names.join(', ')})`;
  const usage = ordered ? `${form} or ${name}(${[...names, 'order'].join(', ')})` : form;
  context.fail(call, `too ${extra < 0 ? 'few' : 'many'} arguments: write ${usage}`);
}

function orderOf(context: ThreadContext, term: Term | undefined, { ordered }: Builtin): MemoryOrder {
  if (!term) return 'seq_cst';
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
  return order;
}
