import type { NamedText } from '../models/model-options.js';

export interface Part {
  /** From 0. A part with the index `count` is dealt nothing. */
  readonly index: number;
  readonly count: number;
}

/** One way in which every test of a suite is asked: under one model, or on one system. */
export interface Query<R> {
  /** Names an answer that fails. Absent where the test picks its own model. */
  readonly name?: string;
  /** Whatever decides the answer besides the test and the options, such as the text of a model's files. */
  readonly identity?: string;
  /** Gives plain data, or throws an `InputError`. */
  ask(test: NamedText): R | readonly R[];
  /** Lets several workers share a long search. */
  readonly split?: {
    ask(test: NamedText, part: Part): unknown;
    join(test: NamedText, parts: readonly unknown[]): R;
  };
}
