import { binary, constant, not, register, type Expression, type Register } from '../../program/expression.js';
import type { Observable, Program } from '../../program/program.js';
import { bytesName } from '../../program/state.js';
import { convert, INT32, integer, type IntegerType } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Memory } from './memory.js';
import type { Literal, Place } from './place.js';
import type { Comparison, Proposition } from './proposition.js';
import type { Tail } from './tail.js';

/** A register that a tail names. */
export interface ObservedRegister {
  /** As states show it, without the thread. */
  readonly name: string;
  readonly register: Register;
  /** By default `int`, as in herd7. */
  readonly type?: IntegerType;
  /** States list a thread's registers by rank, then by name. */
  readonly rank?: number;
}

/** What a dialect tells the frame, once its threads are lowered. */
export interface Scope {
  readonly memory: Memory;
  readonly threads: number;
  /** Throws if the thread has no such register. */
  register(thread: number, name: string, span: Span): ObservedRegister;
  /** Whether `0:name`, as a value, is a label and not a register. */
  isLabel?(thread: number, name: string): boolean;
  /** Whether a name, as a value, is a constant such as C's `NULL`, and not a variable. */
  isConstant?(name: string): boolean;
}

interface Entry {
  readonly observable: Observable & { listed: boolean };
  /** herd7 lists registers by thread, then variables, then single cells. */
  readonly group: number;
  readonly rank: number;
  readonly key: string;
  readonly cell: number;
  /** Its `register` is set once the entries are sorted. */
  readonly value: { readonly kind: 'register'; register: Register };
}

interface Lowered {
  readonly expression: Expression;
  readonly text: string;
}

const [VARIABLES, CELLS] = [1e9, 2e9];
const SYMBOLS = { and: ' /\\ ', or: ' \\/ ', implies: ' => ' };

/** Resolves the names in a tail, and gives the observables in herd7's order. */
export function observe(
  source: Source,
  tail: Tail,
  scope: Scope,
): Pick<Program, 'observables' | 'condition' | 'filter'> {
  const observer = new Observer(source, scope);
  for (const { place, span } of tail.locations) {
    // As in herd7, a variable that is only listed is 0. That decides no verdict.
    if (place.kind === 'memory' && place.index === undefined) scope.memory.object(place.name, span);
    observer.entry(place, span, true);
  }
  const lowered = tail.condition && observer.lower(tail.condition.proposition, true);
  const filter = tail.filter && observer.lower(tail.filter, false).expression;
  const condition = tail.condition &&
    lowered && {
      quantifier: tail.condition.quantifier,
      proposition: lowered.expression,
      text: lowered.text,
      span: tail.condition.span,
    };
  return { observables: observer.sorted(), condition, filter };
}

class Observer {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {}

  sorted(): Observable[] {
    const entries = [...this.entries.values()].sort(
      (a, b) =>
        a.group - b.group || a.rank - b.rank || (a.key === b.key ? a.cell - b.cell : a.key < b.key ? -1 : 1),
    );
    return entries.map((entry, index) => {
      entry.value.register = index;
      return entry.observable;
    });
  }

  entry(place: Place, span: Span, listed: boolean): Entry {
    const made = place.kind === 'register' ? this.ofRegister(place, span) : this.ofMemory(place, span);
    const entry = this.entries.get(made.observable.name) ?? made;
    if (entry === made) this.entries.set(made.observable.name, made);
    entry.observable.listed ||= listed;
    return entry;
  }

  /** `above` is the connective around the proposition, which decides whether it needs brackets. */
  lower(proposition: Proposition, listed: boolean, above?: Proposition['kind']): Lowered {
    if (proposition.kind === 'comparison') return this.compare(proposition, listed);
    const { kind } = proposition;
    const operands = proposition.operands.map((operand) => this.lower(operand, listed, kind));
    const expressions = operands.map((operand) => operand.expression);
    if (kind === 'not') return { expression: not(expressions[0]), text: `not (${operands[0].text})` };
    if (operands.length === 0)
      return { expression: constant(+(kind === 'and')), text: String(kind === 'and') };
    if (kind === 'implies') expressions[0] = not(expressions[0]);
    const text = operands.map((operand) => operand.text).join(SYMBOLS[kind]);
    const bare = !above || above === 'not' || above === kind || (above === 'or' && kind === 'and');
    return {
      expression: joined(kind === 'and' ? 'both' : 'either', expressions),
      text: bare ? text : `(${text})`,
    };
  }

  private compare({ place, value, span }: Comparison, listed: boolean): Lowered {
    const left = this.entry(place, span, listed);
    const { observable } = left;
    if (observable.kind === 'array' && this.scope.memory.objects[observable.object].wide) {
      const halves = this.scope.memory
        .halves(value, span)
        .map((half, index) => this.equals(this.halfOf(left, observable.object, index), half, span, listed));
      const expression = binary('both', halves[0].expression, halves[1].expression);
      return { expression, text: `${printed(left)}=${value.kind === 'integer' && value.value}` };
    }
    if (observable.kind === 'array') {
      const { length } = this.scope.memory.objects[observable.object].initial;
      if (value.kind !== 'array' || value.cells.length !== length) {
        this.fail(
          span,
          `'${place.name}' is an array of ${length}: compare one cell, or give a list in braces`,
        );
      }
      const cells = value.cells.map((cell, index) =>
        this.equals(this.entry({ kind: 'memory', name: place.name, index }, span, false), cell, span, listed),
      );
      const expression = joined(
        'both',
        cells.map((cell) => cell.expression),
      );
      return { expression, text: `${place.name}={${cells.map((cell) => cell.text).join(',')}}` };
    }
    const { expression, text } = this.equals(left, value, span, listed);
    return { expression, text: `${printed(left)}=${text}` };
  }

