import { COMMON_SETS } from '../program/event-sets.js';
import { AARCH64 } from './aarch64/description.js';
import type { Architecture } from './architecture.js';
import { ARM } from './arm/description.js';
import { BPF } from './bpf/description.js';
import { LISA } from './lisa/description.js';
import { MIPS } from './mips/description.js';
import { PPC } from './ppc/description.js';
import { RISCV } from './riscv/description.js';
import { X86, X86_64 } from './x86/description.js';

/** The one list of instruction sets. Messages and lists of models follow its order. */
const REGISTRY = [X86, X86_64, ARM, PPC, AARCH64, RISCV, MIPS, BPF, LISA] as const;

export const ARCHITECTURES: readonly Architecture[] = REGISTRY;

/** `kernel` is C that uses the macros of a `.def` file. `LLVM` is a C or C++ program, as clang compiles it. */
export type Dialect = (typeof REGISTRY)[number]['name'] | 'C' | 'kernel' | 'portable' | 'LLVM';

/** The instruction set of a dialect, or of a model's heading. A language such as C has none. */
export function architectureNamed(name: string | undefined): Architecture | undefined {
  return ARCHITECTURES.find((architecture) => architecture.name === name);
}

/** The instruction set of a test that begins with this word, in any case. */
export function architectureOfHeader(word: string): Architecture | undefined {
  return ARCHITECTURES.find(({ name, alias }) =>
    [name, alias].some((header) => header?.toUpperCase() === word.toUpperCase()),
  );
}

/** The name under which a dialect shares its models with its relatives, as `X86_64` does with `X86`. */
export function familyOf(dialect: string): string {
  return architectureNamed(dialect)?.family ?? dialect;
}

/**
 * Every set that an annotation may name. Each is defined in every model, and is empty where a
 * test has no such event. docs/cat.md says what each holds.
 */
export const EVENT_SETS: readonly string[] = [
  ...new Set(COMMON_SETS.concat(...ARCHITECTURES.map(({ eventSets }) => eventSets))),
];
