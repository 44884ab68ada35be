import type { Program } from '../../program/program.js';

/**
 * The program for a question that looks at no final state. A local that only a final state would show
 * is then dead, so a loop that only counts its tries in one is a spin. Cells stay: a model sees them as `FW`.
 */
export function withoutFinalState(program: Program): Program {
  if (program.filter) return program;
  const observables = program.observables.filter(({ kind }) => kind !== 'register');
  return { ...program, observables, condition: undefined };
}
