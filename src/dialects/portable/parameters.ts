import { constant } from '../../program/expression.js';
import { lowerTerm } from './lower-term.js';
import { lowerPlace, resolveShared, type Wanted } from './place.js';
import type { Call, FunctionItem, Parameter, Term } from './syntax.js';
import type { Binding, ThreadContext } from './thread-context.js';

/** Evaluates a call's arguments from left to right, and gives what each parameter stands for. */
export function lowerArguments(context: ThreadContext, callee: FunctionItem, call: Call): Binding[] {
  return callee.parameters.map((parameter, index) => lowerArgument(context, parameter, call.operands[index]));
}

/** Arguments for a function that is only checked. The code that they go into is thrown away. */
export function placeholders(context: ThreadContext, callee: FunctionItem): Binding[] {
  return callee.parameters.map(({ name, storage, isArray }): Binding => {
    if (storage === 'const')
      context.fail(name, `a parameter is not declared with 'const'; write '${name.name}' alone`);
    if (storage) {
      const shared = { storage, name, object: 0, parties: 1 };
      return { storage: 'reference', name, shared, index: isArray ? undefined : constant(0) };
    }
    const register = context.builder.newRegister();
    return isArray
      ? { storage: 'localArray', name, cells: [register] }
      : { storage: 'local', name, register };
  });
}

function lowerArgument(context: ThreadContext, { name, storage, isArray }: Parameter, term: Term): Binding {
  if (isArray && term.kind !== 'name')
    context.fail(term, `expected the name of an array for '${name.name}[]'`);
  if (!storage || storage === 'const') {
    if (!isArray) return { storage: 'local', name, register: context.registerWith(lowerTerm(context, term)) };
    const array = term.kind === 'name' ? context.resolve(term) : undefined;
    if (array?.storage === 'localArray') return { ...array, name };
    context.fail(
      term,
      `'${name.name}[]' takes a local array; for a shared one, write 'shared ${name.name}[]'`,
    );
  }
  const wanted: Wanted = storage === 'shared' ? 'variable' : storage;
  if (isArray) {
    const array = resolveShared(context, term, wanted);
    if (array.index) context.fail(term, `'${array.name.name}' is not an array`);
    return { ...array, name };
  }
  // The index is evaluated once, at the call, and keeps its dependencies.
  const { shared, index } = lowerPlace(context, term, wanted);
  return { storage: 'reference', name, shared, index: context.builder.snapshot(index) };
}
