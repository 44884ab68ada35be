// An oracle for "may be reordered" that shares nothing with explain's own: it writes a real program of
// two threads, and has the engine search it.
import { architectureNamed } from '../../src/dialects/registry.js';
import { CompiledModel } from '../../src/engine/consistency/compiled-model.js';
import { enumerate } from '../../src/engine/enumerate.js';
import { fenceOfOrder } from '../../src/program/annotation.js';
import { constant, dependingOn, register, weakened } from '../../src/program/expression.js';
import { address } from '../../src/program/value.js';

const span = { start: 0, end: 0 };
const sameAccess = (a, b) => a.instance === b.instance || a.partner === b || b.partner === a;

/** What the oracle needs of an execution, which is gone once the search moves on. */
export function threadsOf({ graph }, indices) {
  const copies = new Map(graph.threads.flat().map((event) => [event, { ...event, at: indices[event.id] }]));
  for (const copy of copies.values()) copy.partner = copies.get(copy.partner);
  return graph.threads.map((thread) => thread.map((event) => copies.get(event)));
}

function observerOf({ program, model }) {
  const machine = architectureNamed(program.dialect) ?? architectureNamed(model.architecture);
  if (program.dialect === 'kernel')
    return {
      access: { order: 'relaxed', sets: ['ONCE', 'Once'] },
      fence: fenceOfOrder('seq_cst', 'MB', 'Mb'),
    };
  return {
    access: { order: 'relaxed', sets: machine ? [] : ['A'] },
    fence: machine?.hardware?.().fence.seq_cst ?? fenceOfOrder('seq_cst'),
  };
}

/** Straight-line code that makes these events, with their dependencies. Event `i` has register `i`. */
function codeOf(events, addressOf) {
  const on = (value, sources) =>
    sources.reduce((sum, id) => {
      const source = events.findIndex((event) => event.id === (id < 0 ? ~id : id));
      if (source < 0) return sum;
      return dependingOn(sum, id < 0 ? weakened(register(source), 'pick') : register(source));
    }, value);
  const code = [{ op: 'saveControl', register: events.length, span }];
  events.forEach((event, i) => {
    const { annotation, reads, writes, location, partner, instance } = event;
    // Operations that start at one place in the text count as one instruction.
    const emit = (operation) => code.push({ ...operation, span: { start: instance + 1, end: instance + 1 } });
    const write = events.find((other) => other !== event && other.partner === event);
    if (partner && partner !== event && !event.exclusive) return;
    // Each event lists all its control dependencies, so those of the event before it are dropped.
    emit({ op: 'restoreControl', register: events.length });
    emit({ op: 'branch', condition: on(constant(0), event.ctrl), target: code.length + 1, control: true });
    if (!location) return emit({ op: 'fence', annotation });
    const access = { address: on(addressOf(location), event.addr), size: 4, register: i };
    const valueOf = (made) => on(constant(events.indexOf(made) + 1), made.data);
    if (reads && writes) {
      emit({
        op: 'update',
        ...access,
        value: valueOf(event),
        read: annotation,
        write: annotation,
        fused: annotation,
      });
    } else if (write && !write.exclusive) {
      emit({ op: 'update', ...access, value: valueOf(write), read: annotation, write: write.annotation });
    } else if (reads) emit({ op: 'load', ...access, annotation, ...(write && { reserve: 'also' }) });
    else if (partner) {
      emit({
        op: 'storeConditional',
        ...access,
        succeeded: i,
        value: valueOf(event),
        annotation,
        dependsOnWrite: true,
      });
      emit({ op: 'assume', condition: weakened(register(i), 'none') });
    } else
      emit(
        writes
          ? { op: 'store', ...access, value: valueOf(event), annotation }
          : { op: 'mark', ...access, annotation },
      );
  });
  return code;
}

/**
 * Whether a second thread, with a full fence between its two accesses, can see `later` take effect and
 * `earlier` not. Each is an event of `thread`, and `kinds` says whether it counts as a read or a write.
 * The second thread is in the `scopes`.
 */
export function canBeSeenReordered(subject, thread, earlier, later, kinds, scopes) {
  const first = thread.findIndex((event) => sameAccess(event, earlier));
  const last = thread.findLastIndex((event) => sameAccess(event, later));
  const events = thread.slice(first, last + 1);
  const locations = [...new Set(events.flatMap(({ location }) => location ?? []))];
  const addressOf = (location) => constant(address(locations.indexOf(location)));
  const inScopes = ({ order, sets }) => ({ order, sets: [...sets, ...scopes] });
  const [access, fence] = Object.values(observerOf(subject)).map(inScopes);
  const opposite = ({ location }, kind) => ({
    op: kind === 'read' ? 'store' : 'load',
    ...{ address: addressOf(location), size: 4, value: constant(-1), register: 0, annotation: access, span },
  });
  const observer = [
    opposite(later, kinds[1]),
    { op: 'fence', annotation: fence, span },
    opposite(earlier, kinds[0]),
  ];
  const program = {
    ...{ name: 'pair', dialect: subject.program.dialect, source: subject.program.source, observables: [] },
    objects: locations.map((_, i) => ({ name: `v${i}`, kind: 'variable', cellSize: 4, initial: [0], span })),
    threads: [
      { code: codeOf(events, addressOf), registers: Array(events.length + 1).fill(0) },
      { code: observer, registers: [0] },
    ],
  };
  let seen;
  const visit = ({ ending, graph }) => {
    if (ending !== 'complete') return false;
    const [[meets, , misses], made] = [graph.threads[1], graph.threads[0]];
    const [a, b] = [earlier, later].map((event) => made[events.indexOf(event)]);
    const isMet = kinds[1] === 'write' ? meets.source === b : b.source.rank < meets.rank;
    const isMissed = kinds[0] === 'write' ? misses.source.rank < a.rank : a.source === misses;
    return (seen = isMet && isMissed);
  };
  enumerate(program, CompiledModel.of(subject.model.text).fit(program), {}, () => ({ visit }));
  if (seen === undefined) throw new Error('the test of two threads has no execution, so it shows nothing');
  return seen;
}
