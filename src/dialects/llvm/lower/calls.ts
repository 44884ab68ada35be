import { constant, register, type Expression } from '../../../program/expression.js';
import { plus, truncated, ZERO } from '../flow/algebra.js';
import type { Operand, Statement } from '../ir/syntax.js';
import { POINTER, roundUp } from '../ir/types.js';
import { isOutput, routineNamed, SPREAD_ARGUMENTS } from '../runtime/library.js';
import { OBSERVED_BARRIER } from '../runtime/locks.js';
import { storeValue } from './accesses.js';
import { readableName } from './demangle.js';
import type { FunctionContext } from './function-context.js';
import { lowerIntrinsic } from './intrinsics.js';
import { partsIn, Unsupported } from './values.js';

/** Compiler barriers, and hints to a spinning processor. */
const IDLE_ASSEMBLY = /^(?:\s|;|pause|rep|nop|yield|or (\d+), ?\1, ?\1)*$/i;

export function notModelled(name: string): string {
  if (/^__cxa_(?:allocate_exception|throw|rethrow)$/.test(name)) return "'throw' is not supported";
  if (/^_ZSt\d+__throw_/.test(name))
    return `'throw' is not supported, and the library throws here (${readableName(name)})`;
  if (/^__atomic_/.test(name))
    return `'${name}' is not supported: an atomic object must be aligned, and of 1, 2, 4, 8 or 16 bytes`;
  if (/__VERIFIER_nondet|^s?rand(?:om|_r)?$/.test(name))
    return `'${readableName(name)}' has too many results to try them all; __VERIFIER_nondet_bool has two`;
  return `the function '${readableName(name)}' is not modelled; --link adds a file that defines it`;
}

export function lowerCall(context: FunctionContext, statement: Statement): void {
  const { builder, program, module } = context;
  const {
    operands: [callee, ...operands],
    passing,
    subject,
    result,
    type,
  } = statement;
  if (callee.kind === 'assembly') return lowerAssembly(context, statement, callee);
  const name = callee.kind === 'global' ? callee.name : '';
  if (name.startsWith('llvm.')) return lowerIntrinsic(context, statement, name);
  const global = name ? program.linker.find(name, module) : undefined;
  const isLibrary = global?.kind === 'function' && program.isFromLibrary(global);
  if (isLibrary && !routineNamed(name)) throw new Unsupported(notModelled(name));
  if (isLibrary && /^(?:pthread|thrd)_exit$/.test(name) && maySkipDestructors(context, statement))
    throw new Unsupported(`in C++, '${name}' runs destructors as a 'throw' does, which is not supported`);
  // Nothing needs the address of a stream or a format.
  if (isLibrary && isOutput(name))
    return context.define(
      statement,
      partsIn(type).map(() => (type === POINTER && operands[0] ? context.scalar(operands[0]) : ZERO)),
    );

  const temporaries: Expression[] = [];
  const temporary = (size: number): Expression => {
    const address = builder.result((to) => ({
      op: 'allocate',
      register: to,
      size: constant(size),
      storage: 'stack',
      zeroed: false,
      name: 'an argument',
    }));
    temporaries.push(address);
    return address;
  };
  const copy = (to: Expression, i: number): void =>
    builder.emit({
      op: 'copy',
      to,
      from: context.scalar(operands[i]),
      size: constant(passing[i].byValue!.size),
    });
  const isVariadic =
    subject?.kind === 'function' && subject.variadic && !(isLibrary && SPREAD_ARGUMENTS.has(name));
  const fixed = isVariadic ? subject.fixed : operands.length;
  const values = operands.slice(0, fixed).flatMap((operand, i) => {
    if (!passing[i]?.byValue) return context.value(operand);
    const own = temporary(passing[i].byValue.size);
    copy(own, i);
    return [own];
  });
  if (isVariadic) {
    // The other arguments lie in memory, as they do on a machine that has run out of registers.
    let size = 0;
    const offsets = operands.slice(fixed).map((operand, i) => {
      const passed = passing[fixed + i]?.byValue ?? operand.type;
      const offset = roundUp(size, Math.min(16, passed.align));
      size = offset + roundUp(passed.size, 8);
      return offset;
    });
    const rest = size > 0 ? temporary(size) : ZERO;
    offsets.forEach((offset, i) =>
      passing[fixed + i]?.byValue
        ? copy(plus(rest, offset), fixed + i)
        : storeValue(context, plus(rest, offset), operands[fixed + i]),
    );
    values.push(rest);
  }

  const isObserved = isLibrary && name === 'pthread_barrier_wait' && context.usersOf(statement).length > 0;
  const target = isObserved
    ? program.routine(OBSERVED_BARRIER)
    : global?.kind === 'function'
      ? program.callee(global)
      : context.scalar(callee);
  const isAtomic = !isLibrary && name.startsWith('__VERIFIER_atomic_');
  const callRoutine = (routine: string): void =>
    builder.emit({ op: 'call', callee: program.routine(routine), operands: [], results: [] });
  const parts = result === undefined || context.usersOf(statement).length === 0 ? [] : partsIn(type);
  const results = parts.map(() => builder.newRegister());
  if (isAtomic) callRoutine('__VERIFIER_atomic_begin');
  builder.emit({ op: 'call', callee: target, operands: values, results });
  if (isAtomic) callRoutine('__VERIFIER_atomic_end');
  for (const address of temporaries) builder.emit({ op: 'free', address, storage: 'stack' });
  if (results.length > 0)
    context.define(
      statement,
      results.map((each, i) => (isLibrary ? truncated(register(each), parts[i].bits) : register(each))),
    );
}

/** Clang makes a call an `invoke` if its function has something to destroy. So may a function that calls this one. */
function maySkipDestructors({ module, global, program }: FunctionContext, { opcode }: Statement): boolean {
  if (opcode === 'invoke') return true;
  if (!program.mentions('__gxx_personality_v0')) return false;
  const lines = module.source.text.split('\n');
  return lines.some((line) => line.includes(`@${global.name}(`) && !/^(?:define|declare) /.test(line));
}

function lowerAssembly(
  context: FunctionContext,
  statement: Statement,
  { text, constraints }: Operand & { kind: 'assembly' },
): void {
  const { type, operands } = statement;
  if (IDLE_ASSEMBLY.test(text)) {
    if (type.kind === 'void') return;
    // `asm("" : "+r"(x))` hides a value from the optimizer, and gives it back.
    const inputs = constraints.split(',').filter((each) => !/^(?:~|=(?!\*))/.test(each));
    const tied = operands[1 + inputs.indexOf('0')];
    if (inputs.includes('0') && tied?.type === type) return context.define(statement, context.value(tied));
  }
  throw new Unsupported(
    `inline assembly is not supported: "${text.replace(/\s+/g, ' ').trim().slice(0, 60)}"`,
  );
}
