import { PLAIN, type Annotation } from '../../program/annotation.js';
import { binary, constant, not, select, type Expression } from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';
import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { StructuredFlow } from '../structured/structured-flow.js';
import { arithmetic, int } from './arithmetic.js';
import {
  castTo,
  CELL_SIZE,
  commonType,
  CONSTANTS,
  fromMemory,
  pointee,
  pointerTo,
  toMemory,
  type CType,
  type Typed,
} from './c-type.js';
import { ControlDependencies } from './control-dependencies.js';
import { accesses, emitsCode } from './effects.js';
import { addressOf, takesAddress, type Term, type TermOf } from './syntax.js';
import { atomicEvents, SEQ_CST, update } from './update.js';
import type { Variable, Variables } from './variables.js';

/** Where a value is kept: what C calls an lvalue. */
export type Place = (Variable & { kind: 'register' }) | Cell;

export interface Cell {
  readonly kind: 'memory';
  readonly address: Expression;
  readonly type: CType;
}

/** What an access by `=` or by a name is, without a function that gives its order. */
const implied = ({ type }: Place): Annotation => (type.atomic && type.stars === 0 ? SEQ_CST : PLAIN);

const undeclared = (name: string): string =>
  `'${name}' is not declared: name it in the initial state or among the thread's parameters`;

/** Lowers one thread's expressions. */
export abstract class ExpressionLowering {
  readonly flow: StructuredFlow;
  readonly control: ControlDependencies;
  protected depth = 0;
  private terms = 0;

  constructor(
    private readonly source: Source,
    readonly builder: ThreadBuilder,
    readonly variables: Variables,
  ) {
    this.flow = new StructuredFlow(builder, true);
    this.control = new ControlDependencies(builder);
  }

  /** Undefined for a call that has no value. */
  protected abstract call(call: TermOf<'call'>): Typed | undefined;

  fail({ at }: { at: number }, message: string, kind: InputErrorKind = 'invalid'): never {
    throw errorAt(this.source, this.builder.span.start + at, kind, message);
  }

  /** Bounds what macros can make of a small text. The caller lowers `depth` again. */
  protected descend(at: number): void {
    if (++this.depth > 3 * LIMITS.nesting)
      this.fail({ at }, 'macros nest too deeply; does one call itself?', 'limit');
    if (++this.terms > LIMITS.instructions) {
      this.fail({ at }, `a thread expands to over ${LIMITS.instructions} operations`, 'limit');
    }
  }

  /** Evaluates a term whose value may go unused. */
  effect(term: Term): Typed | undefined {
    this.descend(term.at);
    const result = this.evaluate(term);
    this.depth--;
    return result;
  }

  /** The term as a condition. */
  truth(term: Term): Expression {
    return term.kind === 'string' ? constant(1) : this.value(term).value;
  }

  value(term: Term): Typed {
    if (term.kind === 'string') this.fail(term, 'a string can only stand for true', 'unsupported');
    return this.effect(term) ?? this.fail(term, `${term.kind === 'call' ? term.name : 'this'} has no value`);
  }

