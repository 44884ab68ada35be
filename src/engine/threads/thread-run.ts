import type { Annotation } from '../../program/annotation.js';
import type { Expression, Register } from '../../program/expression.js';
import { address, isAddress, isInteger, MEANINGLESS, type Value } from '../../program/value.js';
import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import type { Span } from '../../source/source.js';
import type { CodeFacts } from './code-facts.js';
import { baseObject, combined, computed, resolve, type Datum } from './datum.js';
import { Event, joined, NO_DEPENDENCIES, type Dependencies, type Location } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';
import type { Halt, Stall, ThreadState } from './thread-state.js';

/** What all runs in one search share. */
export interface RunContext {
  readonly graph: Graph;
  readonly facts: readonly CodeFacts[];
  readonly unroll: number;
  /** Keep one spin of each thread that touches regular data, since a race may lie in it. */
  readonly keepSpins: boolean;
  readonly cutSpins: boolean;
}

const isAccessed = ({ reads, writes }: Location): boolean =>
  reads.length > 0 || writes.some((write, i) => i > 0 && write.writes);

const NO_ANSWERS: readonly Value[] = [];
const BOOLEANS = (): readonly Value[] => [0, 1];

/**
 * One run of a thread, up to its next halt: its registers, and how it asks for values.
 * A method that returns nothing has halted the thread.
 */
export class ThreadRun {
  span: Span = { start: 0, end: 0 };
  halted = false;
  private asked = 0;

  constructor(
    readonly context: RunContext,
    readonly state: ThreadState,
  ) {}

  halt(halt: Halt): undefined {
    this.state.halt = halt;
    this.halted = true;
    return undefined;
  }

  fault(kind: InputErrorKind, message: string): undefined {
    const { span } = this;
    return this.halt({
      kind: 'fault',
      error: () => errorAt(this.context.graph.program.source, span.start, kind, message),
    });
  }

  advance(to: number): void {
    const { state } = this;
    state.from = state.pc;
    state.pc = to;
    state.arrived = false;
    const { code } = this.context.graph.program.threads[state.thread];
    if (to <= state.from || code[to]?.span.start !== this.span.start) state.instance++;
    this.forgetAnswers();
  }

  forgetAnswers(): void {
    this.asked = 0;
    this.state.answers = NO_ANSWERS;
  }

  value(expression: Expression): Datum {
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'register': {
        const datum = this.state.values[expression.register];
        return resolve(datum) ?? datum;
      }
      case 'depend':
        return this.value(expression.operand);
      case 'binary':
        return computed(expression, [this.value(expression.left), this.value(expression.right)]);
      case 'select':
        return computed(expression, [
          this.value(expression.condition),
          this.value(expression.then),
          this.value(expression.otherwise),
        ]);
      default:
        return computed(expression, [this.value(expression.operand)]);
    }
  }

  dependencies(expression: Expression): Dependencies {
    switch (expression.kind) {
      case 'constant':
        return NO_DEPENDENCIES;
      case 'register':
        return this.state.dependencies[expression.register];
      case 'binary':
        return joined(this.dependencies(expression.left), this.dependencies(expression.right));
      case 'select':
        return [expression.condition, expression.then, expression.otherwise]
          .map((part) => this.dependencies(part))
          .reduce(joined);
      case 'depend':
        return expression.strength === 'none'
          ? NO_DEPENDENCIES
          : this.dependencies(expression.operand).map((id) => (id < 0 ? id : ~id));
      default:
        return this.dependencies(expression.operand);
    }
  }

  set(register: Register, value: Datum, dependencies: Dependencies): void {
    this.state.values[register] = value;
    this.state.dependencies[register] = dependencies;
  }

  /** The value, or a stall. `ordering` is what later writes will depend on because of this use. */
  need(
    datum: Datum,
    candidates: Stall['candidates'],
    ordering: Dependencies,
    ownRead?: Stall['ownRead'],
  ): Value | undefined {
    const { state } = this;
    if (this.asked < state.answers.length) return state.answers[this.asked++];
    const value = resolve(datum);
    if (value !== undefined) return this.remember(value);
    const control = this.context.facts[state.thread].lastingControl ? state.control : NO_DEPENDENCIES;
    return this.halt({
      kind: 'stalled',
      need: datum,
      candidates,
      ordering: joined(control, ordering),
      ownRead,
    });
  }

  decide(condition: Datum, ordering: Dependencies, ownRead?: Stall['ownRead']): boolean | undefined {
    const value = this.need(combined('notEqual', condition, 0), BOOLEANS, ordering, ownRead);
    if (value === MEANINGLESS)
      return this.fault('unsupported', 'this depends on the numeric value of an address');
    return value === undefined ? undefined : value !== 0;
  }

  choose(): boolean | undefined {
    return this.asked < this.state.answers.length
      ? this.state.answers[this.asked++] !== 0
      : this.halt({ kind: 'choosing' });
  }

  /** The location that an access of `size` bytes falls on. A mark has size 0. `certain` is false if there may be no event. */
  locate(expression: Expression, size: number, certain = size > 0): Location | undefined {
    const { graph } = this.context;
    const datum = this.value(expression);
    const target = this.need(
      datum,
      () => this.cellsFor(datum),
      certain ? this.dependencies(expression) : NO_DEPENDENCIES,
    );
    if (target === undefined) return undefined;
    if (isInteger(target))
      return this.fault('invalid', `this accesses memory at the integer ${target}, which is not an address`);
    if (!isAddress(target))
      return this.fault('unsupported', 'this access is at an address that is no cell of any variable');
    const { name, cellSize, initial } = graph.program.objects[target.object];
    const index = target.offset / cellSize;
    if (initial.length === 0)
      return this.fault(
        'unsupported',
        `an access to the code at '${name}': self-modifying code is not supported`,
      );
    if (index < 0 || index >= initial.length)
      return this.fault('invalid', `this access at offset ${target.offset} is outside '${name}'`);
    if (!Number.isInteger(index) || (size > cellSize && initial.length > 1)) return this.mixedSize(name);
    const location = graph.location(target.object, index);
    graph.open(location);
    if (size === 0) return location;
    if (location.size !== size && isAccessed(location)) return this.mixedSize(name);
    location.size = size;
    return location;
  }

  /** An event of the present instruction, not yet in the graph. */
  event<Where extends Location | undefined>(
    location: Where,
    annotation: Annotation,
    at?: Expression,
  ): Event & { location: Where } {
    const { state } = this;
    const event = new Event(state.thread, location, annotation, this.span) as Event & { location: Where };
    event.instance = state.instance;
    event.ctrl = state.control;
    if (at) event.addr = this.dependencies(at);
    for (const [first, present] of state.operands) {
      event.unsequenced = joined(
        event.unsequenced,
        this.context.graph.threads[state.thread].slice(first, present).map(({ id }) => id),
      );
    }
    return event;
  }

  private remember(value: Value): Value {
    this.state.answers = this.asked++ === 0 ? [value] : [...this.state.answers, value];
    return value;
  }

  private mixedSize(name: string): undefined {
    return this.fault(
      'unsupported',
      `'${name}' is accessed in parts or at two sizes: mixed-size accesses are not supported`,
    );
  }

  private cellsFor(datum: Datum): Value[] {
    const only = baseObject(datum);
    return this.context.graph.program.objects.flatMap(({ initial, cellSize }, object) =>
      (only ?? object) === object ? initial.map((_, index) => address(object, index * cellSize)) : [],
    );
  }
}
