import type { Source } from './source.js';

/**
 * Why input was refused: it is malformed (`syntax`), means nothing (`invalid`), uses what
 * Fencepost does not model (`unsupported`), or is past a stated limit (`limit`).
 */
export type InputErrorKind = 'syntax' | 'invalid' | 'unsupported' | 'limit';

export interface InputLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly sourceLine: string;
}

/** A fault in a test, a model or an option. `message` is the cause alone, without the location. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly kind: InputErrorKind;
  /** Absent where no text is at fault, as for an unknown model name. */
  readonly location: InputLocation | undefined;

  constructor(kind: InputErrorKind, message: string, location?: InputLocation) {
    super(message);
    this.kind = kind;
    this.location = location;
  }
}

export function errorAt(source: Source, offset: number, kind: InputErrorKind, message: string): InputError {
  return new InputError(kind, message, source.place(offset));
}
