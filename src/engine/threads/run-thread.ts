import type { Instruction, Load, Store, StoreConditional, Update } from '../../program/instruction.js';
import type { Expression } from '../../program/expression.js';
import { LIMITS } from '../../source/limits.js';
import { combined, symbolFor } from './datum.js';
import { joined, NO_DEPENDENCIES, type Located } from '../graph/event.js';
import { arriveAtLoop, noteExitTest } from '../reductions/spin-loops.js';
import { ThreadRun, type RunContext } from './thread-run.js';
import type { ThreadState } from './thread-state.js';

/**
 * Runs a thread until it halts, adding its events to the graph. What it reads is a symbol, so it
 * goes on without the value until a branch or an address needs it.
 */
export function runThread(context: RunContext, state: ThreadState): void {
  const { code } = context.graph.program.threads[state.thread];
  const { loops } = context.facts[state.thread];
  const run = new ThreadRun(context, state);
  while (!run.halted) {
    if (state.pc >= code.length) return run.halt({ kind: 'finished' });
    if (++state.steps > LIMITS.steps || context.graph.size >= LIMITS.matrixEvents) {
      const cause = `thread ${state.thread} was cut at the limit of ${LIMITS.matrixEvents} events or ${LIMITS.steps} steps`;
      return run.halt({ kind: 'cut', cause, atUnroll: false });
    }
    const instruction = code[state.pc];
    run.span = instruction.span;
    if (loops.has(state.pc) && !state.arrived) {
      if (!arriveAtLoop(run)) return;
      state.arrived = true;
    }
    const next = execute(run, instruction);
    if (!run.halted) run.advance(next ?? state.pc + 1);
  }
}

/** Returns where to jump, if anywhere. An instruction changes nothing before it has all that it needs. */
function execute(run: ThreadRun, instruction: Instruction): number | void {
  const { state } = run;
  const { graph } = run.context;
  switch (instruction.op) {
    case 'assign':
      return run.set(instruction.register, run.value(instruction.value), run.dependencies(instruction.value));
    case 'load':
      return load(run, instruction);
    case 'store':
      return store(run, instruction);
    case 'update':
      return update(run, instruction);
    case 'storeConditional':
      return storeConditional(run, instruction);
    case 'clearReservation':
      state.reservation = [];
      return;
    case 'fence':
      return graph.add(run.event(undefined, instruction.annotation));
    case 'mark': {
      const location = run.locate(instruction.address, 0);
      if (!location) return;
      const mark = run.event(location, instruction.annotation, instruction.address);
      if (instruction.value) mark.value = run.value(instruction.value);
      graph.add(mark);
      if (instruction.register !== undefined) run.set(instruction.register, 0, [mark.id]);
      return;
    }
    case 'jump':
      return instruction.target;
    case 'branch': {
      const { condition, target, control } = instruction;
      const dependencies = run.dependencies(condition);
      const ordering =
        control && run.context.facts[state.thread].lastingControl ? dependencies : NO_DEPENDENCIES;
      const taken = target !== state.pc + 1 && run.decide(run.value(condition), ordering);
      if (taken === undefined) return;
      if (control) state.control = joined(state.control, dependencies);
      if (dependencies.length === 0) noteExitTest(run, target);
      return taken ? target : undefined;
    }
    case 'saveControl':
      return run.set(instruction.register, 0, state.control);
    case 'restoreControl':
      state.control = state.dependencies[instruction.register];
      return;
    case 'operands': {
      const [outer, made] = [state.operands.slice(0, -1), graph.threads[state.thread].length];
      if (instruction.edge === 'begin') state.operands = [...state.operands, [made, made]];
      else
        state.operands =
          instruction.edge === 'end' ? outer : [...outer, [state.operands[outer.length][0], made]];
      return;
    }
    case 'choose': {
      const choice = run.choose();
      if (choice === undefined) return;
      if (!instruction.lasting) state.spuriousFailures++;
      return run.set(instruction.register, +choice, NO_DEPENDENCIES);
    }
    case 'refuse':
      return run.fault(instruction.kind, instruction.message);
    case 'assume':
      return assume(run, instruction.condition);
    case 'assert': {
      const condition = combined('notEqual', run.value(instruction.condition), 0);
      const assertion = {
        condition,
        message: instruction.message,
        span: run.span,
        events: graph.threads[state.thread].length,
      };
      if (condition === 0) return run.halt({ kind: 'failed', assertion });
      // Waiting for the value would split the search, and an assertion changes nothing while it holds.
      if (condition !== 1) state.assertions = [...state.assertions, assertion];
      return;
    }
    default:
      return run.fault('unsupported', "hardware transactions run only under 'fencepost tm'");
  }
}

