// The oracle for loops: it writes them out, so that no shortcut for loops or assertions has anything to act on.
import { Synchronization } from '../../src/analysis/races/synchronization.js';
import { racingPairs } from '../../src/analysis/races/racing-pairs.js';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { isUndefining } from '../../src/analysis/verify/counterexample.js';
import { CompiledModel } from '../../src/engine/consistency/compiled-model.js';
import { enumerate } from '../../src/engine/enumerate.js';
import { constant, register } from '../../src/program/expression.js';
import { cellName } from '../../src/program/state.js';
import { INT64 } from '../../src/program/value.js';
import { isDoomed } from './continuation.js';
import { newInterrupt, raceFacts } from './facts.js';

/** Where a thread of an unrolled program stopped. Any other value is the place at which it was cut. */
export const [FINISHED, FAILED] = [-1, -2];

/**
 * A thread with no loop and no assertion: a copy of the code for each backward jump that it may take.
 * It jumps to its end when it fails or runs out of copies, and its last register says which. The one
 * before it is 0 inside an atomic block that has not yet shown whether anybody may see its writes.
 */
function unrollThread({ code, registers }, laps) {
  const [settled, stop] = [registers.length, registers.length + 1];
  const out = [];
  const places = new Map();
  const stopWith = (value, span) => {
    out.push({ op: 'assign', register: stop, value: constant(value), span });
    out.push({ op: 'jump', target: 'end', span });
  };
  const cuts = new Map();
  for (let lap = 0; lap <= laps; lap++) {
    code.forEach((instruction, at) => {
      const { op, span, target, condition } = instruction;
      places.set(`${lap} ${at}`, out.length);
      if (op === 'assert') {
        out.push({ op: 'branch', condition, target: `${lap} ${at + 1}`, control: false, span });
        stopWith(FAILED, span);
      } else if (op === 'tentative') {
        out.push({ op: 'assign', register: settled, value: constant(+(instruction.mode === 'off')), span });
      } else if (op !== 'jump' && op !== 'branch') out.push(instruction);
      else if (target > at) out.push({ ...instruction, target: `${lap} ${target}` });
      else {
        out.push({ ...instruction, target: `${lap + 1} ${target}` });
        cuts.set(target, span);
      }
    });
    places.set(`${lap} ${code.length}`, out.length);
    stopWith(FINISHED, code.at(-1)?.span ?? { start: 0, end: 0 });
  }
  for (const [target, span] of cuts) {
    places.set(`${laps + 1} ${target}`, out.length);
    stopWith(target, span);
  }
  places.set('end', out.length);
  const placed = (each) => ('target' in each ? { ...each, target: places.get(each.target) } : each);
  return { code: out.map(placed), registers: [...registers, 1, 0] };
}

const local = (thread, index, listed) => ({
  kind: 'register',
  thread,
  register: index,
  name: `${thread}:${index}`,
  type: INT64,
  listed,
});

/** The program without loops. Its final states list what the test's own do, and then where each thread stopped. */
export function unrolled(program, laps) {
  const threads = program.threads.map((thread) => unrollThread(thread, laps));
  const stops = threads.map(({ registers }, thread) => local(thread, registers.length - 1, true));
  return { ...program, threads, observables: [...program.observables, ...stops] };
}

const MOST_EXECUTIONS = 2500;

/**
 * What happens within so many backward jumps of each thread, as facts such as `state 0,1`, `race d 0:3,1:7`,
 * `violation` and `deadlock`. `whole` has those of executions in which no thread was cut, `prefixes` adds
 * the others but for those cut in an unsettled block, and `all` adds those too.
 * Gives nothing if there are too many executions, or values out of thin air.
 */
export function unrolledFacts(text, modelOrName, laps) {
  const { program: looping, model } = prepare(text, { model: modelOrName });
  const flat = unrolled(looping, laps);
  const locals = flat.threads.map(({ registers }, thread) =>
    registers.map((_, i) => local(thread, i, false)),
  );
  const cells = flat.objects.map(({ initial }, object) =>
    initial.map((_, index) => ({ kind: 'cell', object, index, name: '', type: INT64, listed: false })),
  );
  const observables = [...looping.observables, ...locals.flat(), ...cells.flat()];
  const program = { ...flat, observables };
  const indexOf = new Map(observables.map((observable, index) => [observable, register(index)]));
  const synchronization = new Synchronization(program, () => false);
  const [whole, prefixes, all, tried] = [new Set(), new Set(), new Set(), new Set()];
  const mayRetry = looping.threads.some(({ code }) => code.some(({ op }) => op === 'tentative'));
  let [executions, usable] = [0, true];

  function visit({ graph, finalValues, unconstrained, remarks }) {
    if (++executions > MOST_EXECUTIONS || unconstrained.length > 0) return !(usable = false);
    const valueOf = (observable) => finalValues.evaluate(indexOf.get(observable));
    const threads = locals.map((own) => own.map(valueOf));
    const stops = threads.map((registers) => registers.at(-1));
    const isCut = stops.some((stop) => stop >= 0);
    const inDoubt = threads.some((registers) => registers.at(-1) >= 0 && registers.at(-2) === 0);
    const note = (fact) => {
      all.add(fact);
      if (!inDoubt) prefixes.add(fact);
      if (!isCut) whole.add(fact);
    };
    for (const pair of racingPairs(graph, synchronization)) {
      const { object, index } = pair[0].location;
      const sites = pair.map(({ thread, span }) => ({ thread, ...program.source.position(span.start) }));
      raceFacts(cellName(program, object, index), sites).forEach(note);
    }
    if (remarks.some(isUndefining)) note('undefined');
    if (stops.includes(FAILED)) note('violation');
    else if (!isCut) {
      note(`state ${looping.observables.filter(({ listed }) => listed).map(valueOf)}`);
      const holds = !looping.condition || finalValues.evaluate(looping.condition.proposition) !== 0;
      note(holds ? 'condition holds' : 'condition fails');
    } else {
      const state = { pcs: stops, registers: threads, memory: cells.map((own) => own.map(valueOf)) };
      const key = JSON.stringify(state);
      if (!tried.has(key + inDoubt) && isDoomed(looping, state)) note('deadlock');
      // `retry` waits for a change, which `isDoomed` does not know. atomic-blocks.test.js holds those deadlocks.
      if (mayRetry) all.add('deadlock');
      tried.add(key + inDoubt);
    }
    return false;
  }

  const bounds = { interrupt: newInterrupt() };
  const { incomplete } = enumerate(program, CompiledModel.of(model.text).fit(program), bounds, () => ({
    visit,
  }));
  return usable && incomplete.length === 0 ? { whole, prefixes, all } : undefined;
}
