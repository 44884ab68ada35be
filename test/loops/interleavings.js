// An oracle for SC that shares only the parser with the product. It tries every interleaving of the program as it
// was lowered, and tells races by vector clocks.
import { parseTest } from '../../src/dialects/parse-test.js';
import { evaluate } from '../../src/program/expression.js';
import { cellName } from '../../src/program/state.js';
import { Source } from '../../src/source/source.js';
import { isDoomed } from './continuation.js';
import { raceFacts } from './facts.js';

const MOST_STATES = 4000;

const acquires = ({ order }) => ['acquire', 'acq_rel', 'seq_cst'].includes(order);
const releases = ({ order }) => ['release', 'acq_rel', 'seq_cst'].includes(order);
const isAtomic = ({ order, sets }) => order !== 'plain' || sets.includes('X');
const isLocking = ({ sets }) => sets.includes('Lock') || sets.includes('ReadLock');
const joined = (clock, other = []) => clock.map((time, thread) => Math.max(time, other[thread] ?? 0));

/**
 * The facts of unrolling.js, for the executions in which each thread jumps back at most `laps` times. Gives
 * nothing if there are too many. It does not know atomic blocks.
 */
export function interleavedFacts(text, laps) {
  const program = parseTest(new Source('test.litmus', text), {});
  const zero = program.threads.map(() => 0);
  const start = {
    threads: program.threads.map(({ registers }, id) => ({
      ...{ id, pc: 0, registers, laps, status: 'running', reserved: null },
      ...{ clock: zero.with(id, 1), fenced: zero, pending: zero },
    })),
    memory: program.objects.map(({ initial }) => initial),
    /** By cell. */
    released: {},
    releasedByReaders: {},
    accesses: {},
  };
  const facts = new Set();
  const states = new Map([[JSON.stringify(start), start]]);
  for (const state of states.values()) {
    if (states.size > MOST_STATES) return undefined;
    const running = state.threads.filter(({ status }) => status === 'running');
    if (running.length === 0) endingOf(program, state).forEach((fact) => facts.add(fact));
    for (const { id, pc } of running) {
      const { op, conditional } = program.threads[id].code[pc] ?? {};
      for (const choice of op === 'choose' || op === 'storeConditional' || conditional?.weak ? [1, 0] : [1]) {
        const next = structuredClone(state);
        if (step(program, next, next.threads[id], choice, facts)) states.set(JSON.stringify(next), next);
      }
    }
  }
  return facts;
}

function endingOf(program, { threads, memory }) {
  const statuses = threads.map(({ status }) => status);
  if (statuses.includes('failed')) return ['violation'];
  if (statuses.includes('cut')) {
    const [pcs, registers] = [threads.map(({ pc }) => pc), threads.map((thread) => thread.registers)];
    return isDoomed(program, { pcs, registers, memory }) ? ['deadlock'] : [];
  }
  const { observables, condition } = program;
  const values = observables.map((each) =>
    each.kind === 'register'
      ? threads[each.thread].registers[each.register]
      : memory[each.object][each.index],
  );
  const holds = !condition || evaluate(condition.proposition, values) !== 0;
  return [
    `state ${values.filter((_, i) => observables[i].listed)}`,
    `condition ${holds ? 'holds' : 'fails'}`,
  ];
}

/** Runs one instruction, and then those up to the next access or choice. False if the execution does not count. */
function step(program, state, thread, choice, facts) {
  const { code } = program.threads[thread.id];
  const value = (expression) => evaluate(expression, thread.registers);
  do {
    const i = code[thread.pc];
    let next = thread.pc + 1;
    if (!i) [thread.status, next] = ['finished', thread.pc];
    else if (i.address) access(program, state, thread, i, choice, facts);
    else if (i.op === 'assign') thread.registers = thread.registers.with(i.register, value(i.value));
    else if (i.op === 'choose') thread.registers = thread.registers.with(i.register, choice);
    else if (i.op === 'fence') {
      if (acquires(i.annotation)) thread.clock = joined(thread.clock, thread.pending);
      if (releases(i.annotation)) thread.fenced = publish(thread);
    } else if (i.op === 'assert' && value(i.condition) === 0) thread.status = 'failed';
    else if (i.op === 'assume' && value(i.condition) === 0) return false;
    else if (i.op === 'jump' || (i.op === 'branch' && value(i.condition) !== 0)) {
      next = i.target;
      if (next <= thread.pc && thread.laps-- === 0) thread.status = 'cut';
    }
    thread.pc = next;
  } while (thread.status === 'running' && !code[thread.pc]?.address && code[thread.pc]?.op !== 'choose');
  return true;
}

/** The thread's clock, which then ticks, so that its later accesses are not among those that it has released. */
function publish(thread) {
  const { clock, id } = thread;
  thread.clock = clock.with(id, clock[id] + 1);
  return clock;
}

function access(program, state, thread, i, choice, facts) {
  const value = (expression) => evaluate(expression, thread.registers);
  const set = (register, result) => (thread.registers = thread.registers.with(register, result));
  const { object, offset } = value(i.address);
  const index = offset / i.size;
  const cell = cellName(program, object, index);
  if (i.op === 'load' || i.op === 'update') set(i.register, state.memory[object][index]);
  let [read, write] =
    i.op === 'load' ? [i.annotation] : i.op === 'update' ? [i.read, i.write] : [null, i.annotation];
  if (i.conditional && (!choice || value(i.conditional.when) === 0)) [read, write] = [i.conditional.failure];
  if (i.op === 'storeConditional' && (!choice || thread.reserved !== cell)) write = null;
  if (write) {
    state.memory[object] = state.memory[object].with(index, value(i.value));
    for (const other of state.threads) if (other !== thread && other.reserved === cell) other.reserved = null;
  }
  if (i.conditional || i.op === 'storeConditional') set((i.conditional ?? i).succeeded, +!!write);
  if (i.reserve || i.op === 'storeConditional') thread.reserved = i.reserve ? cell : null;
  if (!read && !write) return;

  // An arrival at a barrier learns nothing until the thread departs.
  const arrives = write && program.objects[object].kind === 'barrier';
  if (read && isAtomic(read) && !arrives && (isLocking(read) ? write : !read.sets.includes('ReadUnlock'))) {
    const into = isLocking(read) || acquires(read) ? 'clock' : 'pending';
    thread[into] = joined(thread[into], state.released[cell]);
    if (!read.sets.includes('ReadLock')) thread[into] = joined(thread[into], state.releasedByReaders[cell]);
  }
  const { line } = program.source.position(i.span.start);
  const own = { thread: thread.id, line, writes: !!write, atomic: isAtomic(write ?? read) };
  const earlier = (state.accesses[cell] ??= {});
  for (const [key, time] of Object.entries(earlier)) {
    const other = JSON.parse(key);
    if (time > thread.clock[other.thread] && (own.writes || other.writes) && !(own.atomic && other.atomic))
      raceFacts(cell, [own, other]).forEach((fact) => facts.add(fact));
  }
  // The random programs never mix regular and atomic accesses to a variable that synchronizes.
  if (!['x', 'y', 'z', 'm', 'l', 'b'].includes(cell)) earlier[JSON.stringify(own)] = thread.clock[thread.id];
  if (!write) return;

  if (i.op === 'store') state.released[cell] = state.releasedByReaders[cell] = undefined;
  if (!isAtomic(write) || isLocking(write)) return;
  const into = write.sets.includes('ReadUnlock') ? state.releasedByReaders : state.released;
  into[cell] = joined(releases(write) ? publish(thread) : thread.fenced, into[cell]);
}
