// Once every write has been seen, a program goes on as under SC. So whether an execution that was cut is
// a deadlock can be told by trying every interleaving from where it stands.
import { evaluate } from '../../src/program/expression.js';

const MOST_STATES = 400;

/**
 * Whether the threads can never all finish, fail an assertion or break an assumption. No store-conditional
 * fails for no reason. A negative entry of `pcs` is a thread that has finished.
 */
export function isDoomed(program, { pcs, registers, memory }) {
  const start = { pcs, registers, memory, reserved: pcs.map(() => null) };
  const states = new Map([[JSON.stringify(start), start]]);
  for (const state of states.values()) {
    const running = program.threads.flatMap(({ code }, thread) => (code[state.pcs[thread]] ? thread : []));
    if (running.length === 0 || states.size > MOST_STATES) return false;
    for (const thread of running) {
      const chooses = program.threads[thread].code[state.pcs[thread]].op === 'choose';
      for (const choice of chooses ? [0, 1] : [0]) {
        const next = after(program, state, thread, choice);
        if (next === 'ends') return false;
        if (next !== 'wrong guess') states.set(JSON.stringify(next), next);
      }
    }
  }
  return true;
}

/** Runs one thread up to and including its next access, and on until another comes, a choice or a backward jump. */
function after(program, before, thread, choice) {
  const { code } = program.threads[thread];
  const [pcs, reserved] = [[...before.pcs], [...before.reserved]];
  const [registers, memory] = [before.registers, before.memory].map((lists) =>
    lists.map((list) => [...list]),
  );
  const own = registers[thread];
  const value = (expression) => evaluate(expression, own);
  let atBarrier = false;
  for (let pc = pcs[thread], first = true; ; first = false) {
    const i = code[pc];
    if (!i || (!first && (i.address || i.op === 'choose'))) {
      return { pcs: pcs.with(thread, pc), registers, memory, reserved };
    }
    const { object, offset } = i.address ? value(i.address) : {};
    const [index, cell] = [offset / i.size, `${object}+${offset}`];
    atBarrier ||= program.objects[object]?.kind === 'barrier';
    const write = () => {
      memory[object][index] = value(i.value);
      reserved.forEach((each, other) => other !== thread && each === cell && (reserved[other] = null));
    };
    if (i.op === 'assign') own[i.register] = value(i.value);
    else if (i.op === 'choose') own[i.register] = choice;
    else if (i.op === 'store') write();
    else if (i.op === 'load' || i.op === 'update') {
      own[i.register] = memory[object][index];
      if (i.reserve) reserved[thread] = cell;
      const writes = i.op === 'update' && (!i.conditional || value(i.conditional.when) !== 0);
      if (writes) write();
      if (i.conditional) own[i.conditional.succeeded] = +writes;
    } else if (i.op === 'storeConditional') {
      if (reserved[thread] === cell) write();
      [own[i.succeeded], reserved[thread]] = [+(reserved[thread] === cell), null];
    } else if (i.op === 'assert' && value(i.condition) === 0) return 'ends';
    // A thread that has missed its round at a barrier does not wait there. Another execution lets it leave.
    else if (i.op === 'assume' && value(i.condition) === 0) return atBarrier ? 'ends' : 'wrong guess';
    const next = i.op === 'jump' || (i.op === 'branch' && value(i.condition) !== 0) ? i.target : pc + 1;
    if (next <= pc) return { pcs: pcs.with(thread, next), registers, memory, reserved };
    pc = next;
  }
}
