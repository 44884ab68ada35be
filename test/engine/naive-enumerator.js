// The engine's oracle: it forms every combination of paths, rf and co, and then asks the model.
import { BASE_RELATIONS } from '../../src/cat/term.js';
import { ORDER_SETS, PLAIN } from '../../src/program/annotation.js';
import { evaluate } from '../../src/program/expression.js';
import { pair, relation, runModel, set } from './naive-cat.js';
import { pathsOf } from './naive-paths.js';

function* combinations(lists, chosen = []) {
  if (chosen.length === lists.length) yield chosen;
  else for (const item of lists[chosen.length]) yield* combinations(lists, [...chosen, item]);
}

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

const writes = (event) => event.written !== undefined;
const reads = (event) => event.read !== undefined;

/** Gives nothing if there are more than `most` candidates. `circular` says that some allowed value depends on itself. */
export function enumerateNaively({ program, model }, { values, laps = 0, most = 3000 }) {
  const result = { states: new Set(), positive: 0, negative: 0, remarks: new Set(), circular: false };
  const paths = program.threads.map((_, thread) => pathsOf(program, thread, values, laps));
  if (paths.reduce((count, some) => count * some.length, 1) > 10 * most) return undefined;
  const candidates = [];
  for (const runs of combinations(paths)) {
    const events = eventsOf(program, runs);
    const sources = events
      .filter(reads)
      .map((r) =>
        events.filter((w) => w !== r && w.location === r.location && w.written === r.read).map((w) => [w, r]),
      );
    if (sources.some((some) => some.length === 0)) continue;
    const others = (initial) =>
      events.filter((w) => writes(w) && w !== initial && w.location === initial.location);
    const initials = events.filter(({ thread }) => thread < 0);
    if (initials.some((initial) => others(initial).length > 6)) return undefined;
    const orders = initials.map((initial) => permutations(others(initial)).map((rest) => [initial, ...rest]));
    for (const rf of combinations(sources)) {
      for (const co of combinations(orders))
        if (candidates.push({ runs, events, rf, co }) > most) return undefined;
    }
  }
  for (const candidate of candidates) judge(program, model, candidate, result);
  return result;
}

function eventsOf(program, runs) {
  const events = [];
  for (const run of runs) {
    const first = events.length;
    for (const event of run.events) events.push({ ...event, first, id: events.length });
  }
  for (const location of new Set(events.flatMap((event) => event.location ?? []))) {
    const [object, offset] = location.split('+').map(Number);
    const { initial, cellSize } = program.objects[object];
    events.push({
      id: events.length,
      thread: -1,
      location,
      written: initial[offset / cellSize],
      annotation: PLAIN,
      addr: [],
      data: [],
      ctrl: [],
    });
  }
  return events;
}

function judge(program, model, { runs, events, rf, co }, result) {
  const lastWrite = ({ object, index }) =>
    co.find(([{ location }]) => location === `${object}+${index * program.objects[object].cellSize}`)?.at(-1);
  const finalWrites = program.observables.filter(({ kind }) => kind === 'cell').map(lastWrite);
  const known = new Map();
  const base = (name) =>
    known.get(name) ?? known.set(name, baseTerm(name, events, rf, co, finalWrites)).get(name);
  const remarks = runModel(model.text, set(events.keys()), base);
  if (!remarks) return;
  result.circular ||= hasCircularValue(events, rf);
  const values = program.observables.map((o) =>
    o.kind === 'register'
      ? runs[o.thread].registers[o.register]
      : (lastWrite(o)?.written ?? program.objects[o.object].initial[o.index]),
  );
  if (program.filter && evaluate(program.filter, values) === 0) return;
  for (const remark of remarks) result.remarks.add(remark);
  result.states.add(values.filter((_, i) => program.observables[i].listed).join());
  result[
    !program.condition || evaluate(program.condition.proposition, values) !== 0 ? 'positive' : 'negative'
  ]++;
}

function hasCircularValue(events, rf) {
  const inputs = (read) => {
    const [write] = rf.find(([, r]) => r === read);
    return write.data.map((index) => events[write.first + (index < 0 ? ~index : index)]).filter(reads);
  };
  const reaches = (read, depth) =>
    depth > rf.length || inputs(read).some((input) => reaches(input, depth + 1));
  return rf.some(([, read]) => reaches(read, 0));
}

function baseTerm(name, events, rf, co, finalWrites) {
  if (!BASE_RELATIONS.includes(name)) {
    const annotated = (e) => ORDER_SETS[e.annotation.order] === name || e.annotation.sets.includes(name);
    const kinds = {
      R: reads,
      W: writes,
      F: (e) => !e.location,
      IW: (e) => e.thread < 0,
      FW: (e) => finalWrites.includes(e),
    };
    return set(events.filter(kinds[name] ?? annotated).map(({ id }) => id));
  }
  const int = (a, b) => a.thread === b.thread && a.thread >= 0;
  const dependency = (a, b) => {
    const on = b[name.replace('pick-', '')];
    return (
      int(a, b) &&
      a !== b &&
      (on.includes(a.id - b.first) || (name.startsWith('pick-') && on.includes(~(a.id - b.first))))
    );
  };
  const related = {
    po: (a, b) => int(a, b) && a.id < b.id,
    loc: (a, b) => a.location && a.location === b.location,
    int,
    ext: (a, b) => a.thread !== b.thread,
    rf: (a, b) => rf.some(([w, r]) => w === a && r === b),
    co: (a, b) => co.some((order) => order.includes(a) && order.indexOf(a) < order.indexOf(b)),
    amo: (a, b) => int(a, b) && b.first + b.amo === a.id,
    lxsx: (a, b) => int(a, b) && b.first + b.lxsx === a.id,
    'amo-pair': () => false,
    'same-access': () => false,
    'same-instance': (a, b) => int(a, b) && (a === b || b.first + b.amo === a.id || a.first + a.amo === b.id),
  };
  return relation(
    events.flatMap((a) =>
      events.filter((b) => (related[name] ?? dependency)(a, b)).map((b) => pair(a.id, b.id)),
    ),
  );
}
