// An operational reference that shares no code with the product: it walks every interleaving of the
// steps that random-programs.js makes, with store buffers for tso and pso.

const acquires = (order) => ['acquire', 'acq_rel', 'seq_cst'].includes(order);
const releases = (order) => ['release', 'acq_rel', 'seq_cst'].includes(order);

/**
 * Gives the final states, the races (under sc), and whether an assertion can fail or threads deadlock.
 * Gives nothing if there are more states than `most`.
 */
export function walk({ threads, cells, parties }, model = 'sc', most = Infinity) {
  const machine = new Machine(threads, model, parties);
  const start = {
    memory: Object.fromEntries(cells.map((cell) => [cell, 0])),
    threads: threads.map(() => ({
      pc: 0,
      locals: { r0: 0, r1: 0 },
      buffer: [],
      knows: [],
      fenced: [],
      seen: [],
    })),
    // An access is named by its site. These lists hold the sites whose latest access is known there.
    published: {},
    accessed: [],
  };
  const nodes = new Map([[JSON.stringify(start), { state: start, from: [] }]]);
  const [states, ends] = [new Set(), new Set()];
  let fails = false;
  for (const node of nodes.values()) {
    if (nodes.size > most) return undefined;
    const { state } = node;
    if (state.threads.some(({ failed }) => failed)) {
      fails = true;
      ends.add(node);
    } else if (
      state.threads.every(({ pc, buffer }, id) => pc === threads[id].length && buffer.length === 0)
    ) {
      const locals = state.threads.flatMap(({ locals: { r0, r1 } }, id) => [
        `${id}:r0=${r0}`,
        `${id}:r1=${r1}`,
      ]);
      states.add([...locals, ...cells.map((cell) => `${cell}=${state.memory[cell]}`)].sort().join(' '));
      ends.add(node);
    }
    for (const next of machine.successors(state)) {
      const key = JSON.stringify(next);
      if (!nodes.has(key)) nodes.set(key, { state: next, from: [] });
      nodes.get(key).from.push(node);
    }
  }
  for (const { from } of ends) for (const node of from) ends.add(node);
  return {
    states: [...states].sort(),
    races: [...machine.races].sort(),
    fails,
    deadlocks: ends.size < nodes.size,
  };
}

const union = (...lists) => [...new Set(lists.flatMap((list) => list ?? []))].sort();

class Machine {
  races = new Set();

  constructor(code, model, parties) {
    Object.assign(this, { code, model, parties });
  }

  *successors(state) {
    const text = JSON.stringify(state);
    for (const [id, { pc, failed, buffer }] of state.threads.entries()) {
      const step = failed ? undefined : this.code[id][pc];
      for (const lucky of !step ? [] : step.op === 'storeConditional' ? [true, false] : [true]) {
        const next = (this.state = JSON.parse(text));
        [this.id, this.thread] = [id, next.threads[id]];
        this.thread.pc++;
        if (this[step.op](step, lucky) !== false) yield next;
      }
      for (const [index, { cell, value, order }] of buffer.entries()) {
        const overtakes = this.model === 'pso' && !releases(order);
        if (buffer.slice(0, index).some((older) => !overtakes || older.cell === cell)) continue;
        const next = JSON.parse(text);
        next.threads[id].buffer.splice(index, 1);
        next.memory[cell] = value;
        yield next;
      }
    }
  }

  // A step returns false if it must wait.

  assign({ local, value }) {
    this.thread.locals[local] = value(this.thread.locals);
  }

  jump({ by, when }) {
    if (when(this.thread.locals)) this.thread.pc += by - 1;
  }

  assert({ holds }) {
    if (!holds(this.thread.locals)) this.thread.failed = true;
  }

  fence({ order }) {
    const { thread } = this;
    if (acquires(order)) thread.knows = union(thread.knows, thread.seen);
    if (releases(order)) thread.fenced = thread.knows;
    return thread.buffer.length === 0;
  }

  load(step) {
    if (step.order === 'seq_cst' && this.thread.buffer.length > 0) return false;
    const cell = step.cell(this.thread.locals);
    this.thread.locals[step.local] = this.read(cell, step);
    this.access(cell, step, false);
    if (step.reserves) this.thread.reserved = cell;
  }

