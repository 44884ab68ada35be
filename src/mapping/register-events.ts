import { PLAIN, type Annotation } from '../program/annotation.js';
import { registersWritten } from '../program/control-flow.js';
import { operandsOf, type Expression, type Register } from '../program/expression.js';
import type { Instruction, Operation, Update } from '../program/instruction.js';
import type { Intrinsic } from '../program/intrinsic.js';
import type { Program } from '../program/program.js';
import { rewrite } from '../program/rewrite.js';

/** What a register is read for: an address, a value to store, or anything else. */
type Port = 'ADDR' | 'DATA' | undefined;

const PORT_SETS = { ADDR: ['ADDR', 'NDATA'], DATA: ['DATA'] };
const BRANCH = ['B', 'BR', 'PoD'];

/** Where a value comes from: a register as the instruction found it, or one of the instruction's events. */
type Origin = ({ readonly register: string } | { readonly step: number }) & { readonly picked?: boolean };

/** An `Intrinsic` whose edges are still being collected. */
interface Step extends Intrinsic {
  readonly data: number[];
  readonly ctrl: number[];
  readonly order: number[];
}

/** What is known at one place in the code of an instruction. */
interface Flow {
  /** For each register that the instruction has written so far. */
  readonly origins: Map<Register, readonly Origin[]>;
  /** The steps that have their event on every path to here. */
  readonly made: Set<Step>;
}

/**
 * Adds an event for each read and write of a register and for each decision, and tells every event
 * which others of its instruction it follows. Arm's model derives its dependencies from these.
 *
 * They are found from the expressions that each instruction was lowered to, so they carry exactly
 * the dependencies of `addr`, `data`, `ctrl` and their `pick` kinds.
 */
export function withRegisterEvents(program: Program): Program {
  let present: InstructionEvents | undefined;
  const rewritten = rewrite(program, (instruction, builder, thread, index) => {
    const { code, registerNames } = program.threads[thread];
    // Where the test is not assembly, each operation stands for a machine instruction.
    if (!present || !registerNames || code[index - 1]?.span.start !== instruction.span.start) {
      let end = index + 1;
      while (registerNames && code[end]?.span.start === instruction.span.start) end++;
      const nameOf = (register: Register): string | undefined =>
        registerNames ? registerNames.get(register) : `r${register}`;
      present = new InstructionEvents(code, end, nameOf, (operation) => builder.emit(operation));
    }
    present.add(index);
  });
  return { ...rewritten, hasRegisterEvents: true };
}

/** Follows values through the operations of one machine instruction, which only jump forwards within it. */
class InstructionEvents {
  private flow: Flow = { origins: new Map(), made: new Set() };
  /** What the jumps so far bring to their targets. */
  private readonly arriving = new Map<number, Flow[]>();
  private readonly steps = new Map<string, Step>();
  /** The last acquire or release, which the other half of an ordered pair follows. */
  private ordered: Step | undefined;
  private unsequenced = false;

  constructor(
    private readonly code: readonly Instruction[],
    /** The index after its last operation. */
    private readonly end: number,
    private readonly nameOf: (register: Register) => string | undefined,
    private readonly emit: (operation: Operation) => void,
  ) {}

  add(index: number): void {
    const instruction = this.code[index];
    const jumps = this.arriving.get(index);
    if (jumps) this.flow = this.merged(this.code[index - 1].op === 'jump' ? jumps : [this.flow, ...jumps]);
    this.emit(this.annotated(instruction, index));
    if (instruction.op === 'jump' || instruction.op === 'branch') {
      const others = this.arriving.get(instruction.target) ?? [];
      this.arriving.set(instruction.target, [...others, this.merged([this.flow])]);
    }
    for (const register of registersWritten(instruction)) {
      const name = this.nameOf(register);
      if (name === undefined || this.isWrittenAgain(register, index)) continue;
      const write = this.step(`write ${index} ${name}`, name);
      this.feed(write, this.originsIn(register), undefined);
      this.make(write, 'Wreg');
    }
  }

  /** Emits the events that feed an operation, and gives the operation with its own events annotated. */
  private annotated(instruction: Instruction, index: number): Instruction {
    const { origins } = this.flow;
    switch (instruction.op) {
      case 'assign':
        origins.set(instruction.register, this.originsOf(instruction.value));
        return instruction;
      case 'load': {
        const read = this.access(`${index}`, instruction.annotation, instruction.address);
        origins.set(instruction.register, [{ step: read.step }]);
        return { ...instruction, annotation: { ...instruction.annotation, intrinsic: read } };
      }
      case 'store': {
        const write = this.access(`${index}`, instruction.annotation, instruction.address, instruction.value);
        return { ...instruction, annotation: { ...instruction.annotation, intrinsic: write } };
      }
      case 'storeConditional': {
        const { annotation, address, value, second, succeeded, dependsOnWrite } = instruction;
        const write = this.access(`${index}`, annotation, address, value);
        const other = second && this.access(`${index} second`, annotation, second.address, second.value);
        const upper = second && { ...second, annotation: { ...annotation, intrinsic: other } };
        origins.set(succeeded, dependsOnWrite ? [{ step: write.step }] : []);
        return {
          ...instruction,
          annotation: { ...annotation, intrinsic: write },
          second: upper,
        };
      }
      case 'update':
        return { ...instruction, ...this.update(instruction, index) };
      case 'branch':
        if (instruction.control) this.branch(this.originsOf(instruction.condition));
        return instruction;
      case 'operands':
        this.unsequenced = instruction.edge !== 'end';
        return instruction;
      default:
        for (const register of registersWritten(instruction)) origins.set(register, []);
        return instruction;
    }
  }

