import type { Expression } from '../../program/expression.js';
import { Grammar, listed, type Tree } from '../../syntax/grammar.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import { update } from '../assembly/atomics.js';
import type { InstructionSet } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import { ZERO, type Operator } from '../assembly/integers.js';
import { chosen, integerOf, nameOf, parseWith } from '../assembly/own-syntax.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import recipe from './lisa.ohm';
import { SCOPE_TREE } from './scope-tree.js';
import { annotationOf } from './tags.js';

const REGISTERS = 1000;

const OPERATORS: Readonly<Record<string, Operator>> = {
  add: int.add,
  and: int.and,
  xor: int.xor,
  eq: int.equal,
  ne: int.differ,
  neq: int.differ,
};

const UNMODELLED: readonly Unmodelled[] = [
  [/^call\b/, 'calls are'],
  [/^f\b.*\{/, 'fences between sets of labels are'],
];

/** herd7's generic assembly language, whose instructions mean what their tags do in a bell file and a model. */
export function lisa(): InstructionSet {
  const grammar = new Grammar(recipe);
  const registers = new Map<string, RegisterName>();
  for (let index = 0; index < REGISTERS; index++)
    registers.set(`r${index}`, { name: `r${index}`, index, bits: 64 });
  return {
    registers,
    parse(text) {
      const instruction = chosen(parseWith(grammar, text, 'Instruction'));
      return (t) => lower(t, instruction);
    },
    trailer: SCOPE_TREE,
    unmodelled: UNMODELLED,
  };
}

function lower(t: AssemblyThread, { rule, children }: Tree): void {
  const tags = (): string[] =>
    children[1].children.flatMap((list) => listed(list.children[1]).map(({ text }) => text));
  const target = (at: number): RegisterName => t.register(nameOf(children[at]));
  switch (rule) {
    case 'Instruction_read':
      return t.loadInto(target(2), addressOf(t, children[3]), {
        bits: 64,
        annotation: annotationOf(t, 'R', tags()),
      });
    case 'Instruction_write':
      return t.store(addressOf(t, children[2]), valueOf(t, children[3]), 64, annotationOf(t, 'W', tags()));
    case 'Instruction_fence':
      return t.fence(annotationOf(t, 'F', tags()));
    case 'Instruction_update': {
      const [result, annotation] = [target(2), annotationOf(t, 'RMW', tags())];
      // The operation sees the old value in the result's register.
      const compute = (old: Expression): Expression => operationOf(t, children[3], { result, old });
      return t.write(
        result,
        update(t, addressOf(t, children[4]), { bits: 64, read: annotation, write: annotation }, compute),
      );
    }
    case 'Instruction_branch': {
      const [condition, label] = [children[2].children.at(0), nameOf(children[3])];
      return condition
        ? t.jumps.branch(int.differ(valueOf(t, condition), ZERO, 64), label)
        : t.jumps.jump(label);
    }
    case 'Instruction_move':
      return t.write(target(1), operationOf(t, children[2]));
  }
}

interface Updated {
  readonly result: RegisterName;
  readonly old: Expression;
}

function valueOf(t: AssemblyThread, node: Tree, updated?: Updated): Expression {
  switch (node.rule) {
    case 'registerToken': {
      const name = t.register(nameOf(node));
      return name.index === updated?.result.index ? updated.old : t.read(name);
    }
    case 'numberToken':
      return int.literal(integerOf(node));
    case 'nameToken':
      return t.variable(nameOf(node));
    default:
      return valueOf(t, node.children[0], updated);
  }
}

function addressOf(t: AssemblyThread, { children: [base, , offset] }: Tree): Expression {
  return offset.children.reduce((sum, term) => int.add(sum, valueOf(t, term)), valueOf(t, base));
}

function operationOf(t: AssemblyThread, node: Tree, updated?: Updated): Expression {
  const { rule, children } = chosen(node);
  if (rule === 'Operation_value') return valueOf(t, children[0], updated);
  return OPERATORS[children[1].text](valueOf(t, children[2], updated), valueOf(t, children[3], updated), 64);
}
