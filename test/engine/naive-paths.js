// Every way in which one thread can run alone, if each read may return any of a few values.
import { evaluate, operandsOf } from '../../src/program/expression.js';

/** Indices of the thread's events. `~index` is a dependency of the `pick` kind. */
function dependenciesOf(e, dependencies) {
  if (e.kind === 'register') return dependencies[e.register];
  const inner = operandsOf(e).flatMap((operand) => dependenciesOf(operand, dependencies));
  return e.kind !== 'depend' ? inner : e.strength === 'none' ? [] : inner.map((i) => (i < 0 ? i : ~i));
}

/** `laps` is how many backward jumps a path may take. */
export function pathsOf(program, thread, values, laps) {
  const paths = [];
  // Each path is run from the start, with a list of answers that counts up like an odometer.
  for (let answers = []; answers;) {
    const limits = [];
    const choose = (options) => options[answers[limits.push(options.length) - 1] ?? 0];
    const path = runOnce(program, thread, values, laps, choose);
    if (path) paths.push(path);
    const given = limits.map((_, i) => answers[i] ?? 0);
    const last = given.findLastIndex((answer, i) => answer + 1 < limits[i]);
    answers = last < 0 ? undefined : [...given.slice(0, last), given[last] + 1];
  }
  return paths;
}

function runOnce(program, thread, values, laps, choose) {
  const { code } = program.threads[thread];
  const registers = [...program.threads[thread].registers];
  const dependencies = registers.map(() => []);
  const events = [];
  let ctrl = [];
  let reserved = [];
  const value = (e) => evaluate(e, registers);
  const sources = (e) => dependenciesOf(e, dependencies);
  const assign = (register, result, on) => ([registers[register], dependencies[register]] = [result, on]);
  const add = (event) => events.push({ thread, ctrl, addr: [], data: [], ...event }) - 1;
  const at = ({ address }) => ({
    location: `${value(address).object}+${value(address).offset}`,
    addr: sources(address),
  });
  const writing = (i) => ({ written: value(i.value), data: sources(i.value) });

  for (let pc = 0; pc < code.length; pc++) {
    const i = code[pc];
    if (i.op === 'assign') assign(i.register, value(i.value), sources(i.value));
    else if (i.op === 'fence') add({ annotation: i.annotation });
    else if (i.op === 'store') add({ ...at(i), ...writing(i), annotation: i.annotation });
    else if (i.op === 'load') {
      const index = add({ ...at(i), read: choose(values), annotation: i.annotation });
      assign(i.register, events[index].read, [index]);
      if (i.reserve) reserved = [index];
    } else if (i.op === 'storeConditional') {
      const lxsx = reserved.find((index) => events[index].location === at(i).location);
      const succeeds = lxsx !== undefined && choose([false, true]);
      const index = succeeds && add({ ...at(i), ...writing(i), annotation: i.annotation, lxsx });
      assign(i.succeeded, +succeeds, succeeds && i.dependsOnWrite ? [index] : []);
      reserved = [];
    } else if (i.op === 'update') {
      const [place, read, { conditional }] = [at(i), choose(values), i];
      assign(i.register, read, [events.length]);
      const succeeds =
        !conditional || (value(conditional.when) !== 0 && (!conditional.weak || choose([false, true])));
      const fused = succeeds && i.fused;
      const amo = add({
        ...place,
        read,
        ...(fused && writing(i)),
        annotation: fused || (succeeds ? i.read : conditional.failure),
      });
      if (conditional?.control) ctrl = [...ctrl, ...sources(conditional.when)];
      if (succeeds && !fused) add({ ...place, ...writing(i), annotation: i.write, amo });
      if (conditional) assign(conditional.succeeded, +succeeds, sources(conditional.when));
    } else if (i.op === 'jump' || i.op === 'branch') {
      if (i.control) ctrl = [...ctrl, ...sources(i.condition)];
      if (i.op === 'branch' && value(i.condition) === 0) continue;
      if (i.target <= pc && laps-- === 0) return undefined;
      pc = i.target - 1;
    } else if (i.op === 'saveControl') assign(i.register, 0, ctrl);
    else if (i.op === 'restoreControl') ctrl = dependencies[i.register];
    else if (i.op === 'clearReservation') reserved = [];
    else if (i.op === 'choose') assign(i.register, choose([0, 1]), []);
    else if (i.op !== 'assume' && i.op !== 'assert') throw new Error(`the naive enumerator has no '${i.op}'`);
    else if (value(i.condition) === 0) return undefined;
  }
  return { events, registers };
}
