import { expressionsOf } from '../../program/control-flow.js';
import { operandsOf, type Expression } from '../../program/expression.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { convert, INT32, sameValue, type Value } from '../../program/value.js';
import { blockingReads, isSymbolic, resolve, type Datum } from '../threads/datum.js';
import type { Event } from '../graph/event.js';
import type { Graph } from '../graph/graph.js';

/** A read whose value depends on itself, if the complete graph has one. */
export function circularRead(graph: Graph): Event | undefined {
  const read = graph.events.find((event) => event.reads && resolve(event.result) === undefined);
  return read && blockingReads(read.result).at(-1);
}

/**
 * What a circular read can be, as the equation "it is what its source writes" has it: `any` value
 * where the cycle only copies, `none` where it adds a constant, and otherwise `some` that only trying finds.
 */
export function solutionsFor(read: Event): 'any' | 'none' | 'some' {
  let added = 0;
  let narrowest = 64;
  const seen = new Set<Datum>();
  for (let datum = read.source?.value; datum !== undefined && isSymbolic(datum) && !seen.has(datum);) {
    seen.add(datum);
    const { expression, operands }: { expression: Expression; operands: readonly Datum[] } = datum;
    if (datum.read === read) return added === 0 ? 'any' : Math.abs(added) < 2 ** narrowest ? 'none' : 'some';
    if (datum.read) datum = datum.read.source?.value;
    else if (expression.kind === 'convert')
      [narrowest, datum] = [Math.min(narrowest, expression.type.bits), operands[0]];
    else if (
      expression.kind === 'binary' &&
      (expression.operator === 'add' || expression.operator === 'subtract')
    ) {
      const side = expression.operator === 'add' && resolve(operands[1]) === undefined ? 0 : 1;
      const amount = resolve(operands[side]);
      if (typeof amount !== 'number') return 'some';
      added += expression.operator === 'add' ? amount : -amount;
      datum = operands[1 - side];
    } else return 'some';
  }
  return 'some';
}

export function satisfiesOwnCycle({ assumed, source }: Event): boolean {
  const written = source && resolve(source.value);
  return assumed !== undefined && written !== undefined && sameValue(assumed, written);
}

/** The values worth trying for a circular read: those that the test names, their neighbours, and one that it does not. */
export function valuesToTry(program: Program): Value[] {
  const named = new Set<Value>([0]);
  const collect = (expression: Expression): void => {
    if (expression.kind === 'constant') named.add(expression.value);
    operandsOf(expression).forEach(collect);
  };
  for (const expression of [program.condition?.proposition, program.filter])
    if (expression) collect(expression);
  // Where an access goes is no value that the program handles.
  const valuesIn = (instruction: Instruction): Expression[] =>
    expressionsOf(instruction).slice('address' in instruction ? 1 : 0);
  for (const { code } of program.threads) code.flatMap(valuesIn).forEach(collect);
  return [
    ...new Set(
      [...named].flatMap((value) =>
        typeof value === 'number' ? [value, convert(value + 1, INT32), convert(value - 1, INT32)] : value,
      ),
    ),
  ];
}
