import { register, type Expression, type Register } from '../../../program/expression.js';
import type { Instruction } from '../../../program/instruction.js';
import type { Span } from '../../../source/source.js';
import { substituted, ZERO } from './algebra.js';
import { Block, numberBlocks, sizeOf, type FlowGraph } from './graph.js';
import { changeOperands, changeResults } from './operands.js';

type Call = Extract<Instruction, { op: 'call' }>;

/** A procedure of this many instructions takes in no more. */
const LARGEST_CALLER = 6000;

export interface Inliner {
  /** The code to put in place of a call, if it should be replaced. */
  bodyFor(call: Call): FlowGraph | undefined;
  /** A span that stands for `inner`, reached through the call at `call`. */
  within(inner: Span, call: Span): Span;
}

/**
 * Replaces calls by the code that they run. Memory orders that C++ passes as arguments then become
 * constants, and locals that are passed by address can live in registers.
 */
export function inlineCalls(graph: FlowGraph, inliner: Inliner): void {
  const blocks: Block[] = [];
  let size = sizeOf(graph);
  for (let block of graph.blocks) {
    const { code, next, condition, span } = block;
    block.code = [];
    blocks.push(block);
    for (const instruction of code) {
      const body =
        instruction.op === 'call' && size < LARGEST_CALLER ? inliner.bodyFor(instruction) : undefined;
      if (!body || instruction.op !== 'call') {
        block.code.push(instruction);
        continue;
      }
      const after = new Block();
      const copy = copyOf(body, instruction, after, graph.registers, inliner);
      graph.registers += body.registers;
      size += sizeOf(body);
      Object.assign(block, { next: [copy[0]], condition: undefined, span: instruction.span });
      blocks.push(...copy, (block = after));
    }
    Object.assign(block, { next, condition, span });
  }
  graph.blocks = blocks;
}

function copyOf(body: FlowGraph, call: Call, after: Block, first: Register, inliner: Inliner): Block[] {
  numberBlocks(body);
  const [entry, copies] = [new Block(), body.blocks.map(() => new Block())];
  const renamed = (value: Expression): Expression => substituted(value, (old) => register(first + old));
  const spans = new Map<Span, Span>();
  const spanOf = (inner: Span): Span =>
    spans.get(inner) ?? spans.set(inner, inliner.within(inner, call.span)).get(inner)!;
  const assign = (block: Block, target: Register, value = ZERO): number =>
    block.code.push({ op: 'assign', register: target, value, span: call.span });

  for (let i = 0; i < body.parameters; i++) assign(entry, first + i, call.operands[i]);
  entry.next = [copies[0]];
  body.blocks.forEach(({ code, next, condition, span }, index) => {
    const copy = copies[index];
    copy.next = next.map((to) => copies[to.index]);
    copy.condition = condition && renamed(condition);
    copy.span = spanOf(span);
    for (const instruction of code) {
      if (instruction.op === 'return') {
        call.results.forEach((result, i) =>
          assign(copy, result, instruction.operands[i] && renamed(instruction.operands[i])),
        );
        copy.next = [after];
        continue;
      }
      const own = { ...instruction, span: spanOf(instruction.span) };
      changeOperands(own, renamed);
      changeResults(own, (old) => first + old);
      copy.code.push(own);
    }
  });
  return [entry, ...copies];
}
