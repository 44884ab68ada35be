import { REGISTER_RELATIONS, REGISTER_SETS } from '../program/intrinsic.js';
import { setOfTag, untaggedSet } from '../program/tags.js';
import { errorAt } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { Algebra, ModelFault, NEEDS_EXECUTION, type ExecutionView } from './algebra.js';
import type { Axiom } from './axiom.js';
import { describe, OPAQUE, Scope, termValue, type CatValue } from './cat-value.js';
import { Evaluator } from './evaluator.js';
import { PRIMITIVES } from './primitives.js';
import { defineScopes } from './scopes.js';
import type { Block, Check, Statement } from './syntax.js';
import type { TermTable } from './term-table.js';
import { alternativesOf, BASE_RELATIONS, BASE_SETS, type Sort, type Term } from './term.js';
import { EMPTY_RELATIONS, EMPTY_SETS } from './unmodelled-names.js';

export interface ParsedFile {
  readonly source: Source;
  readonly statements: Block;
}

/** A model's files, and the options that change its meaning. */
export interface ModelText {
  /** Run in order, the standard library first. */
  readonly files: readonly ParsedFile[];
  readonly include: (name: string, from: Source, at: number) => ParsedFile;
  /** The sets that the dialects put events in, which the model may name. */
  readonly eventSets: readonly string[];
  readonly variants: readonly string[];
  readonly skipChecks: readonly string[];
}

export interface Setting {
  readonly terms: TermTable;
  /** Whether a base set or relation may have members. */
  readonly present: (name: string) => boolean;
  readonly execution?: ExecutionView & { passes(axiom: Axiom): boolean };
}

/** The rest of a run. A `with ... from` calls it once for each choice, and a failed check not at all. */
type Continuation = (scope: Scope, axioms: readonly Axiom[]) => void;

interface State {
  scope: Scope;
  axioms: readonly Axiom[];
}

/** What is left to run: the rest of a block, and then the rest of the blocks around it. */
interface Frame {
  readonly block: Block;
  readonly index: number;
  /** The included files that the block is in. */
  readonly files: readonly Source[];
  /** The scope to go on with after the block, given the one that it ended with. */
  readonly leave?: (scope: Scope) => Scope;
  readonly outer?: Frame;
  readonly depth: number;
}

/**
 * Runs a model's statements. Without an execution it specializations the model: it collects the axioms,
 * and passes over what it cannot know yet. With one, it runs every statement exactly.
 */
export class Interpreter {
  /** The specialization is the whole model: nothing was passed over. */
  exact = true;
  /** Set once the model takes its `co` from the search: the sets besides W that `co` must order. */
  orderedSets: string[] | undefined;
  readonly tags = new Set<string>();
  readonly evaluator: Evaluator;
  /** For each tag, the kinds of instruction that have it by default. */
  private readonly defaults = new Map<string, string[]>();
  private initialOrder: CatValue | undefined;

  constructor(
    private readonly model: ModelText,
    private readonly setting: Setting,
  ) {
    const algebra = new Algebra(setting.terms, setting.execution);
    this.evaluator = new Evaluator(algebra, model.variants, (tag) => this.tagged(tag));
  }

  /** Calls `finish` for each way through the model that no check stops. */
  run(finish: Continuation): void {
    const [library, ...files] = this.model.files;
    const scope = new Scope(library.source);
    for (const name of [...BASE_SETS, ...REGISTER_SETS, ...this.model.eventSets])
      scope.define(name, termValue(this.base('set', name)));
    for (const name of [...BASE_RELATIONS, ...REGISTER_RELATIONS])
      scope.define(name, termValue(this.base('relation', name)));
    for (const name of EMPTY_SETS) scope.define(name, termValue(this.setting.terms.empty('set')));
    for (const name of EMPTY_RELATIONS) scope.define(name, termValue(this.setting.terms.empty('relation')));
    for (const name of PRIMITIVES.keys()) scope.define(name, { kind: 'primitive', name });
    const runFiles = (rest: readonly ParsedFile[], state: State): void => {
      if (rest.length === 0) return finish(state.scope, state.axioms);
      const frame = { block: rest[0].statements, index: 0, files: [rest[0].source], depth: 0 };
      this.resume(frame, { ...state, scope: state.scope.flattened(rest[0].source) }, (next, axioms) => {
        this.initialOrder ??= next.lookup('co0');
        runFiles(rest.slice(1), { scope: next, axioms });
      });
    };
    runFiles([library, ...files], { scope, axioms: [] });
  }

  private base(sort: Sort, name: string): Term {
    const { terms, present } = this.setting;
    return present(name) ? terms.base(sort, name) : terms.empty(sort);
  }