  /** What the `pointers` point to, and the `values`. C leaves open the order of their accesses. */
  operands(pointers: readonly Term[], values: readonly Term[]): [Place[], Typed[]] {
    const terms = pointers.concat(values);
    const accessing = terms.length < 2 ? [] : terms.filter((term) => accesses(term, this.variables));
    const lowered: [Place[], Typed[]] = [[], []];
    let made = 0;
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      const bracketed = accessing.length > 1 && term === accessing[made];
      if (bracketed) this.builder.emit({ op: 'operands', edge: made++ === 0 ? 'begin' : 'next' });
      if (index < pointers.length) lowered[0].push(this.target(term));
      else lowered[1].push(this.value(term));
      if (bracketed && made === accessing.length) this.builder.emit({ op: 'operands', edge: 'end' });
    }
    return lowered;
  }

  /** The place as a cell of memory. A local has one only from the next pass on. */
  cell(place: Place, at: Term): Cell {
    if (place.kind === 'memory') return place;
    const { name, origin, type } = place;
    if (origin === 'parameter') this.fail(at, `'${name}' points to the shared variable: write *${name}`);
    if (origin === 'implicit') this.fail(at, undeclared(name));
    if (origin === 'initial')
      this.fail(at, `'${name}' is a register of the initial state, and has no address`);
    this.variables.usage.addressTaken.add(name);
    return { kind: 'memory', address: constant(0), type };
  }

  load(place: Place, annotation = implied(place)): Typed {
    const { type } = place;
    if (place.kind === 'register') return { value: place.fixed ?? this.control.local(place.register), type };
    const loaded = this.builder.newRegister();
    this.builder.emit({ op: 'load', register: loaded, address: place.address, size: CELL_SIZE, annotation });
    return fromMemory(this.control.loaded(loaded), type);
  }

  store(place: Place, typed: Typed, annotation = implied(place)): Typed {
    const { type } = place;
    if (place.kind === 'memory') {
      const value = toMemory(typed, type);
      this.builder.emit({ op: 'store', address: place.address, size: CELL_SIZE, value, annotation });
      return fromMemory(value, type);
    }
    if (place.fixed) this.variables.usage.assignedParameters.add(place.name);
    this.control.assign(place.register, castTo(typed, type));
    return { value: this.control.local(place.register), type };
  }

  private evaluate(term: Term): Typed | undefined {
    switch (term.kind) {
      case 'number':
        return { value: constant(term.value), type: term.type };
      case 'string':
        return undefined;
      case 'name':
        return this.named(term);
      case 'unary':
        return this.unary(term);
      case 'cast': {
        const operand = this.effect(term.operand);
        return operand && { value: castTo(operand, term.type), type: term.type };
      }
      case 'binary':
        return this.binary(term);
      case 'assign':
        return this.assignment(term);
      case 'conditional':
        return this.conditional(term);
      case 'call':
        return this.call(term);
      default:
        return this.fail(term, 'expected an expression', 'syntax');
    }
  }

  private named(term: TermOf<'name'>): Typed {
    const { name } = term;
    if (!this.variables.has(name)) {
      const value = CONSTANTS.get(name);
      if (value !== undefined) return int(constant(value));
      if (/^(?:memory_order_|__ATOMIC_)/.test(name)) this.fail(term, `expected a value, found '${name}'`);
    }
    const variable = this.variables.lookUp(name);
    if (variable.kind === 'memory' && variable.array)
      return { value: variable.address, type: pointerTo(variable.type) };
    return this.load(variable);
  }

  private unary(term: TermOf<'unary'>): Typed {
    const { operator, operand } = term;
    if (operator === '*') return this.load(this.target(operand));
    if (operator === '&') {
      const { address, type } = this.cell(this.target(term), operand);
      return { value: address, type: pointerTo(type) };
    }
    if (operator === '!') return int(not(this.truth(operand)));
    const typed = this.value(operand);
    return operator === '~'
      ? arithmetic('^', typed, int(constant(-1)))
      : arithmetic(operator, int(constant(0)), typed);
  }

  /** What a pointer points to. For `&r` that is the local itself, which thus needs no address. */
  private target(pointer: Term): Place {
    if (takesAddress(pointer)) {
      const { operand } = pointer;
      if (operand.kind === 'unary' && operand.operator === '*') return this.target(operand.operand);
      if (operand.kind !== 'name') this.fail(operand, 'expected a variable, *pointer or array[index]');
      const variable = this.variables.lookUp(operand.name);
      // As in the initial state, `&x` and the parameter `x` are both the shared variable's address.
      const isParameter = variable.kind === 'register' && variable.origin === 'parameter';
      return isParameter && pointer.operator === '&' ? this.target(operand) : variable;
    }
    const base = pointer.kind === 'binary' && pointer.operator === '+' ? pointer.left : pointer;
    if (base.kind === 'name' && !this.variables.has(base.name) && !CONSTANTS.has(base.name)) {
      this.fail(base, undeclared(base.name));
    }
    const { value, type } = this.value(pointer);
    return { kind: 'memory', address: value, type: pointee(type) };
  }

  private binary({ operator, left, right }: TermOf<'binary'>): Typed | undefined {
    if (operator === ',') {
      this.effect(left);
      return this.effect(right);
    }
    if (operator === '&&' || operator === '||') {
      const logical = operator === '&&' ? 'both' : 'either';
      const [first, second] = [this.truth(left), (): Expression => this.truth(right)];
      return int(
        emitsCode(right, this.variables)
          ? this.flow.shortCircuit(logical, first, second)
          : binary(logical, first, second()),
      );
    }
    const [, [a, b]] = this.operands([], [left, right]);
    return this.combined(operator, a, b);
  }

  private combined(operator: string, left: Typed, right: Typed): Typed {
    const { value } = right;
    if ((operator === '/' || operator === '%') && (value.kind !== 'constant' || value.value === 0)) {
      this.builder.emit({ op: 'assert', condition: value, message: 'division by zero' });
    }
    return arithmetic(operator, left, right);
  }

  private assignment({ operator, left, right, postfix }: TermOf<'assign'>): Typed {
    const variable = left.kind === 'name' ? this.variables.lookUp(left.name) : undefined;
    if (variable?.kind === 'memory' && variable.array)
      this.fail(left, 'an array cannot be assigned as a whole');
    if (!operator) {
      const [[place], [typed]] = this.operands([addressOf(left)], [right]);
      return this.store(place, typed);
    }
    const unsequenced = accesses(left, this.variables) && accesses(right, this.variables);
    if (unsequenced) this.builder.emit({ op: 'operands', edge: 'begin' });
    const place = this.target(addressOf(left));
    const isAtomic = place.kind === 'memory' && implied(place) === SEQ_CST;
    const loaded = isAtomic ? undefined : this.load(place);
    const before = postfix && loaded ? { ...loaded, value: this.builder.snapshot(loaded.value) } : loaded;
    if (unsequenced) this.builder.emit({ op: 'operands', edge: 'next' });
    const change = this.value(right);
    if (unsequenced) this.builder.emit({ op: 'operands', edge: 'end' });
    const changed = (old: Typed): Typed => this.combined(operator, old, change);
    const old = before ?? update(this, place as Cell, atomicEvents(SEQ_CST), changed).old;
    const after = before
      ? this.store(place, changed(old))
      : { ...old, value: castTo(changed(old), old.type) };
    return postfix ? old : after;
  }

  private conditional({ condition, then, otherwise }: TermOf<'conditional'>): Typed {
    const test = this.value(condition).value;
    const types: CType[] = [];
    const arm = (term: Term) => (): Expression => {
      const { value, type } = this.value(term);
      types.push(type);
      return value;
    };
    const value =
      emitsCode(then, this.variables) || emitsCode(otherwise, this.variables)
        ? this.flow.ternary(test, arm(then), arm(otherwise))
        : select(test, arm(then)(), arm(otherwise)());
    const type = types.find(({ stars }) => stars > 0) ?? commonType(types[0], types[1]);
    return { value: type.signed || type.stars > 0 ? value : fromMemory(value, type).value, type };
  }
}