  private update(update: Update, index: number): Update {
    const { address, register, value, conditional, fused } = update;
    const read = this.step(`${index}`);
    const write = fused ? read : this.step(`${index} write`);
    for (const access of [read, write]) this.feed(access, this.originsOf(address), 'ADDR');
    this.flow.origins.set(register, [{ step: read.step }]);
    const origins = this.originsOf(value);
    // What `data` leaves out, because it is within one instruction, is an ordinary flow here.
    const computed = update.write.sets.includes('FromRead');
    if (computed) this.connect({ step: read.step }, write, undefined);
    const onlyOwn = origins.every(
      (origin) => !origin.picked || ('step' in origin && origin.step === read.step),
    );
    this.feed(write, computed && onlyOwn ? origins.filter(({ picked }) => !picked) : origins, 'DATA');
    if (conditional) {
      const tested = this.originsOf(conditional.when);
      if (conditional.control) this.branch(tested);
      write.ctrl.push(this.decide(tested, 'DATA').step);
      this.flow.origins.set(conditional.succeeded, tested);
    } else if (!fused && !write.data.includes(read.step)) write.order.push(read.step);
    return {
      ...update,
      read: { ...update.read, intrinsic: read },
      write: { ...update.write, intrinsic: write },
      fused: fused && { ...fused, intrinsic: read },
      conditional: conditional && { ...conditional, failure: { ...conditional.failure, intrinsic: read } },
    };
  }

  private access(key: string, { order, sets }: Annotation, address: Expression, value?: Expression): Step {
    const access = this.step(key);
    this.feed(access, this.originsOf(address), 'ADDR');
    const origins = value ? this.originsOf(value) : [];
    this.feed(access, origins, 'DATA');
    if (sets.includes('FromRead'))
      for (const origin of origins) if ('step' in origin) this.connect(origin, access, undefined);
    if ((order === 'acquire' || order === 'release') && !this.unsequenced && !sets.includes('X')) {
      if (this.ordered) access.order.push(this.ordered.step);
      this.ordered = access;
    }
    return access;
  }

  /** What only picks a value reaches the step by way of the instruction's decision. */
  private feed(step: Step, origins: readonly Origin[], port: Port): void {
    const picks = origins.filter(({ picked }) => picked);
    if (picks.length > 0) step.ctrl.push(this.decide(picks, port).step);
    for (const origin of origins) if (!origin.picked) this.connect(origin, step, port);
  }

  private branch(origins: readonly Origin[]): void {
    const branch = this.step('branch');
    this.feed(branch, origins, undefined);
    this.make(branch, ...BRANCH, 'BCC');
  }

  private decide(origins: readonly Origin[], port: Port): Step {
    const decision = this.step('decision');
    for (const origin of origins) this.connect(origin, decision, port);
    return this.make(decision, ...BRANCH, 'PRED');
  }

  private connect(origin: Origin, to: Step, port: Port): void {
    const from = 'step' in origin ? origin.step : this.read(origin.register, port).step;
    if (from !== to.step && !to.data.includes(from)) to.data.push(from);
  }

  /** A read for no port shares the event of one for an address or a value, as when a base is written back. */
  private read(register: string, port: Port): Step {
    const shared = ['ADDR', 'DATA']
      .map((other) => this.steps.get(`read ${register} ${other}`))
      .find((read) => read && this.flow.made.has(read));
    if (!port && shared) return shared;
    return this.make(
      this.step(`read ${register} ${port}`, register),
      'Rreg',
      ...(port ? PORT_SETS[port] : []),
    );
  }

  private step(key: string, register?: string): Step {
    const step = this.steps.get(key) ?? {
      instruction: this.end,
      step: this.steps.size,
      data: [],
      ctrl: [],
      order: [],
      register,
    };
    this.steps.set(key, step);
    return step;
  }

  private make(step: Step, ...sets: string[]): Step {
    if (!this.flow.made.has(step))
      this.emit({ op: 'fence', annotation: { ...PLAIN, sets, intrinsic: step } });
    this.flow.made.add(step);
    return step;
  }

  private originsOf(expression: Expression): readonly Origin[] {
    if (expression.kind === 'register') return this.originsIn(expression.register);
    const origins = operandsOf(expression).flatMap((operand) => this.originsOf(operand));
    if (expression.kind !== 'depend') return origins;
    return expression.strength === 'none' ? [] : origins.map((origin) => ({ ...origin, picked: true }));
  }

  private originsIn(register: Register, { origins } = this.flow): readonly Origin[] {
    const name = this.nameOf(register);
    return origins.get(register) ?? (name === undefined ? [] : [{ register: name }]);
  }

  private merged(flows: readonly Flow[]): Flow {
    const written = flows.flatMap(({ origins }) => [...origins.keys()]);
    return {
      origins: new Map(written.map((r) => [r, flows.flatMap((flow) => this.originsIn(r, flow))])),
      made: new Set([...flows[0].made].filter((step) => flows.every(({ made }) => made.has(step)))),
    };
  }

  /** A load and the extension of its value are two operations, but one write of the register. */
  private isWrittenAgain(register: Register, index: number): boolean {
    const { code } = this;
    for (let next = index + 1; next < this.end; next++) {
      if (code[next].op === 'jump' || code[next].op === 'branch') return false;
      if (registersWritten(code[next]).includes(register)) return true;
    }
    return false;
  }
}