  private tagged(tag: string): Term {
    const names = [setOfTag(tag), ...(this.defaults.get(tag) ?? []).map(untaggedSet)];
    return this.setting.terms.unionOf(
      'set',
      names.map((name) => this.base('set', name)),
    );
  }

  private resume(start: Frame, state: State, finish: Continuation): void {
    for (let frame: Frame | undefined = start; frame;) {
      if (frame.index === frame.block.length) {
        state.scope = frame.leave?.(state.scope) ?? state.scope;
        frame = frame.outer;
        continue;
      }
      const statement: Statement = frame.block[frame.index];
      const rest: Frame = { ...frame, index: frame.index + 1 };
      const { source } = state.scope;
      try {
        frame = this.execute(statement, state, rest, finish);
        if (!frame) return;
      } catch (error) {
        if (error instanceof ModelFault) throw errorAt(source, statement.at, 'invalid', error.message);
        if (error instanceof RangeError)
          throw errorAt(source, statement.at, 'limit', 'the model recurses too deeply');
        if (error !== NEEDS_EXECUTION) throw error;
        this.passOver(statement, state);
        frame = rest;
      }
    }
    finish(state.scope, state.axioms);
  }

  private passOver(statement: Statement, state: State): void {
    // Cases of a match could define anything, so nothing after it can be specializationd.
    if (statement.kind === 'match')
      throw errorAt(state.scope.source, statement.at, 'unsupported', 'this tag depends on the execution');
    state.scope = state.scope.next();
    if (statement.kind === 'let') {
      for (const { pattern } of statement.bindings) this.evaluator.bind(pattern, OPAQUE, state.scope);
      return;
    }
    if (statement.kind === 'with') state.scope.define(statement.name, OPAQUE);
    this.exact = false;
  }

  /** Returns what to run next, or nothing if this way through the model is over. */
  private execute(statement: Statement, state: State, rest: Frame, finish: Continuation): Frame | undefined {
    const { evaluator } = this;
    const { scope } = state;
    const enter = (block: Block, leave?: Frame['leave'], outer = rest): Frame => ({
      ...rest,
      block,
      index: 0,
      leave,
      outer,
      depth: rest.depth + 1,
    });
    const define = (name: string, value: CatValue): void =>
      (state.scope = state.scope.next()).define(name, value);
    switch (statement.kind) {
      case 'let':
        state.scope = evaluator.define(statement, scope);
        if (statement.bindings.some(({ pattern }) => pattern[0] === 'narrower')) {
          state.scope = state.scope.inner();
          const sets = defineScopes(evaluator, state.scope, statement.at, this.base.bind(this));
          for (const set of sets) this.tags.add(set);
        }
        return rest;
      case 'check':
        return this.skips(statement.name) || this.impose(this.axiomOf(statement, scope), state)
          ? rest
          : undefined;
      case 'include': {
        const { source, statements } = this.model.include(statement.file, scope.source, statement.at);
        if (rest.files.some(({ file }) => file === source.file))
          throw new ModelFault(`'${statement.file}' includes itself`);
        if (rest.files.length > LIMITS.includeDepth) {
          throw errorAt(
            scope.source,
            statement.at,
            'limit',
            `includes are nested more than ${LIMITS.includeDepth} deep`,
          );
        }
        evaluator.call(statement.at, scope, () => (state.scope = scope.inner(source)));
        return { ...enter(statements, (last) => last.inner(scope.source)), files: [...rest.files, source] };
      }
      case 'procedure': {
        state.scope = scope.inner();
        const home = statement.recursive ? state.scope.capture() : scope;
        state.scope.define(statement.name, {
          kind: 'procedure',
          pattern: statement.pattern,
          body: statement.body,
          scope: home,
        });
        return rest;
      }
      case 'call': {
        if (this.skips(statement.name)) return rest;
        const callee = evaluator.lookup(statement.callee, statement.at, scope);
        if (callee.kind !== 'procedure')
          throw new ModelFault(`'${statement.callee}' is ${describe(callee)}, not a procedure`);
        if (rest.depth > LIMITS.modelRecursion) throw new RangeError();
        const inner = callee.scope.inner();
        evaluator.call(statement.at, scope, () =>
          evaluator.bind(callee.pattern, evaluator.evaluate(statement.argument, scope), inner),
        );
        state.scope = inner;
        return enter(callee.body, () => scope.inner());
      }
      case 'forall': {
        const elements = evaluator.algebra.elementsOf(evaluator.evaluate(statement.among, scope));
        const scopeFor = (index: number): Scope => {
          const inner = scope.inner();
          if (index < elements.length) inner.define(statement.name, elements[index]);
          return inner;
        };
        state.scope = scopeFor(0);
        return elements.reduceRight<Frame>(
          (outer, _, i) => enter(statement.body, () => scopeFor(i + 1), outer),
          rest,
        );
      }
      case 'with': {
        const among = evaluator.evaluate(statement.among, scope);
        if (among.kind === 'orders' && this.leaveToSearch(among, statement.at, state)) {
          define(statement.name, termValue(this.base('relation', 'co')));
          return this.setting.execution?.passes(state.axioms[state.axioms.length - 1]) === false
            ? undefined
            : rest;
        }
        const choices = evaluator.algebra.elementsOf(among);
        if (choices.length !== 1 && !this.setting.execution) throw NEEDS_EXECUTION;
        for (const choice of choices) {
          const inner = scope.inner();
          inner.define(statement.name, choice);
          this.resume(rest, { scope: inner, axioms: state.axioms }, finish);
        }
        return undefined;
      }
      case 'if':
        return enter(evaluator.holds(statement.condition) ? statement.then : statement.otherwise);
      case 'match':
        return enter(evaluator.caseOf(evaluator.evaluate(statement.subject, scope), statement.cases));
      case 'enum':
        define(
          statement.name,
          evaluator.algebra.setOf(statement.tags.map((name) => ({ kind: 'tag', name }))),
        );
        return rest;
      case 'instructions':
        for (const value of statement.tags.map((tags) => evaluator.evaluate(tags, scope))) {
          for (const tag of value.kind === 'tag' ? [value] : evaluator.algebra.elementsOf(value)) {
            if (tag.kind !== 'tag') throw new ModelFault(`expected tags, but found ${describe(tag)}`);
            this.tags.add(setOfTag(tag.name));
            if (statement.defaultOf)
              this.defaults.set(tag.name, [...(this.defaults.get(tag.name) ?? []), statement.defaultOf]);
            define(setOfTag(tag.name), termValue(this.tagged(tag.name)));
          }
        }
        return rest;
    }
  }

