import { InputError } from '../../source/input-error.js';
import type { ThreadRun } from './thread-run.js';

/** A load of a litmus test at an offset beside its variable. It has no write to read, so herd7 drops its execution. */
export class StrayRead extends InputError {}

export function readStray(run: ThreadRun, message: string): undefined {
  const { span, context } = run;
  const error = (): InputError => new StrayRead('invalid', message, context.program.source.place(span.start));
  return run.halt({ kind: 'fault', error });
}
