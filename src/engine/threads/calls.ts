// The instructions of a compiled program that call procedures, and that make and end threads.
import { indexInRegion, procedureAddress } from '../../program/address-space.js';
import type { Expression } from '../../program/expression.js';
import type { ProcedureOperation, ThreadOperation } from '../../program/instruction.js';
import { LIMITS } from '../../source/limits.js';
import { NO_DEPENDENCIES, type Dependencies } from '../graph/event.js';
import { noteIdentity, twinOfSpawn } from '../reductions/symmetry.js';
import type { Datum } from './datum.js';
import { end } from './objects.js';
import type { ThreadRun } from './thread-run.js';
import { FINISHED, NONE, threadBit, ThreadState, type Call } from './thread-state.js';

type Operation<Op> = Extract<ProcedureOperation | ThreadOperation, { op: Op }>;

/** The index of the procedure that a pointer leads to. */
function procedureAt(run: ThreadRun, callee: Expression): number | undefined {
  const address = run.needNumber(callee);
  if (address === undefined) return undefined;
  const index = indexInRegion(address);
  if (address === procedureAddress(index) && run.context.program.procedures?.[index]) return index;
  const message = address === 0 ? 'call through a null pointer' : 'call of what is not a function';
  return run.fail(message, { address });
}

/** Puts a thread at the start of a procedure. */
function enter(
  run: ThreadRun,
  state: ThreadState,
  frame: Call,
  operands: readonly Datum[],
  dependencies: readonly Dependencies[],
): void {
  const { program, learned, settings } = run.context;
  state.frame = frame;
  state.body = program.threads.length + frame.procedure;
  const { registers } = learned.facts(state.body).body;
  state.values = registers.slice();
  for (let i = 0; i < operands.length && i < registers.length; i++) state.values[i] = operands[i];
  if (settings.tracksDependencies)
    state.dependencies = registers.map((_, i) => dependencies[i] ?? NO_DEPENDENCIES);
  state.loops = state.counting = NONE;
  state.locals = undefined;
}

/** Each of these two gives where the thread goes on, in the code that it is then in. */
export function call(run: ThreadRun, { callee, operands, results }: Operation<'call'>): number | undefined {
  const { state, context } = run;
  const procedure = procedureAt(run, callee);
  if (procedure === undefined) return undefined;
  const { body, pc, values, dependencies, loops, counting, locals, frame: parent } = state;
  const depth = (parent.depth ?? 0) + 1;
  if (depth > LIMITS.callDepth) return run.cutAtLimit(`${LIMITS.callDepth} calls in progress`);
  const caller = { body, pc, results, values, dependencies, loops, counting, locals };
  enter(
    run,
    state,
    { procedure, callSpan: run.span, parent, depth, caller },
    operands.map((operand) => run.value(operand)),
    context.settings.tracksDependencies ? operands.map((operand) => run.dependencies(operand)) : NONE,
  );
  run.facts = context.learned.facts(state.body);
  state.pc = -1;
  return 0;
}

export function returnFrom(run: ThreadRun, { operands }: Operation<'return'>): number | undefined {
  const { state, context } = run;
  const { caller, parent } = state.frame;
  const values = operands.map((operand) => run.value(operand));
  if (!caller || !parent) return finish(run, values[0] ?? 0);
  const { tracksDependencies } = context.settings;
  const dependencies = tracksDependencies ? operands.map((operand) => run.dependencies(operand)) : NONE;
  endLocals(run, state.locals);
  state.frame = parent;
  state.body = caller.body;
  state.pc = caller.pc;
  // Other states of the thread may return to the same caller.
  state.values = caller.values.slice();
  if (tracksDependencies) state.dependencies = caller.dependencies.slice();
  state.loops = caller.loops;
  state.counting = caller.counting;
  state.locals = caller.locals;
  run.facts = context.learned.facts(state.body);
  for (let i = 0; i < caller.results.length; i++)
    run.set(caller.results[i], values[i] ?? 0, dependencies[i] ?? NO_DEPENDENCIES);
  return caller.pc + 1;
}

function endLocals(run: ThreadRun, locals: ThreadState['locals']): void {
  for (; locals; locals = locals.earlier) if (!locals.item.ended) end(run, locals.item);
}

export function exit(run: ThreadRun, { value, unwinds }: Operation<'exit'>): void {
  const { state, context } = run;
  if (unwinds) {
    endLocals(run, state.locals);
    for (let call: Call | undefined = state.frame; call; call = call.parent)
      endLocals(run, call.caller?.locals);
    for (const address of state.history.threadLocals.values()) end(run, context.memory.find(address)!);
  }
  finish(run, run.value(value));
}

function finish(run: ThreadRun, result: Datum): undefined {
  run.state.result = result;
  return run.halt(FINISHED);
}

export function spawn(run: ThreadRun, { register, callee, argument, through }: Operation<'spawn'>): void {
  const { threads, graph } = run.context;
  const entry = procedureAt(run, callee);
  if (entry === undefined) return;
  if (threads.length >= LIMITS.threads) return run.cutAtLimit(`${LIMITS.threads} threads`);
  const value = run.value(argument);
  const child = new ThreadState(threads.length, [], []);
  const frame = { procedure: through ?? entry, callSpan: run.span, parent: undefined };
  enter(run, child, frame, through === undefined ? [value] : [procedureAddress(entry), value], NONE);
  child.entry = entry;
  child.joined = run.state.joined;
  child.note({ twin: twinOfSpawn(run, entry, value) });
  noteIdentity(run);
  const made = { thread: child.thread, entry, argument: value, events: run.events.length };
  threads.push(child);
  graph.threads.push([]);
  run.state.note({ spawns: run.state.history.spawns + 1, lastSpawn: made });
  run.set(register, child.thread, NO_DEPENDENCIES);
}

export function join(run: ThreadRun, instruction: Operation<'join'>): void {
  const { state, context } = run;
  const thread = run.needNumber(instruction.thread);
  if (thread === undefined) return;
  const other = context.threads[thread] as ThreadState | undefined;
  if (!other) return run.fail('join of a thread that was never made');
  if (other.halt.kind !== 'finished') return run.halt({ kind: 'joining', thread, span: run.span });
  if (state.joined & threadBit(thread)) return run.fail('join of a thread that has been joined');
  state.joined |= threadBit(thread) | other.joined;
  state.joins++;
  run.set(instruction.register, other.result, NO_DEPENDENCIES);
}

export function self(run: ThreadRun, { register, anonymous }: Operation<'self'>): void {
  if (!anonymous) noteIdentity(run);
  run.set(register, run.state.thread, NO_DEPENDENCIES);
}
