import type { Expression, Register } from '../../../program/expression.js';
import type { Instruction, Operation } from '../../../program/instruction.js';
import type { Span } from '../../../source/source.js';

/** Instructions that run one after another. None of them is a jump or a branch. */
export class Block {
  code: Instruction[] = [];
  /** With a condition, where control goes if it holds and if it does not. Empty where the procedure ends. */
  next: Block[] = [];
  condition: Expression | undefined = undefined;
  /** Of the jump or branch at its end. */
  span: Span = { start: 0, end: 0 };
  /** Its place in the graph, as of the last `numberBlocks`. */
  index = 0;
}

/**
 * A procedure's control-flow graph, in the order of its source. On every path, each register is
 * written before it is read. So a register that only one instruction writes is as in SSA form.
 */
export interface FlowGraph {
  blocks: Block[];
  registers: number;
  readonly parameters: number;
}

export function numberBlocks({ blocks }: FlowGraph): void {
  blocks.forEach((block, index) => (block.index = index));
}

export const sizeOf = ({ blocks }: FlowGraph): number =>
  blocks.reduce((size, { code }) => size + code.length + 1, 0);

export class GraphBuilder {
  readonly graph: FlowGraph;
  block = new Block();

  constructor(
    parameters: number,
    /** The text that the next instructions come from. */
    public span: Span,
  ) {
    this.graph = { blocks: [this.block], registers: parameters, parameters };
  }

  newRegister(): Register {
    return this.graph.registers++;
  }

  emit(operation: Operation): void {
    this.block.code.push(Object.assign(operation, { span: this.span }));
  }

  /** Emits what `make` gives for a new register, and gives that register. */
  result(make: (register: Register) => Operation): Expression & { kind: 'register' } {
    const register = this.newRegister();
    this.emit(make(register));
    return { kind: 'register', register };
  }

  /** The value as it is now. */
  snapshot(value: Expression): Expression {
    return value.kind === 'constant' ? value : this.result((register) => ({ op: 'assign', register, value }));
  }

  /** Goes on in `block`. Control does not fall into it. */
  start(block: Block): void {
    this.graph.blocks.push((this.block = block));
  }

  /** Ends the current block. What is emitted next, before a `start`, is never reached. */
  leave(next: Block[], condition?: Expression): void {
    Object.assign(this.block, { next, condition, span: this.span });
    this.block = new Block();
  }

  /** Emits an instruction that control never passes. */
  finish(operation: Operation): void {
    this.emit(operation);
    this.leave([]);
  }

  when(condition: Expression, then: () => void, otherwise?: () => void): void {
    const [yes, end] = [new Block(), new Block()];
    const no = otherwise ? new Block() : end;
    this.leave([yes, no], condition);
    this.start(yes);
    then();
    this.leave([end]);
    if (otherwise) {
      this.start(no);
      otherwise();
      this.leave([end]);
    }
    this.start(end);
  }

  /** Repeats `body` for as long as `test` holds. */
  while(test: () => Expression, body?: () => void): void {
    const [head, inside, end] = [new Block(), new Block(), new Block()];
    this.leave([head]);
    this.start(head);
    this.leave([inside, end], test());
    this.start(inside);
    body?.();
    this.leave([head]);
    this.start(end);
  }
}