  private halfOf({ observable: { type }, key }: Entry, object: number, index: number): Entry {
    const name = bytesName(key, 8 * index, 8);
    const observable = { kind: 'cell', name, listed: false, type, object, index } as const;
    const made = { observable, group: CELLS, rank: 0, key, cell: index, value: unsetRegister() };
    if (!this.entries.has(name)) this.entries.set(name, made);
    return this.entries.get(name)!;
  }

  /** The comparison, with the text of its right side. */
  private equals(left: Entry, literal: Literal, span: Span, listed: boolean): Lowered {
    const { scope } = this;
    if (literal.kind === 'array') this.fail(span, `'${left.observable.name}' is not an array`);
    const isLabel = literal.kind === 'register' && scope.isLabel?.(literal.thread ?? -1, literal.name);
    if (literal.kind === 'contents' || (literal.kind === 'register' && !isLabel)) {
      const place: Place = literal.kind === 'register' ? literal : { kind: 'memory', name: literal.name };
      const right = this.entry(place, span, listed);
      if (right.observable.kind === 'array')
        this.fail(span, `'${literal.name}' is an array: compare one cell`);
      return { expression: binary('equal', left.value, right.value), text: printed(right) };
    }
    if (literal.kind === 'address' && !scope.isConstant?.(literal.name)) this.object(literal.name, span);
    const value = constant(convert(scope.memory.value(literal, span), left.observable.type));
    const expression = binary('equal', left.value, value);
    if (literal.kind === 'register')
      return { expression, text: `label:"P${literal.thread}:${literal.name}"` };
    if (literal.kind === 'address') {
      return { expression, text: literal.index ? `${literal.name}[${literal.index}]` : literal.name };
    }
    const shown = convert(integer(literal.value), { bits: scope.memory.word, signed: true });
    return { expression, text: (shown as number | bigint).toString() };
  }

  private ofRegister({ thread, name: given }: Place & { kind: 'register' }, span: Span): Entry {
    if (thread === undefined) this.fail(span, `name the register's thread, as in '0:${given}'`);
    const { threads } = this.scope;
    if (thread >= threads) {
      this.fail(
        span,
        `there is no thread ${thread}: the test has ${threads === 1 ? 'only P0' : `P0 to P${threads - 1}`}`,
      );
    }
    const { name, register, type = INT32, rank = 0 } = this.scope.register(thread, given, span);
    const observable = {
      kind: 'register',
      name: `${thread}:${name}`,
      listed: false,
      type,
      thread,
      register,
    } as const;
    return { observable, group: thread, rank, key: name, cell: 0, value: unsetRegister() };
  }

  private ofMemory({ name: key, index }: Place & { kind: 'memory' }, span: Span): Entry {
    const object = this.object(key, span);
    const { kind, initial, wide } = this.scope.memory.objects[object];
    const type = this.scope.memory.typeOf(object);
    if (index !== undefined && kind !== 'array') this.fail(span, `'${key}' is not an array`);
    if (index !== undefined && index >= initial.length) {
      this.fail(span, `'${key}' has no cell ${index}: its length is ${initial.length}`);
    }
    const name = index === undefined ? key : `${key}[${index}]`;
    const observable: Observable =
      (kind === 'array' || wide) && index === undefined
        ? { kind: 'array', name, listed: false, type, object }
        : { kind: 'cell', name, listed: false, type, object, index: index ?? 0 };
    const group = index === undefined ? VARIABLES : CELLS;
    return { observable, group, rank: 0, key, cell: index ?? 0, value: unsetRegister() };
  }

  private object(name: string, span: Span): number {
    const { memory } = this.scope;
    const object = memory.find(name);
    if (object !== undefined) return object;
    const hint = didYouMean(
      name,
      memory.objects.map((known) => known.name),
    );
    const asRegister = /^([rxw]\d+|[er][a-d]x)$/i.test(name)
      ? `; a register needs its thread, as in '0:${name}'`
      : '';
    return this.fail(span, `the test has no variable '${name}'${asRegister || hint}`);
  }

  private fail(span: Span, message: string): never {
    throw errorAt(this.source, span.start, 'invalid', message);
  }
}

const unsetRegister = (): Entry['value'] => register(-1) as Entry['value'];

function printed({ group, observable }: Entry): string {
  return group === VARIABLES ? `[${observable.name}]` : observable.name;
}

/** A balanced tree, so that a long condition is not a deep one. */
function joined(
  operator: 'both' | 'either',
  operands: Expression[],
  from = 0,
  to = operands.length,
): Expression {
  if (to - from === 1) return operands[from];
  const middle = (from + to) >> 1;
  return binary(operator, joined(operator, operands, from, middle), joined(operator, operands, middle, to));
}
