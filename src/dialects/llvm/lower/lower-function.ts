import { constant, register, type Register } from '../../../program/expression.js';
import { errorAt } from '../../../source/input-error.js';
import type { Span } from '../../../source/source.js';
import { receiverOf, variableNamed } from '../debug/local-names.js';
import * as is from '../flow/algebra.js';
import { Block, type FlowGraph } from '../flow/graph.js';
import type { Global } from '../ir/module.js';
import type { Statement } from '../ir/syntax.js';
import { lowerFence, lowerLoad, lowerStore, lowerUpdate } from './accesses.js';
import { lowerCall } from './calls.js';
import { FunctionContext, type ProgramContext } from './function-context.js';
import { bitsIn, compare, computed, Unsupported } from './values.js';
import { lowerNextArgument } from './variable-arguments.js';

/** The function's instructions one for one, with every local variable still in memory. */
export function lowerFunction(
  global: Global,
  program: ProgramContext,
): { graph: FlowGraph; canInline: boolean } {
  const lowering = new FunctionLowering(new FunctionContext(global, program));
  return { graph: lowering.lower(), canInline: lowering.canInline };
}

function markerOf({ opcode, operands }: Statement): string | undefined {
  const [callee] = operands;
  return opcode === 'call' && callee.kind === 'global'
    ? /^llvm\.lifetime\.(start|end)/.exec(callee.name)?.[1]
    : undefined;
}

class FunctionLowering {
  /** False if it makes objects on the stack that only a real return can end. */
  canInline = true;
  private readonly blocks = new Map<string, { readonly block: Block; readonly phis: Statement[] }>();
  /** The variables that last until the function returns. */
  private readonly lasting: Register[] = [];
  private readonly reached = new Set<string>();
  private label = '';

  constructor(private readonly context: FunctionContext) {
    for (const { label, statements } of context.definition.blocks)
      this.blocks.set(label, {
        block: new Block(),
        phis: statements.filter(({ opcode }) => opcode === 'phi'),
      });
  }

  lower(): FlowGraph {
    const { builder, definition, module } = this.context;
    const { blocks } = definition;
    const byLabel = new Map(blocks.map((block) => [block.label, block]));
    // What only an exception leads to is left out.
    this.reached.add(blocks[0].label);
    for (const label of this.reached)
      for (const next of byLabel.get(label)?.statements.at(-1)?.labels ?? []) this.reached.add(next);
    builder.leave([this.blocks.get(blocks[0].label)!.block]);
    for (const { label, statements } of blocks) {
      if (!this.reached.has(label)) continue;
      builder.start(this.blocks.get((this.label = label))!.block);
      const last = statements.at(-1);
      if (!/^(?:br|switch|ret|invoke|unreachable|resume|indirectbr|callbr)$/.test(last?.opcode ?? ''))
        throw errorAt(
          module.source,
          last?.offset ?? this.context.global.offset,
          'syntax',
          'a block must end with a branch or a return',
        );
      for (const statement of statements) {
        if (statement.opcode[0] === '#') continue;
        builder.span = this.spanOf(statement);
        try {
          this.lowerStatement(statement);
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          builder.finish({ op: 'refuse', kind: 'unsupported', message: error.message });
        }
      }
    }
    return builder.graph;
  }

  private spanOf(statement: Statement): Span {
    const { context } = this;
    const { module, global, definition } = context;
    const { opcode, location, offset } = statement;
    return context.program.source.spanOf({
      routine: global.name,
      written: { module, node: location < 0 ? definition.subprogram : location, offset },
      receives:
        opcode === 'call' || opcode === 'invoke' ? () => receiverOf(statement, module, context) : undefined,
    });
  }

  private lowerStatement(statement: Statement): void {
    const { context } = this;
    const { builder } = context;
    const { opcode, operands, labels } = statement;
    switch (opcode) {
      case 'alloca':
        return this.hasScope(statement) ? undefined : this.allocate(statement);
      case 'load':
        return lowerLoad(context, statement);
      case 'store':
        return lowerStore(context, statement);
      case 'atomicrmw':
      case 'cmpxchg':
        return lowerUpdate(context, statement);
      case 'fence':
        return lowerFence(context, statement);
      case 'va_arg':
        return lowerNextArgument(context, statement);
      case 'phi':
        return;
      case 'call':
        return markerOf(statement) ? this.lowerMarker(statement) : lowerCall(context, statement);
      case 'invoke':
        lowerCall(context, statement);
        return this.branch(statement, labels);
      case 'br':
        return this.branch(statement, labels);
      case 'switch':
        return this.lowerSwitch(statement);
      case 'ret': {
        const values = operands.flatMap((operand) => context.value(operand));
        for (const local of this.lasting)
          builder.emit({ op: 'free', address: register(local), storage: 'stack' });
        return builder.finish({ op: 'return', operands: values });
      }
      case 'unreachable':
        return builder.finish({
          op: 'assert',
          condition: is.ZERO,
          message: 'code that must be unreachable is reached',
        });
      case 'udiv':
      case 'sdiv':
      case 'urem':
      case 'srem':
        builder.emit({
          op: 'assert',
          condition: context.value(operands[1]).reduce(is.or),
          message: 'division by zero',
        });
    }
    context.define(statement, computed(statement, context.lookup));
  }

