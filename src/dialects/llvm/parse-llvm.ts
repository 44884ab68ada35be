import type { Expression } from '../../program/expression.js';
import type { Program } from '../../program/program.js';
import { errorAt, InputError } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';
import { CompiledSource } from './debug/compiled-source.js';
import { plus, ZERO } from './flow/algebra.js';
import { layOut } from './flow/lay-out.js';
import { IR_LIMITS } from './ir-limits.js';
import { Module } from './ir/module.js';
import { isDefined } from './lower/linker.js';
import { withObservedLocks } from './lower/observed-locks.js';
import { ProcedureTable } from './lower/procedure-table.js';
import type { RoutineBuilder } from './runtime/routine.js';
import { endProgram } from './runtime/threads.js';

/** Whether a text begins as LLVM IR does, after any comments. */
export const isLlvm = (text: string): boolean =>
  /^(?:\s*;[^\n]*\n)*\s*(?:source_filename\b|target \w+ =|define |declare |[@%$][^\n=]* = )/.test(
    text.slice(0, 10_000),
  );

/** Reads one or more modules of LLVM IR as one program. Throws `InputError`. */
export function parseLlvm(ir: Source): Program {
  if (ir.text.length > IR_LIMITS.size)
    throw errorAt(ir, 0, 'limit', `a program has at most ${IR_LIMITS.size} characters of LLVM IR`);
  const modules = Module.allIn(ir);
  const source = new CompiledSource(ir);
  const table = new ProcedureTable(modules, source);
  const main = table.linker.find('main');
  if (main?.kind !== 'function' || !isDefined(main)) {
    throw new InputError('invalid', "the program has no 'main'; --link adds the file that defines it");
  }
  const { entry, procedures } = table.build((code) => {
    for (const constructor of listedIn('llvm.global_ctors', table)) code.call(constructor);
    code.call(
      table.callee(main),
      ...(main.module.definition(main).parameters.length > 0 ? commandLine(code) : []),
    );
    endProgram(code);
    for (const destructor of listedIn('llvm.global_dtors', table).reverse()) code.call(destructor);
    code.finish({ op: 'exit', value: ZERO });
  });
  const program = {
    name: (modules[0].file || ir.file).replace(/^.*[\\/]/, ''),
    dialect: 'LLVM',
    source,
    objects: table.linker.objects,
    threads: [layOut(entry)],
    procedures,
    observables: [],
  };
  return withObservedLocks(program, source);
}

/** The constructors or destructors of all modules, by priority. */
function listedIn(name: string, table: ProcedureTable): Expression[] {
  const entries = table.linker.modules.flatMap((module) => {
    const global = module.globals.get(name);
    const list = global?.kind === 'variable' ? module.variable(global).initializer : undefined;
    return (list?.kind === 'aggregate' ? list.elements : []).flatMap((entry) => {
      const [priority, routine] = entry.kind === 'aggregate' ? entry.elements : [];
      const found = routine?.kind === 'global' ? table.linker.find(routine.name, module) : undefined;
      return found?.kind === 'function'
        ? { priority: priority.kind === 'bits' ? Number(priority.value) : 0, found }
        : [];
    });
  });
  return entries.sort((a, b) => a.priority - b.priority).map(({ found }) => table.callee(found));
}

/** `argc`, `argv` and `envp` for a program with an empty name, no arguments and no environment. */
function commandLine(code: RoutineBuilder): (number | Expression)[] {
  const words = code.shared('argv', 24);
  code.store(words, 8, plus(words, 16));
  return [1, words, plus(words, 8)];
}