  private skips(name: string | undefined): boolean {
    return name !== undefined && this.model.skipChecks.includes(name);
  }

  private axiomOf({ role, test, negated, subject, name, at, end }: Check & Statement, scope: Scope): Axiom {
    const value = this.evaluator.evaluate(subject, scope);
    const { algebra } = this.evaluator;
    let term: Term;
    if (test === 'empty' && value.kind === 'term') term = value.term;
    else if (test === 'empty' && (value.kind === 'collection' || value.kind === 'orders')) {
      term = algebra.terms.literal('set', algebra.elementsOf(value).length > 0 ? [0] : []);
    } else term = algebra.term(value, 'relation');
    const text = scope.source.text.slice(at, end);
    return {
      name: name ?? text.replace(/\s+/g, ' '),
      role,
      test,
      negated,
      term,
      text,
      source: scope.source,
      at,
    };
  }

  private impose(axiom: Axiom, state: State): boolean {
    if (axiom.term.unknown) this.exact = false;
    state.axioms = [...state.axioms, axiom];
    return axiom.role !== 'require' || this.setting.execution?.passes(axiom) !== false;
  }

  /**
   * `with co from` all orders of the writes is what the search enumerates anyway, a write at a
   * time. What remains is an axiom: that order extends the model's base.
   */
  private leaveToSearch({ events, base }: { events: Term; base: Term }, at: number, state: State): boolean {
    const { terms } = this.setting;
    const [sets, parts] = [alternativesOf(events), alternativesOf(base)];
    const initial = this.initialOrder?.kind === 'term' ? this.initialOrder.term : undefined;
    const fits = sets.every(
      (set) => set.operator === 'base' && (set.name === 'W' || !BASE_SETS.includes(set.name)),
    );
    if (state.axioms.some(({ name }) => name === EXTENDS_BASE) || !initial || !parts.includes(initial))
      return false;
    if (!fits || !sets.some((set) => set.name === 'W')) return false;
    this.orderedSets = sets.map((set) => set.name).filter((name) => name !== 'W');
    const extra = terms.unionOf(
      'relation',
      parts.filter((part) => part !== initial),
    );
    const term = terms.sequence(
      extra,
      terms.union(terms.unary('identity', events), this.base('relation', 'co')),
    );
    const text = 'co extends the order that it is generated from';
    if (term.unknown) this.exact = false;
    const { source } = state.scope;
    state.axioms = [
      ...state.axioms,
      { name: EXTENDS_BASE, role: 'require', test: 'irreflexive', negated: false, term, text, source, at },
    ];
    return true;
  }
}

export const EXTENDS_BASE = 'coherence order';
