import type { Branch, Instruction, Mark, Operation } from '../../program/instruction.js';
import { LIMITS } from '../../source/limits.js';
import { NO_DEPENDENCIES } from '../graph/event.js';
import { deferAssertion } from '../reductions/deferred-assertions.js';
import { load, store, storeConditional, update } from './accesses.js';
import { call, exit, join, returnFrom, self, spawn } from './calls.js';
import { combined } from './datum.js';
import { locateInTest } from './locate.js';
import { arriveAtLoop, noteExitTest } from './loops.js';
import { allocate, copy, fill, free, sizeOf, threadLocal } from './objects.js';
import type { RunContext } from './run-context.js';
import { ThreadRun } from './thread-run.js';
import { DISCARDED, FINISHED, NONE, type ThreadState } from './thread-state.js';

/**
 * Runs a thread until it halts, adding its events to the graph. In the general search what it reads
 * is a symbol, so it goes on without the value until a branch or an address needs it.
 */
export function runThread(context: RunContext, state: ThreadState): void {
  const { graph, settings } = context;
  const run = new ThreadRun(context, state);
  while (!run.halted) {
    const { code, loopAt } = run.facts;
    if (state.pc >= code.length) run.halt(FINISHED);
    else if (++state.steps > LIMITS.steps) run.cutAtLimit(`${LIMITS.steps} steps`);
    else if (graph.size >= settings.events && state.pending.length === 0)
      run.cutAtLimit(`${settings.events} events`);
    else {
      const instruction = code[state.pc];
      run.span = instruction.span;
      if (loopAt[state.pc] >= 0 && !state.arrived) arriveAtLoop(run, loopAt[state.pc]);
      const next = run.halted ? undefined : execute(run, instruction);
      if (!run.halted) run.advance(next ?? state.pc + 1);
    }
  }
  // It went on after a spin only in order to read what that spin wrote, and has not done so.
  if (state.history.forwarding && (state.halt.kind === 'finished' || state.halt.kind === 'waiting'))
    state.halt = DISCARDED;
}

/** Returns where to jump, if anywhere. An instruction changes nothing before it has all that it needs. */
function execute(run: ThreadRun, instruction: Instruction): number | void {
  const { state } = run;
  switch (instruction.op) {
    case 'assign':
      return run.set(instruction.register, run.value(instruction.value), run.dependencies(instruction.value));
    case 'branch':
      return branch(run, instruction);
    case 'load':
      return load(run, instruction);
    case 'store':
      return store(run, instruction);
    case 'jump':
      return instruction.target;
    case 'update':
      return update(run, instruction);
    case 'call':
      return call(run, instruction);
    case 'return':
      return returnFrom(run, instruction);
    case 'fence':
      return run.context.graph.add(run.event(undefined, instruction.annotation));
    case 'assert': {
      const condition = run.value(instruction.condition);
      const holds = deferAssertion(run, condition) || run.decide(condition, NO_DEPENDENCIES);
      return holds === false ? run.fail(instruction.message) : undefined;
    }
    case 'join':
      return join(run, instruction);
    case 'self':
      return self(run, instruction);
    case 'exit':
      return exit(run, instruction);
    case 'spawn':
      return spawn(run, instruction);
    case 'allocate':
      return allocate(run, instruction);
    case 'free':
      return free(run, instruction);
    case 'copy':
      return copy(run, instruction);
    case 'fill':
      return fill(run, instruction);
    case 'sizeOf':
      return sizeOf(run, instruction);
    case 'threadLocal':
      return threadLocal(run, instruction);
    case 'storeConditional':
      return storeConditional(run, instruction);
    case 'clearReservation':
      state.reservation = NONE;
      return;
    case 'mark':
      return mark(run, instruction);
    case 'saveControl':
      return run.set(instruction.register, 0, state.control);
    case 'restoreControl':
      if (run.context.settings.tracksDependencies) state.control = state.dependencies[instruction.register];
      return;
    case 'operands':
      return bracketOperands(run, instruction.edge);
    case 'choose': {
      const choice = run.choose();
      if (choice === undefined) return;
      if (!instruction.lasting) run.noteSpuriousFailure();
      return run.set(instruction.register, +choice, NO_DEPENDENCIES);
    }
    case 'assume':
      return assume(run, instruction);
    case 'tentative':
      state.tentative = instruction.mode;
      return;
    case 'refuse':
      return run.fault(instruction.kind, instruction.message);
    default:
      return run.fault('unsupported', "hardware transactions run only under 'fencepost tm'");
  }
}

function branch(run: ThreadRun, { condition, target, control }: Branch): number | undefined {
  const { state, facts } = run;
  const { settings } = run.context;
  const dependencies = run.dependencies(condition);
  const ordering = control && facts.lastingControl ? dependencies : NO_DEPENDENCIES;
  const taken = target !== state.pc + 1 && run.decide(run.value(condition), ordering);
  if (taken === undefined) return undefined;
  if (control) run.addControl(dependencies);
  if (settings.unroll !== undefined && dependencies.length === 0) noteExitTest(run, target);
  // Branches that are not taken follow from those that are, and a loop's start lies between two of them.
  if (taken && state.loopsEntered) state.path = { item: state.pc, earlier: state.path };
  return taken ? target : undefined;
}

function mark(run: ThreadRun, { address, annotation, value, register }: Mark): void {
  const locations = locateInTest(run, address, 0);
  if (!locations) return;
  const event = run.event(locations[0], annotation, run.dependencies(address));
  if (value) event.value = run.value(value);
  run.context.graph.add(event);
  if (register !== undefined) run.set(register, 0, [event.id]);
}

function bracketOperands({ state, events }: ThreadRun, edge: 'begin' | 'next' | 'end'): void {
  const outer = state.operands.slice(0, -1);
  if (edge === 'begin') state.operands = [...state.operands, [events.length, events.length]];
  else if (edge === 'next') state.operands = [...outer, [state.operands[outer.length][0], events.length]];
  else state.operands = outer;
}

function assume(run: ThreadRun, { condition, stops }: Extract<Operation, { op: 'assume' }>): void {
  const { state } = run;
  if (stops) {
    // In a compiled program it stands for a loop that waits, and so gives a control dependency.
    const ordering = run.context.program.procedures ? run.dependencies(condition) : NO_DEPENDENCIES;
    const holds = run.decide(run.value(condition), ordering);
    if (holds === false) run.halt({ kind: 'stopped' });
    else if (holds) run.addControl(ordering);
    return;
  }
  const datum = combined('notEqual', run.value(condition), 0);
  if (datum === 0) run.halt(DISCARDED);
  else if (datum !== 1)
    state.guards = [...state.guards, { datum, expected: 1, candidates: [0, 1], span: run.span }];
}
