import type { Access } from './instruction.js';
import type { Program } from './program.js';
import { isInteger, type Value } from './value.js';

/** The set of the two halves of a pair that is one single-copy atomic access, as those of `LDXP` are. */
export const ATOMIC_PAIR = '(atomic pair)';

export const NO_MIXED_SIZES = 'mixed-size accesses are supported only on AArch64, x86, RISC-V and BPF';

/** Whether the value has no bits above its lowest `size` bytes, so that a store of that size replaces all of it. */
export const fitsIn = (value: Value, size: number): boolean =>
  !isInteger(value) || size >= 8 || (value >= 0 && value < 2 ** (8 * size));

const isAccess = (instruction: object): instruction is Access =>
  'address' in instruction && 'size' in instruction;

/**
 * Whether an access of a litmus test may fall on several locations. If not, models need not
 * compute `same-access`, and the search refuses such an access.
 */
export function maySplitAccesses({
  mixedSizes,
  threads,
  objects,
}: Pick<Program, 'mixedSizes' | 'threads' | 'objects'>): boolean {
  if (!mixedSizes) return false;
  let size = 0;
  for (const { code } of threads) {
    for (const instruction of code) {
      if (!isAccess(instruction)) continue;
      if ((size > 0 && instruction.size !== size) || hasMisalignedOffset(instruction)) return true;
      size = instruction.size;
    }
  }
  return objects.some(({ cellSize, initial }) => initial.length > 1 && cellSize < size);
}

function hasMisalignedOffset({ address, size }: Access): boolean {
  if (address.kind !== 'binary' || address.right.kind !== 'constant') return false;
  const { value } = address.right;
  return address.operator === 'add' && typeof value === 'number' && value % size !== 0;
}
