import type { Annotation } from '../../program/annotation.js';
import type { Expression, Register } from '../../program/expression.js';
import { applyBinary } from '../../program/operators.js';
import { convert, MEANINGLESS, type Value } from '../../program/value.js';
import { errorAt, type InputErrorKind } from '../../source/input-error.js';
import type { Span } from '../../source/source.js';
import { Event, joined, NO_DEPENDENCIES, type Dependencies, type Location } from '../graph/event.js';
import type { Allocation } from '../memory/allocation.js';
import type { CodeFacts } from './code-facts.js';
import { combined, computed, resolve, type Datum } from './datum.js';
import type { RunContext } from './run-context.js';
import { CHOOSING, NONE, type Assertion, type Halt, type Stall, type ThreadState } from './thread-state.js';

const BOOLEANS = (): readonly Value[] => [0, 1];

/**
 * One run of a thread, up to its next halt: its registers, and how it asks for values.
 * A method that could give a result and gives `undefined` has halted the thread.
 */
export class ThreadRun {
  /** Of the code that the thread is in. */
  facts: CodeFacts;
  span: Span = { start: 0, end: 0 };
  halted = false;
  private readonly tracksDependencies: boolean;
  private asked = 0;

  constructor(
    readonly context: RunContext,
    readonly state: ThreadState,
  ) {
    this.facts = context.learned.facts(state.body);
    this.tracksDependencies = context.settings.tracksDependencies;
  }

  /** The events that the thread has made. */
  get events(): readonly Event[] {
    return this.context.graph.threads[this.state.thread];
  }

  halt(halt: Halt): undefined {
    this.state.halt = halt;
    this.halted = true;
    return undefined;
  }

  fault(kind: InputErrorKind, message: string): undefined {
    const { span } = this;
    return this.halt({
      kind: 'fault',
      error: () => errorAt(this.context.program.source, span.start, kind, message),
    });
  }

  assertion(message: string, memory?: Assertion['memory']): Assertion {
    return { message, span: this.span, frame: this.state.frame, events: this.events.length, memory };
  }

  fail(message: string, memory?: Assertion['memory']): undefined {
    return this.halt({ kind: 'failed', assertion: this.assertion(message, memory) });
  }

  cutAtLimit(limit: string): undefined {
    const cause = `thread ${this.state.thread} was cut at the limit of ${limit}`;
    return this.halt({ kind: 'cut', cause, atUnroll: false });
  }

  advance(to: number): void {
    const { state } = this;
    state.from = state.pc;
    state.pc = to;
    state.arrived = false;
    if (to <= state.from || this.facts.spanStarts[to] !== this.span.start) state.instance++;
    this.forgetAnswers();
  }

  forgetAnswers(): void {
    this.asked = 0;
    this.state.answers = NONE;
  }

  value(expression: Expression): Datum {
    switch (expression.kind) {
      case 'register': {
        const datum = this.state.values[expression.register];
        return typeof datum === 'object' ? (resolve(datum) ?? datum) : datum;
      }
      case 'constant':
        return expression.value;
      case 'binary': {
        const left = this.value(expression.left);
        const right = this.value(expression.right);
        if (typeof left === 'object' || typeof right === 'object') return computed(expression, [left, right]);
        return applyBinary(expression.operator, left, right);
      }
      case 'convert': {
        const operand = this.value(expression.operand);
        return typeof operand === 'object'
          ? computed(expression, [operand])
          : convert(operand, expression.type);
      }
      case 'depend':
        return this.value(expression.operand);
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
    if (!this.tracksDependencies) return NO_DEPENDENCIES;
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

  /** A dependency on the `count` events that have ids from `first` on. */
  dependenciesOn(first: number, count: number): Dependencies {
    if (!this.tracksDependencies) return NO_DEPENDENCIES;
    return count === 1 ? [first] : Array.from({ length: count }, (_, i) => first + i);
  }

  addControl(dependencies: Dependencies): void {
    const { state, context } = this;
    if (context.graph.size <= context.settings.controlEvents)
      state.control = joined(state.control, dependencies);
  }

  set(register: Register, value: Datum, dependencies: Dependencies): void {
    this.state.values[register] = value;
    if (this.tracksDependencies) this.state.dependencies[register] = dependencies;
  }

  /** The value, or a stall. `ordering` is what later writes will depend on because of this use. */
  need(
    datum: Datum,
    candidates: Stall['candidates'],
    ordering: Dependencies,
    ownRead?: Stall['ownRead'],
  ): Value | undefined {
    const { state } = this;
    if (this.context.settings.eager) return datum as Value;
    if (this.asked < state.answers.length) return state.answers[this.asked++];
    const value = resolve(datum);
    if (value !== undefined) return this.remember(value);
    const control = this.facts.lastingControl ? state.control : NO_DEPENDENCIES;
    return this.halt({
      kind: 'stalled',
      need: datum,
      candidates,
      ordering: joined(control, ordering),
      ownRead,
    });
  }

  /** The value of an address or a size in a compiled program. One too large to be either is -1. */
  needNumber(expression: Expression): number | undefined {
    const value = this.need(this.value(expression), undefined, this.dependencies(expression));
    return value === undefined || typeof value === 'number' ? value : -1;
  }

  decide(condition: Datum, ordering: Dependencies, ownRead?: Stall['ownRead']): boolean | undefined {
    const truth = typeof condition === 'number' ? +(condition !== 0) : combined('notEqual', condition, 0);
    const value = this.need(truth, BOOLEANS, ordering, ownRead);
    if (value === MEANINGLESS)
      return this.fault('unsupported', 'this depends on the numeric value of an address');
    return value === undefined ? undefined : value !== 0;
  }

  /** `at` is the number of events after which the thread may differ from one that chose the other way. */
  choose(at = this.events.length): boolean | undefined {
    const { state } = this;
    if (this.asked >= state.answers.length) return this.halt(CHOOSING);
    if (at < state.history.firstChoiceAt) state.note({ firstChoiceAt: at });
    return state.answers[this.asked++] !== 0;
  }

  /** Notes a choice that could go the other way on the next try. */
  noteSpuriousFailure(): void {
    const { state } = this;
    state.note({ spuriousFailures: state.history.spuriousFailures + 1, lastSpuriousAt: this.events.length });
  }

  /** An event of the present instruction, not yet in the graph. */
  event<Where extends Location | undefined>(
    location: Where,
    annotation: Annotation,
    addr = NO_DEPENDENCIES,
  ): Event & { location: Where } {
    const { state } = this;
    const event = new Event(state.thread, location, annotation, this.span) as Event & { location: Where };
    event.instance = state.instance;
    event.frame = state.frame;
    event.ctrl = state.control;
    event.addr = addr;
    for (let i = 0; i < state.operands.length; i++) {
      const others = this.events.slice(...state.operands[i]).map(({ id }) => id);
      event.unsequenced = joined(event.unsequenced, others);
    }
    return event;
  }

  /** Records a change to an object before it is made, so that the search can take it back. */
  journal(object: Allocation, offset: number): void {
    const { state } = this;
    const before = offset < 0 ? undefined : object.stored[offset];
    state.changes = { object, offset, before, earlier: state.changes };
    this.context.memory.journal.push(state.changes);
  }

  private remember(value: Value): Value {
    this.state.answers = this.asked++ === 0 ? [value] : [...this.state.answers, value];
    return value;
  }
}
