import { register, type Expression, type Register } from '../../../program/expression.js';
import { errorAt } from '../../../source/input-error.js';
import type { CompiledSource } from '../debug/compiled-source.js';
import type { Uses } from '../debug/local-names.js';
import { GraphBuilder } from '../flow/graph.js';
import type { Global, Module } from '../ir/module.js';
import type { Definition, Operand, Statement } from '../ir/syntax.js';
import type { Library } from '../runtime/routine.js';
import type { Linker } from './linker.js';
import { partsIn, valueOf, type Lookup } from './values.js';

/** What lowering a function needs of the whole program. */
export interface ProgramContext extends Library {
  readonly source: CompiledSource;
  readonly linker: Linker;
  isFromLibrary(global: Global): boolean;
  /** The address of a function, for a call that names it. */
  callee(global: Global): Expression;
}

/** One function while it is lowered: its values, and the graph so far. */
export class FunctionContext implements Uses {
  readonly module: Module;
  readonly definition: Definition;
  readonly builder: GraphBuilder;
  readonly definitions = new Map<string, Statement>();
  readonly users = new Map<string, Statement[]>();
  readonly variables = new Map<string, number>();
  /** The address of the arguments that follow the named ones. */
  readonly rest: Expression;
  private readonly registers = new Map<string, Register[]>();

  constructor(
    readonly global: Global,
    readonly program: ProgramContext,
  ) {
    const { module, name, offset } = global;
    this.module = module;
    this.definition = module.definition(global);
    const { parameters, variadic, blocks, subprogram } = this.definition;
    let count = 0;
    for (const parameter of parameters)
      this.registers.set(
        parameter.name,
        partsIn(parameter.type).map(() => count++),
      );
    this.rest = register(count);
    const span = program.source.spanOf({ routine: name, written: { module, node: subprogram, offset } });
    this.builder = new GraphBuilder(count + +variadic, span);
    for (const { statements } of blocks) for (const statement of statements) this.note(statement);
  }

  /** Those that hold a named value. */
  registersOf(name: string): Register[] {
    let registers = this.registers.get(name);
    if (registers) return registers;
    const statement = this.definitions.get(name);
    if (!statement)
      throw errorAt(
        this.module.source,
        this.global.offset,
        'invalid',
        `this function uses %${name}, and does not define it`,
      );
    registers = partsIn(statement.type).map(() => this.builder.newRegister());
    this.registers.set(name, registers);
    return registers;
  }

  readonly lookup: Lookup = ({ kind, name, type }) => {
    if (kind === 'local') {
      const registers = this.registersOf(name);
      // What an unsupported instruction gives has no type, and is never reached.
      return registers.length > 0 ? registers.map(register) : valueOf({ kind: 'zero', type }, this.lookup);
    }
    const address = this.program.linker.addressOf(name, this.module);
    if (!('threadLocal' in address)) return [address];
    return [
      this.builder.result((result) => ({ op: 'threadLocal', register: result, object: address.threadLocal })),
    ];
  };

  value(operand: Operand): Expression[] {
    return valueOf(operand, this.lookup);
  }

  scalar(operand: Operand): Expression {
    const [value] = this.value(operand);
    if (!value)
      throw errorAt(
        this.module.source,
        this.global.offset,
        'invalid',
        'this function uses a value of no size',
      );
    return value;
  }

  define({ result, offset }: Statement, values: readonly Expression[]): void {
    if (result === undefined) return;
    const registers = this.registersOf(result);
    if (values.length < registers.length)
      throw errorAt(this.module.source, offset, 'invalid', 'the types of this instruction do not agree');
    registers.forEach((target, i) => this.builder.emit({ op: 'assign', register: target, value: values[i] }));
  }

  usersOf({ result }: Statement): readonly Statement[] {
    return this.users.get(result ?? '') ?? [];
  }

  private note(statement: Statement): void {
    const { opcode, result, operands } = statement;
    if (result !== undefined) this.definitions.set(result, statement);
    if (opcode === '#dbg_declare') {
      const [address, variable] = operands;
      if (address.kind === 'local' && variable.kind === 'metadata')
        this.variables.set(address.name, variable.node);
      return;
    }
    for (const operand of operands) {
      if (operand.kind !== 'local') continue;
      const users = this.users.get(operand.name);
      if (users) users.push(statement);
      else this.users.set(operand.name, [statement]);
    }
  }
}
