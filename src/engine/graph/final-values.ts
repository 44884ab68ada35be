import { reachableFrom, registersWritten } from '../../program/control-flow.js';
import type { Expression, Register } from '../../program/expression.js';
import { applyBinary } from '../../program/operators.js';
import type { Observable } from '../../program/program.js';
import { convert, type Value } from '../../program/value.js';
import { concatenate } from '../memory/bytes.js';
import { computed, isSymbolic, resolve, settledBy, type Datum } from '../threads/datum.js';
import { hasUnplaced, type Location } from './event.js';
import type { Graph } from './graph.js';
import type { ThreadState } from '../threads/thread-state.js';

/** The final state of an execution, as far as the choices so far settle it. */
export class FinalValues {
  constructor(
    private readonly graph: Graph,
    private readonly threads: readonly ThreadState[],
  ) {}

  /** What an observable ends as; none while its thread runs, or its cell may get a later write. */
  datumOf(observable: Observable): Datum | undefined {
    if (observable.kind === 'array') return undefined;
    if (observable.kind === 'cell') return this.cell(observable.object, observable.index);
    const { thread, register } = observable;
    const { halt, values, pc } = this.threads[thread];
    // A filter may rule out the executions in which a thread follows a null pointer.
    const isFinal = halt.kind === 'finished' || (halt.kind === 'fault' && !this.maySet(thread, pc, register));
    return isFinal ? values[register] : undefined;
  }

  private maySet(thread: number, pc: number, register: Register): boolean {
    const { code } = this.graph.program.threads[thread];
    return reachableFrom(code, pc).some((instruction) => registersWritten(instruction).includes(register));
  }

  cell(object: number, index: number): Datum | undefined {
    const { graph } = this;
    const locations = graph.locationsOfElement(object, index);
    if (locations.some(hasUnplaced) || this.threads.some(isUnfinished)) return undefined;
    const last = (location: Location): Datum => graph.lastWrite(location)?.value ?? location.initial;
    if (locations.length === 1) return last(locations[0]);
    return concatenate(locations.map((location) => ({ value: last(location), size: location.size })));
  }

  valueOf(observable: Observable): Value | undefined {
    const datum = this.datumOf(observable);
    const value = datum === undefined ? undefined : resolve(datum);
    return value === undefined ? undefined : convert(value, observable.type);
  }

  /** A condition's value, in three-valued logic. */
  evaluate(expression: Expression): Value | undefined {
    switch (expression.kind) {
      case 'constant':
        return expression.value;
      case 'register':
        return this.valueOf(this.graph.program.observables[expression.register]);
      case 'depend':
        return this.evaluate(expression.operand);
      case 'binary': {
        const { operator } = expression;
        const left = this.evaluate(expression.left);
        const early = left === undefined ? undefined : settledBy(operator, left, undefined);
        if (early !== undefined) return early;
        const right = this.evaluate(expression.right);
        return left === undefined || right === undefined
          ? settledBy(operator, left, right)
          : applyBinary(operator, left, right);
      }
      case 'select': {
        const condition = this.evaluate(expression.condition);
        return condition === undefined
          ? undefined
          : this.evaluate(condition === 0 ? expression.otherwise : expression.then);
      }
      default: {
        const operand = this.evaluate(expression.operand);
        const result = operand === undefined ? undefined : computed(expression, [operand]);
        return result === undefined || isSymbolic(result) ? undefined : result;
      }
    }
  }
}

const isUnfinished = ({ halt }: ThreadState): boolean => halt.kind !== 'finished';
