import type { Expression } from '../../program/expression.js';
import { Grammar, type Tree } from '../../syntax/grammar.js';
import type { AssemblyThread } from '../assembly/assembly-thread.js';
import type { InstructionSet } from '../assembly/instruction-set.js';
import * as int from '../assembly/integers.js';
import type { Bits } from '../assembly/integers.js';
import { chosen, integerOf, nameOf, parseWith } from '../assembly/own-syntax.js';
import type { RegisterName } from '../assembly/register-file.js';
import type { Unmodelled } from '../assembly/unmodelled.js';
import { compareExchange, fetch, locked } from './atomics.js';
import recipe from './bpf.ohm';
import { addressOf, pointerOf, read, registerOf, sourceOf, typeOf, write } from './operands.js';
import { COMPARISONS, OPERATORS } from './operators.js';

const UNMODELLED: readonly Unmodelled[] = [
  [/^callx?\b/, 'calls are'],
  [/^may_goto\b/, 'loops that the verifier bounds are'],
  [/\bskb\s*\[/, 'packets are'],
  [/\bgotol?\s*(?:pc)?[+-]/, 'jumps by an offset, without a label, are'],
];

/** BPF as RFC 9669 defines it, with the load-acquire and store-release that Linux has added. */
export function bpf(): InstructionSet {
  const grammar = new Grammar(recipe);
  const registers = new Map<string, RegisterName>();
  for (let index = 0; index <= 10; index++) {
    const name = `r${index}`;
    registers.set(name, { name, index, bits: 64 }).set(`w${index}`, { name, index, bits: 32 });
  }
  return {
    registers,
    parse(text) {
      const instruction = chosen(parseWith(grammar, text, 'Instruction'));
      return (t) => lower(t, instruction);
    },
    unmodelled: UNMODELLED,
    hideSeparators: (table) => table.replaceAll('|=', '^='),
  };
}

function lower(t: AssemblyThread, { rule, children }: Tree): void {
  switch (rule) {
    case 'Instruction_store': {
      const { address, bits } = pointerOf(t, children[1]);
      return t.store(address, sourceOf(t, children[3]), bits);
    }
    case 'Instruction_release': {
      const { address, bits } = pointerOf(t, children[2]);
      return t.store(address, read(t, children[4]), bits, { order: 'release', sets: ['RL'] });
    }
    case 'Instruction_lock':
      return locked(t, pointerOf(t, children[2]), children[3], read(t, children[4]));
    case 'Instruction_branch': {
      const [, left, comparison, right, , label] = children;
      const holds = COMPARISONS[comparison.text](read(t, left), sourceOf(t, right), registerOf(t, left).bits);
      return t.jumps.branch(holds, nameOf(label));
    }
    case 'Instruction_jump':
      return t.jumps.jump(nameOf(children[1]));
    case 'Instruction_exit':
      return t.jumps.exit();
    case 'Instruction_arithmetic': {
      const [target, operator] = [registerOf(t, children[0]), OPERATORS[children[1].text]];
      return write(t, target, operator(t.read(target), sourceOf(t, children[2]), target.bits));
    }
    default:
      return assign(t, registerOf(t, children[0]), chosen(children[2]));
  }
}

function assign(t: AssemblyThread, target: RegisterName, value: Tree): void {
  const { rule, children } = value;
  const sizeInName: Bits = children[0].text.endsWith('64') ? 64 : 32;
  switch (rule) {
    case 'Value_load': {
      const { address, ...form } = pointerOf(t, children[1]);
      return t.loadInto(target, address, form);
    }
    case 'Value_acquire': {
      const { address, ...form } = pointerOf(t, children[2]);
      return t.loadInto(target, address, { ...form, annotation: { order: 'acquire', sets: ['AQ'] } });
    }
    case 'Value_fetch':
    case 'Value_exchange': {
      const place =
        rule === 'Value_fetch'
          ? pointerOf(t, children[2])
          : { address: addressOf(t, children[2]), bits: sizeInName };
      return write(t, target, fetch(t, place, children[0].text, read(t, children[4])));
    }
    case 'Value_compare': {
      const place = { address: addressOf(t, children[2]), bits: sizeInName };
      return write(t, target, compareExchange(t, place, read(t, children[4]), read(t, children[6])));
    }
    case 'Value_swap': {
      // A swap has its own width, whatever the register is called. The machine is little-endian.
      const [bits, operand] = [Number(children[0].text.slice(-2)) as Bits, read(t, children[1])];
      const swapped = children[0].text.startsWith('le') ? operand : int.reverseBytes(operand, bits, bits);
      return t.write(target, int.unsigned(swapped, bits));
    }
    default:
      return write(t, target, computed(t, value));
  }
}

function computed(t: AssemblyThread, { rule, children }: Tree): Expression {
  switch (rule) {
    case 'Value_extend': {
      const { bits, signed } = typeOf(children[1]);
      return (signed ? int.signed : int.unsigned)(read(t, children[3]), bits);
    }
    case 'Value_negate':
      return int.negate(read(t, children[1]));
    case 'Value_wide':
      return int.literal(integerOf(children[0]));
    case 'Value_variable':
      return t.variable(nameOf(children[0]));
    default:
      return sourceOf(t, children[0]);
  }
}