  /** Whether one marker begins a variable's life before any use, as clang's do for a block's variables. */
  private hasScope(alloca: Statement): boolean {
    const markers = this.context.usersOf(alloca).map(markerOf);
    return markers[0] === 'start' && markers.lastIndexOf('start') === 0;
  }

  private lowerMarker(marker: Statement): void {
    const address = marker.operands.at(-1)!;
    const alloca = address.kind === 'local' ? this.context.definitions.get(address.name) : undefined;
    if (alloca?.opcode !== 'alloca' || !this.hasScope(alloca)) return;
    if (markerOf(marker) === 'start') this.allocate(alloca, marker);
    else this.context.builder.emit({ op: 'free', address: this.context.scalar(address), storage: 'stack' });
  }

  private allocate(alloca: Statement, marker?: Statement): void {
    const { context } = this;
    const { builder, module, definition } = context;
    const { result, subject, operands, offset } = alloca;
    if (result === undefined) return;
    const size = is.times(operands[0] ? context.scalar(operands[0]) : constant(1), subject!.size);
    const variable = context.variables.get(result) ?? -1;
    const declares = (): ReturnType<typeof variableNamed> => variableNamed(module, variable);
    const node =
      variable >= 0 ? variable : marker && marker.location >= 0 ? marker.location : definition.subprogram;
    builder.span = context.program.source.spanOf({
      routine: context.global.name,
      written: { module, node, offset },
      declares,
    });
    const [address] = context.registersOf(result);
    builder.emit({
      op: 'allocate',
      register: address,
      size,
      storage: 'stack',
      zeroed: false,
      name: declares()?.name ?? 'a temporary',
    });
    if (marker) return;
    if (this.label === definition.blocks[0].label) this.lasting.push(address);
    else this.canInline = false;
  }

  private lowerSwitch(statement: Statement): void {
    const { builder } = this.context;
    const { operands, labels } = statement;
    const [subject, ...cases] = operands.map((operand) => this.context.value(operand));
    cases.forEach((value, i) => {
      const other = new Block();
      const [edge] = this.edges(statement, [labels[i + 1]]);
      builder.leave([edge.block, other], compare('eq', bitsIn(operands[0].type), subject, value));
      edge.fill();
      builder.start(other);
    });
    this.branch(statement, [labels[0]]);
  }

  private branch(statement: Statement, labels: readonly string[]): void {
    const edges = this.edges(statement, labels);
    const condition = labels.length > 1 ? this.context.scalar(statement.operands[0]) : undefined;
    this.context.builder.leave(
      edges.map(({ block }) => block),
      condition,
    );
    for (const { fill } of edges) fill();
  }

  /** Where a block has `phi`s, the way to it leads through a block that assigns them. */
  private edges({ offset }: Statement, labels: readonly string[]): { block: Block; fill: () => void }[] {
    const { context } = this;
    const { builder } = context;
    return labels.map((label) => {
      const target = this.blocks.get(label);
      if (!target) throw errorAt(context.module.source, offset, 'invalid', `there is no block %${label}`);
      if (target.phis.length === 0) return { block: target.block, fill: () => {} };
      const block = new Block();
      const fill = (): void => {
        builder.start(block);
        const values = target.phis.map((phi) => {
          const operand = phi.operands[phi.labels.indexOf(this.label)];
          if (!operand)
            throw errorAt(
              context.module.source,
              phi.offset,
              'invalid',
              `this phi has no value for %${this.label}`,
            );
          return context.value(operand).map((part) => builder.snapshot(part));
        });
        target.phis.forEach((phi, i) => context.define(phi, values[i]));
        builder.leave([target.block]);
      };
      return { block, fill };
    });
  }
}
