import type { Instruction, Load, Store, StoreConditional, Update } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { Attempt, type Surroundings } from './attempt.js';
import { Locals } from './locals.js';
import type { Progress } from './system.js';

type Access = Load | Store | Update | StoreConditional;

/** Runs one thread's instructions on a system. */
export class Core {
  readonly locals: Locals;
  readonly attempt: Attempt;

  constructor(
    program: Program,
    private readonly thread: number,
    private readonly around: Surroundings,
  ) {
    this.locals = new Locals(program, thread, around.world.slots);
    this.attempt = new Attempt(program, thread, this.locals, around);
  }

  /** One small step. Where it can go two ways, `other` picks the unusual one. */
  step(other: boolean): Progress {
    const { locals, attempt } = this;
    const instruction = locals.next!;
    locals.load();
    const progress = this.execute(instruction, other);
    if (progress === 'done') attempt.runFrom(locals.pc + 1);
    return progress;
  }

  private execute(instruction: Instruction, other: boolean): Progress {
    const { locals, attempt, thread } = this;
    const { world, outcome, system } = this.around;
    switch (instruction.op) {
      case 'load':
      case 'store':
      case 'update':
      case 'storeConditional':
        return this.access(instruction, other);
      case 'begin':
        return attempt.begin(instruction.irrevocable ? 'irrevocable' : 'atomic');
      case 'xbegin':
        locals.registers[instruction.register] = 1;
        locals.registers[instruction.status] = 0;
        return attempt.begin('hardware');
      case 'end':
      case 'xend':
        return attempt.end(instruction.op === 'xend');
      case 'retry':
        return attempt.giveUp('retry');
      case 'xabort': {
        const code = instruction.code && Number(locals.evaluate(instruction.code));
        return attempt.running ? attempt.giveUp('explicit', code) : 'done';
      }
      case 'choose':
        outcome.forked = true;
        locals.registers[instruction.register] = Number(other);
        return 'done';
      case 'xtest': {
        outcome.forked = system.speculation?.reference === true && attempt.startedAsBlock;
        const active = outcome.forked ? !other : system.speculation?.active(thread) === true;
        locals.registers[instruction.register] = Number(active);
        world.note?.(thread, 'control', `xtest is ${active}`);
        return 'done';
      }
      default:
        // The last step stopped in the middle of a long computation on locals.
        world.note?.(thread, 'control', 'loop on locals');
        attempt.runFrom(locals.pc);
        return 'again';
    }
  }

  private access(instruction: Access, other: boolean): Progress {
    const { locals, thread } = this;
    const { world, outcome } = this.around;
    const cell = world.cells.at(locals.evaluate(instruction.address));
    if (instruction.op === 'store') return this.write(instruction, cell);

    const progress = this.attempt.read(instruction, cell, instruction.op !== 'load');
    if (progress !== 'done') return progress;
    if (instruction.op !== 'storeConditional') locals.registers[instruction.register] = world.value;
    if (instruction.op === 'load') {
      if (instruction.reserve) world.reserve(thread, cell);
      return 'done';
    }

    const conditional = instruction.op === 'update' ? instruction.conditional : instruction;
    if (!conditional) return this.write(instruction, cell);
    let succeeds: boolean;
    if ('when' in conditional) succeeds = locals.evaluate(conditional.when) !== 0;
    else {
      outcome.forked = succeeds = world.hasReserved(thread, cell);
      succeeds &&= !other;
      world.reserve(thread, -1);
    }
    if (succeeds) this.write(instruction, cell);
    else world.note?.(thread, 'control', 'the update fails');
    locals.registers[conditional.succeeded] = Number(succeeds);
    return 'done';
  }

  private write(instruction: Exclude<Access, Load>, cell: number): Progress {
    const value = Number(this.locals.evaluate(instruction.value)) | 0;
    return this.attempt.write(instruction, cell, value, instruction.op !== 'store');
  }
}
