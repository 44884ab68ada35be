import { evaluate } from '../program/expression.js';
import type { Program } from '../program/program.js';
import type { State } from '../program/state.js';

/** A set of final states, each given as the values of the program's observables. */
export class FinalStates {
  private readonly members = new Map<string, readonly number[]>();

  constructor(private readonly program: Program) {}

  add(values: readonly number[]): void {
    this.members.set(values.join(), values);
  }

  has(values: readonly number[]): boolean {
    return this.members.has(values.join());
  }

  sorted(): (readonly number[])[] {
    return [...this.members.values()].sort((a, b) => {
      const index = a.findIndex((value, at) => value !== b[at]);
      return a[index] - b[index];
    });
  }

  states(): State[] {
    return this.sorted().map((values) => stateOf(this.program, values));
  }
}

export function stateOf({ observables }: Program, values: readonly number[]): State {
  return Object.fromEntries(observables.map(({ name }, index) => [name, values[index]]));
}

/** Whether the condition's proposition holds. */
export function matches({ condition }: Program, values: readonly number[]): boolean {
  return !condition || evaluate(condition.proposition, values) !== 0;
}

/** An `exists` asks a question, so no state breaks it. */
export function breaksCondition(program: Program, values: readonly number[]): boolean {
  const quantifier = program.condition?.quantifier ?? 'exists';
  return quantifier !== 'exists' && matches(program, values) === (quantifier === '~exists');
}
