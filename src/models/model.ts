import type { ModelText } from '../cat/interpreter.js';
import type { Source } from '../source/source.js';

/** A memory model, ready for any number of tests. */
export interface Model {
  readonly name: string;
}

export type ModelArchitecture = 'X86' | 'PPC' | 'ARM' | 'AArch64' | 'RISCV' | 'C';

/** What stands behind a `Model`. It is not part of the public API. */
export interface LoadedModel extends Model {
  /** What its title says that it is for. */
  readonly architecture: ModelArchitecture | undefined;
  readonly text: ModelText;
  readonly macros: Source | undefined;
}