  store(step) {
    const { thread } = this;
    const [cell, value] = [step.cell(thread.locals), step.value(thread.locals)];
    if (this.model !== 'sc' && step.order !== 'seq_cst')
      thread.buffer.push({ cell, value, order: step.order });
    else if (thread.buffer.length > 0) return false;
    else this.write(cell, value, step, []);
  }

  /** `value` gives nothing where the update does not write. */
  update(step) {
    const { thread, state } = this;
    const cell = step.cell(thread.locals);
    const old = this.read(cell, step);
    const value = step.value(old, thread.locals);
    const waitsFor = (write) =>
      this.model === 'tso' ||
      step.order === 'seq_cst' ||
      (value !== undefined && (releases(step.order) || write.cell === cell));
    if (thread.buffer.some(waitsFor)) return false;
    thread.locals[step.local] = old;
    if (value === undefined) this.access(cell, step, false);
    else this.write(cell, value, step, state.published[cell]);
  }

  storeConditional(step, lucky) {
    const { thread, state } = this;
    const cell = step.cell(thread.locals);
    const succeeds = lucky && thread.reserved === cell;
    if (succeeds) this.write(cell, step.value(thread.locals), step, state.published[cell]);
    thread.locals[step.local] = +succeeds;
    delete thread.reserved;
  }

  /** With a local, it only tries. A lock's cell counts its readers, or is -1. */
  lock({ name, reader, local }) {
    const { thread, state } = this;
    const holders = state.memory[name] ?? 0;
    const isFree = reader ? holders >= 0 : holders === 0;
    if (local) thread.locals[local] = +isFree;
    if (!isFree) return local !== undefined;
    state.memory[name] = reader ? holders + 1 : -1;
    thread.knows = union(
      thread.knows,
      state.published[name],
      reader ? [] : state.published[`${name} readers`],
    );
  }

  unlock({ name, reader }) {
    const { thread, state } = this;
    const key = reader ? `${name} readers` : name;
    state.memory[name] = reader ? state.memory[name] - 1 : 0;
    state.published[key] = union(state.published[key], thread.knows);
  }

  arrive() {
    this.thread.arrived = true;
    const round = this.state.threads.filter(({ arrived }) => arrived);
    if (round.length < this.parties) return;
    const knows = union(...round.map((thread) => thread.knows));
    for (const thread of round) Object.assign(thread, { knows, arrived: undefined });
  }

  depart() {
    return !this.thread.arrived;
  }

  read(cell, { order }) {
    const { thread, state } = this;
    if (order !== 'plain') {
      const field = acquires(order) ? 'knows' : 'seen';
      thread[field] = union(thread[field], state.published[cell]);
    }
    return thread.buffer.findLast((write) => write.cell === cell)?.value ?? state.memory[cell];
  }

  write(cell, value, step, inherited) {
    const { thread, state } = this;
    this.access(cell, step, true);
    state.memory[cell] = value;
    for (const other of state.threads) if (other !== thread && other.reserved === cell) delete other.reserved;
    if (this.model !== 'sc') return;
    const own = releases(step.order) ? thread.knows : step.order === 'plain' ? [] : thread.fenced;
    state.published[cell] = union(inherited, own);
  }

  access(cell, { order, line }, writes) {
    if (this.model !== 'sc') return;
    const { thread, state, id } = this;
    for (const earlier of state.accessed) {
      const [itsCell, itsThread, itsLine, itWrites, itIsPlain] = earlier.split(' ');
      if (itsCell !== cell || +itsThread === id || thread.knows.includes(earlier)) continue;
      if (!(writes || itWrites === 'true') || !(order === 'plain' || itIsPlain === 'true')) continue;
      this.races.add(`${cell} ${[`${id}:${line}`, `${itsThread}:${itsLine}`].sort().join(' ')}`);
    }
    const site = [cell, id, line, writes, order === 'plain'].join(' ');
    const without = (sites) => sites.filter((other) => other !== site);
    for (const key in state.published) state.published[key] = without(state.published[key]);
    for (const each of state.threads)
      for (const key of ['knows', 'fenced', 'seen']) each[key] = without(each[key]);
    thread.knows = union(thread.knows, [site]);
    state.accessed = union(state.accessed, [site]);
  }
}
