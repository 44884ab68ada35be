import type { Module } from '../ir/module.js';
import type { Operand, Statement } from '../ir/syntax.js';
import { elementOf } from '../ir/types.js';
import type { Named } from './compiled-source.js';
import { DebugNode } from './metadata.js';
import { bareType, pathInto, pointeeOf } from './source-types.js';

/** Who makes and who uses each value of a function. */
export interface Uses {
  readonly definitions: ReadonlyMap<string, Statement>;
  readonly users: ReadonlyMap<string, readonly Statement[]>;
  /** The `DILocalVariable` of each address that has one. */
  readonly variables: ReadonlyMap<string, number>;
}

const DEEPEST = 12;

export function variableNamed(module: Module, node: number): Named | undefined {
  const found = DebugNode.of(module, node);
  const variable = found?.node('var') ?? found;
  return variable?.text('name') ? { name: variable.text('name'), type: variable.node('type') } : undefined;
}

/** Where the pointer that a call gives is kept. A heap object is named after that. */
export function receiverOf(call: Statement, module: Module, uses: Uses): Named | undefined {
  const store = uses.users
    .get(call.result ?? '')
    ?.find(
      ({ opcode, operands: [value] }) =>
        opcode === 'store' && value.kind === 'local' && value.name === call.result,
    );
  const kept = store && objectAt(store.operands[1], 8, module, uses, 0);
  const type = DebugNode.of(module, call.allocated);
  return {
    name: kept?.name.replace(/^this->/, '') ?? '',
    type: (type?.kind ? type : undefined) ?? pointeeOf(kept?.type),
  };
}

/** The object of `size` bytes that an address is of, or with no size the largest that starts there. */
function objectAt(
  address: Operand,
  size: number | undefined,
  module: Module,
  uses: Uses,
  depth: number,
): Named | undefined {
  const part = (whole: Named | undefined, offset: number, length: number | undefined): Named | undefined => {
    if (!whole || length === undefined) return whole;
    const { text, type } = pathInto(whole.type, offset, length, true);
    return { name: (whole.name + text).replace(/^\*(.*?)\.(?=[^.]*$)/, '$1->'), type };
  };
  if (address.kind === 'global') {
    const global = module.globals.get(address.name);
    return part(
      global?.kind === 'variable' ? variableNamed(module, module.variable(global).debug) : undefined,
      0,
      size,
    );
  }
  if (address.kind === 'local' && uses.variables.has(address.name))
    return part(variableNamed(module, uses.variables.get(address.name)!), 0, size);
  const statement =
    address.kind === 'local'
      ? uses.definitions.get(address.name)
      : address.kind === 'expression' && address.statement;
  if (!statement || depth > DEEPEST) return undefined;
  const [base, , ...indices] = statement.operands;
  if (statement.opcode === 'load') {
    const pointer = objectAt(base, 8, module, uses, depth + 1);
    const isReference = bareType(pointer?.type)?.word('tag').includes('reference');
    return (
      pointer &&
      part({ name: (isReference ? '' : '*') + pointer.name, type: pointeeOf(pointer.type) }, 0, size)
    );
  }
  if (statement.opcode !== 'getelementptr') return undefined;
  let [type, offset, isExact] = [statement.subject!, 0, true];
  for (const index of indices) {
    isExact &&= index.kind !== 'local';
    const element = elementOf(type, index.kind === 'bits' ? Number(index.value) : 0);
    if (!element) return undefined;
    [type, offset] = [element.type, offset + element.offset];
  }
  const found = part(objectAt(base, undefined, module, uses, depth + 1), offset, size ?? type.size);
  return found && !isExact ? { ...found, name: found.name.replace(/\[0\](?!.*\[0\])/, '[…]') } : found;
}