function assume(run: ThreadRun, expression: Expression): void {
  const { state } = run;
  // A thread that has failed an assertion never gets here, so then the assumption must not hide it.
  const datum = state.assertions.reduce(
    (holds, { condition }) => combined('either', holds, combined('equal', condition, 0)),
    combined('notEqual', run.value(expression), 0),
  );
  if (datum === 0) run.halt({ kind: 'discarded' });
  else if (datum !== 1)
    state.guards = [...state.guards, { datum, expected: 1, candidates: [0, 1], span: run.span }];
}

function newRead(run: ThreadRun, access: Load | Update): Located | undefined {
  const location = run.locate(access.address, access.size);
  if (!location) return undefined;
  const read = run.event(location, access.op === 'load' ? access.annotation : access.read, access.address);
  read.reads = true;
  read.result = symbolFor(read);
  return read;
}

function load(run: ThreadRun, instruction: Load): void {
  const { state } = run;
  const read = newRead(run, instruction);
  if (!read) return;
  run.context.graph.add(read);
  run.set(instruction.register, read.result, [read.id]);
  if (instruction.reserve)
    state.reservation = instruction.reserve === 'only' ? [read] : [...state.reservation, read];
}

function addWrite(run: ThreadRun, write: Located, value: Expression, partner?: Located): void {
  write.writes = true;
  write.value = run.value(value);
  write.data = run.dependencies(value);
  write.partner = partner;
  run.context.graph.add(write);
}

function store(run: ThreadRun, { address, size, annotation, value, holds }: Store): void {
  const location = run.locate(address, size);
  if (!location) return;
  const write = run.event(location, annotation, address);
  write.holds = holds ?? 0;
  addWrite(run, write, value);
}

function update(run: ThreadRun, instruction: Update): void {
  const { state } = run;
  const { graph } = run.context;
  const { register, conditional, fused } = instruction;
  // The outcome decides which events there are, so until then the read stays out of the graph.
  const fresh = newRead(run, instruction);
  if (!fresh) return;
  const read = (state.pending ??= fresh);
  const succeeds = conditional ? decideUpdate(run, instruction, read) : true;
  if (succeeds === undefined) return;
  state.pending = undefined;
  const single = succeeds && fused !== undefined;
  const write = single ? read : run.event(read.location, instruction.write, instruction.address);
  read.annotation = succeeds ? (fused ?? instruction.read) : (conditional?.failure ?? instruction.read);
  read.writes = false;
  read.partner = undefined;
  read.data = NO_DEPENDENCIES;
  run.set(register, read.result, [graph.size]);
  if (!single) graph.add(read);
  const tested = conditional ? run.dependencies(conditional.when) : NO_DEPENDENCIES;
  if (conditional?.control) state.control = joined(state.control, tested);
  if (!single) write.ctrl = state.control;
  read.holds = write.holds = succeeds ? (instruction.holds ?? 0) : 0;
  if (succeeds) addWrite(run, write, instruction.value, read);
  if (conditional) run.set(conditional.succeeded, +succeeds, tested);
}

function decideUpdate(
  run: ThreadRun,
  { register, conditional, fused, read: success }: Update,
  read: Located,
): boolean | undefined {
  if (!conditional) return true;
  const { values } = run.state;
  const before = values[register];
  values[register] = read.result;
  const when = run.value(conditional.when);
  values[register] = before;
  const ordered = conditional.control && run.context.facts[run.state.thread].lastingControl;
  const matches = run.decide(when, NO_DEPENDENCIES, ordered ? [] : [fused ?? success, conditional.failure]);
  return matches && conditional.weak ? mayFail(run) : matches;
}

function mayFail(run: ThreadRun): boolean | undefined {
  const succeeds = run.choose();
  if (succeeds === false) run.state.spuriousFailures++;
  return succeeds;
}

function storeConditional(run: ThreadRun, instruction: StoreConditional): void {
  const { state } = run;
  const parts = instruction.second ? [instruction, instruction.second] : [instruction];
  const partners: (Located | undefined)[] = [];
  for (const { address } of parts) {
    // A failure makes no event, so later writes need not wait for its address.
    const location = run.locate(address, instruction.size, false);
    if (!location) return;
    partners.push(state.reservation.find((read) => read.location === location));
  }
  const reserved = partners.filter((read) => read !== undefined);
  const succeeds = reserved.length === parts.length && mayFail(run);
  if (succeeds === undefined) return;
  state.reservation = [];
  const written = reserved.slice(0, succeeds ? undefined : 0).map((read, i) => {
    const write = run.event(read.location, instruction.annotation, parts[i].address);
    write.exclusive = true;
    addWrite(run, write, parts[i].value, read);
    return write.id;
  });
  run.set(instruction.succeeded, +succeeds, instruction.dependsOnWrite ? written : NO_DEPENDENCIES);
}
