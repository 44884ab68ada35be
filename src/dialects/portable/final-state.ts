import { constant, register, type Expression, type Register } from '../../program/expression.js';
import type { Observable, Program } from '../../program/program.js';
import { INT32 } from '../../program/value.js';
import { didYouMean } from '../../source/suggest.js';
import { isVariable, NOUNS, type Globals, type Shared } from './globals.js';
import type { Item, Name, Term } from './syntax.js';
import type { Binding } from './thread-context.js';

/** The locals at the top level of each thread. */
export type TopLocals = readonly ReadonlyMap<string, Binding>[];

/** What final states list, and the condition on them. */
export function finalState(
  globals: Globals,
  locals: TopLocals,
  items: readonly Item[],
): Pick<Program, 'observables' | 'condition'> {
  const variables = [...globals.names.values()].filter((global): global is Shared => isVariable(global));
  const everything = [
    ...locals.flatMap((scope, thread) =>
      [...scope.values()].flatMap((local) => localObservables(thread, local)),
    ),
    ...variables.flatMap(cellObservables),
  ];
  const locations = items.filter((item) => item.kind === 'locations');
  const item = items.find((each) => each.kind === 'condition');
  if (!item && locations.length === 0) return { observables: everything };

  const resolver = new Resolver(globals, locals);
  const named = new Set(locations.flatMap(({ terms }) => terms.flatMap((term) => resolver.listed(term))));
  if (item) resolver.proposition(item.term, (name) => named.add(name).size);
  const observables = everything.filter(({ name }) => named.has(name));
  if (!item) return { observables };

  const indices = new Map(observables.map(({ name }, index) => [name, index]));
  const proposition = resolver.proposition(item.term, (name) => indices.get(name) ?? 0);
  const text = globals.source
    .slice(item.term)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, ' ')
    .replace(/\s+/g, ' ');
  return {
    observables,
    condition: { quantifier: item.quantifier, proposition, text, span: { start: item.start, end: item.end } },
  };
}

function localObservables(thread: number, local: Binding): Observable[] {
  const observable = (register: Register, suffix: string): Observable => {
    const name = `${thread}:${local.name.name}${suffix}`;
    return { kind: 'register', name, thread, register, listed: true, type: INT32 };
  };
  if (local.storage === 'localArray') return local.cells.map((cell, index) => observable(cell, `[${index}]`));
  return local.storage === 'local' ? [observable(local.register, '')] : [];
}

function cellObservables({ name: { name }, object, length }: Shared): Observable[] {
  return Array.from({ length: length ?? 1 }, (_, index) => ({
    kind: 'cell',
    name: length ? `${name}[${index}]` : name,
    object,
    index,
    listed: true,
    type: INT32,
  }));
}

/** Finds the observable that a term names. */
class Resolver {
  constructor(
    private readonly globals: Globals,
    private readonly locals: TopLocals,
  ) {}

  proposition(term: Term, indexOf: (name: string) => number): Expression {
    return this.globals.pure(term, (leaf) => {
      const global = leaf.kind === 'name' ? this.globals.find(leaf) : undefined;
      if (global?.storage === 'const') return constant(global.value);
      if (leaf.kind === 'assign') this.globals.fail(leaf, "a condition cannot assign; compare with '=='");
      if (leaf.kind === 'call') this.globals.fail(leaf, 'a condition cannot call a function');
      return register(indexOf(this.nameOf(leaf)));
    });
  }

  /** In `locations`, an array stands for all of its cells. */
  listed(term: Term): string[] {
    if (term.kind === 'name') return cellObservables(this.variable(term)).map(({ name }) => name);
    if (term.kind !== 'local' || term.index) return [this.nameOf(term)];
    return localObservables(term.thread, this.local(term)).map(({ name }) => name);
  }

  private nameOf(term: Term): string {
    if (term.kind === 'local') {
      const local = this.local(term);
      const length = local.storage === 'localArray' ? local.cells.length : undefined;
      return this.cellName(`${term.thread}:${local.name.name}`, length, term);
    }
    if (term.kind !== 'name' && term.kind !== 'index')
      return this.globals.fail(term, "expected a variable, or a local such as '0:r'");
    const { name, length } = this.variable(term.kind === 'name' ? term : term.array);
    return this.cellName(name.name, length, term);
  }

  /** `length` is absent unless the name is an array's. */
  private cellName(name: string, length: number | undefined, term: Term): string {
    const { globals } = this;
    globals.checkIndexing(name, length !== undefined, term);
    if (length === undefined || !('index' in term) || !term.index) return name;
    const index = globals.constantOf(term.index, 'an index in a final state');
    if (index >= 0 && index < length) return `${name}[${index}]`;
    return globals.fail(term.index, `index ${index} is out of range: '${name}' has length ${length}`);
  }

  private local(term: Term & { kind: 'local' }): Binding {
    const globals: Globals = this.globals;
    const { thread, local } = term;
    const scope = this.locals[thread];
    if (!scope) {
      const last = this.locals.length - 1;
      globals.fail(term, `there is no thread ${thread}; threads count from 0, and the last is ${last}`);
    }
    const found = scope.get(local.name);
    if (found) return found;
    const hint = this.ownerHint(local) || didYouMean(local.name, scope.keys());
    globals.fail(local, `thread ${thread} declares no local '${local.name}' at its top level${hint}`);
  }

  private variable(name: Name): Shared {
    const global = this.globals.names.get(name.name);
    if (!global) {
      const hint = this.ownerHint(name);
      if (hint) this.globals.fail(name, `'${name.name}' is a local, so it needs its thread's number${hint}`);
      return this.globals.undeclared(name);
    }
    if (global.storage !== 'const' && isVariable(global)) return global;
    return this.globals.fail(
      name,
      `'${name.name}' is ${NOUNS[global.storage]}, which is not part of a final state`,
    );
  }

  private ownerHint({ name }: Name): string {
    const thread = this.locals.findIndex((scope) => scope.has(name));
    return thread < 0 ? '' : `; did you mean '${thread}:${name}'?`;
  }
}
