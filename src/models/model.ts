import type { ModelText } from '../cat/interpreter.js';
import type { Source } from '../source/source.js';

/** A memory model, ready for any number of tests. */
export interface Model {
  readonly name: string;
}

/** What stands behind a `Model`. It is not part of the public API. */
export interface LoadedModel extends Model {
  /** What its title says that it is for: `C`, or a family of instruction sets. */
  readonly architecture: string | undefined;
  readonly text: ModelText;
  readonly macros: Source | undefined;
}
