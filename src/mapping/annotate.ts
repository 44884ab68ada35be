import type { Annotation } from '../program/annotation.js';
import type { Instruction } from '../program/instruction.js';

/** What an access is part of. `failure` is the lone read of an update that does not write. */
export type Role = 'alone' | 'exclusive' | 'update' | 'failure';

type Change = (annotation: Annotation, role: Role, kind: 'read' | 'write') => Annotation;

/** The instruction with each access's annotation changed, and an update as a separate read and write. */
export function annotate(instruction: Instruction, change: Change): Instruction {
  switch (instruction.op) {
    case 'load':
      return {
        ...instruction,
        annotation: change(instruction.annotation, instruction.reserve ? 'exclusive' : 'alone', 'read'),
      };
    case 'store':
      return { ...instruction, annotation: change(instruction.annotation, 'alone', 'write') };
    case 'storeConditional':
      return { ...instruction, annotation: change(instruction.annotation, 'exclusive', 'write') };
    case 'update': {
      const { read, write, conditional } = instruction;
      return {
        ...instruction,
        read: change(read, 'update', 'read'),
        write: change(write, 'update', 'write'),
        fused: undefined,
        conditional: conditional && {
          ...conditional,
          failure: change(conditional.failure, 'failure', 'read'),
        },
      };
    }
    default:
      return instruction;
  }
}

export function withSets({ order, sets }: Annotation, more: readonly string[]): Annotation {
  return { order, sets: [...new Set([...sets, ...more])] };
}

/** The sets that say how an access is atomic with another. */
export const ATOMICITY_SETS: Readonly<Record<Role, readonly string[]>> = {
  alone: [],
  exclusive: ['X', 'EX'],
  update: ['X', 'RMW', 'AMO'],
  failure: ['X'],
};
