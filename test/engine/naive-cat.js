// Runs a model's syntax tree on one execution, over plain sets. It shares nothing with src/cat but the parser.

/** A set holds events, and a relation holds `pair(a, b)`. */
export const pair = (a, b) => 1000 * (a + 1) + b;
const from = (p) => Math.floor(p / 1000) - 1;
const to = (p) => p % 1000;

export const set = (members) => ({ sort: 'set', members: new Set(members) });
export const relation = (members) => ({ sort: 'relation', members: new Set(members) });
const list = (value) => [...value.members];
const keep = (value, test) => ({ sort: value.sort, members: new Set(list(value).filter(test)) });
const union = (a, b) => ({ sort: a.sort ?? b.sort, members: new Set([...a.members, ...b.members]) });
const identity = (events) => relation(list(events).map((e) => pair(e, e)));
const product = (a, b) => relation(list(a).flatMap((x) => list(b).map((y) => pair(x, y))));

function sequence(a, b) {
  const result = relation([]);
  for (const p of a.members)
    for (const q of b.members) if (to(p) === from(q)) result.members.add(pair(from(p), to(q)));
  return result;
}

function closure(r) {
  const longer = union(r, sequence(r, r));
  return longer.members.size === r.members.size ? r : closure(longer);
}

const INFIX = {
  '|': union,
  '&': (a, b) => keep(a, (m) => b.members.has(m)),
  '\\': (a, b) => keep(a, (m) => !b.members.has(m)),
  ';': sequence,
  '*': product,
};

const irreflexive = (r) => list(r).every((p) => from(p) !== to(p));
const TESTS = { empty: (v) => v.members.size === 0, irreflexive, acyclic: (r) => irreflexive(closure(r)) };

/** No variant is set in these tests. */
function holds({ kind, operands }) {
  if (kind === 'name') return false;
  if (kind === 'not') return !holds(operands[0]);
  return operands[{ all: 'every', any: 'some' }[kind]](holds);
}

const once = (compute) => {
  let value;
  return () => (value ??= compute());
};

/** Gives the names of the flags raised and `undefined_unless` checks failed, or nothing if the model forbids the execution. */
export function runModel(text, all, base) {
  const affixes = {
    '[]': identity,
    '+': closure,
    '*': (r) => union(closure(r), identity(all)),
    '?': (r) => union(r, identity(all)),
    '^-1': (r) => relation(list(r).map((p) => pair(to(p), from(p)))),
    '~': (v) => INFIX['\\'](v.sort === 'set' ? all : product(all, all), v),
  };
  const primitives = {
    domain: (r) => set(list(r).map(from)),
    range: (r) => set(list(r).map(to)),
    'location-orders': ([, order]) => order,
  };
  const lookup = (scope, name) => (name in scope ? scope[name]() : (primitives[name] ?? base(name)));

  function bind(scope, pattern, value) {
    pattern.forEach((name, i) => (scope[name] = pattern.length === 1 ? value : () => value()[i]));
    return scope;
  }

  function define({ recursive, bindings }, outer) {
    const scope = Object.create(outer);
    const solve = once(() => {
      const values = bindings.map(() => ({ members: new Set() }));
      const inner = Object.create(outer);
      bindings.forEach(({ pattern }, i) => (inner[pattern[0]] = () => values[i]));
      const size = () => values.reduce((sum, value) => sum + (value.members?.size ?? 0), 0);
      for (let before = -1; before < size();) {
        before = size();
        bindings.forEach(({ value }, i) => (values[i] = evaluate(value, inner)));
      }
      return values;
    });
    bindings.forEach(({ pattern, value }, i) =>
      bind(scope, pattern, recursive ? () => solve()[i] : once(() => evaluate(value, outer))),
    );
    return scope;
  }

  function evaluate(e, scope) {
    switch (e.kind) {
      case 'name':
        return lookup(scope, e.name);
      case 'zero':
        return relation([]);
      case 'universe':
        return all;
      case 'tuple':
        return e.items.map((item) => evaluate(item, scope));
      case 'infix':
        return e.operands
          .map((operand) => evaluate(operand, scope))
          .reduce((a, b) => INFIX[e.operator](a, b));
      case 'affix':
        return affixes[e.operator](evaluate(e.operand, scope));
      case 'apply':
        return evaluate(e.callee, scope)(evaluate(e.argument, scope));
      case 'fun':
        return (argument) =>
          evaluate(
            e.body,
            bind(Object.create(scope), e.pattern, () => argument),
          );
      case 'if':
        return evaluate(holds(e.condition) ? e.then : e.otherwise, scope);
      case 'let':
        return evaluate(e.body, define(e, scope));
      default:
        throw new Error(`the naive interpreter has no '${e.kind}'`);
    }
  }

  let scope = Object.create(null);
  const remarks = [];
  function run({ source, statements }) {
    return statements.every((statement) => {
      if (statement.kind === 'let') scope = define(statement, scope);
      if (statement.kind === 'include') return run(text.include(statement.file, source, 0));
      if (statement.kind === 'if')
        return run({ source, statements: holds(statement.condition) ? statement.then : statement.otherwise });
      // The enumerator has tried every co already, so what remains is that it extends the given order.
      if (statement.kind === 'with')
        return list(evaluate(statement.among, scope)).every((p) => base('co').members.has(p));
      if (statement.kind !== 'check') return true;
      const passes = TESTS[statement.test](evaluate(statement.subject, scope)) !== statement.negated;
      if (statement.role === 'require') return passes;
      if (passes === (statement.role === 'flag')) remarks.push(statement.name);
      return true;
    });
  }
  return text.files.every(run) ? remarks : undefined;
}
