import { errorAt, type InputError } from '../source/input-error.js';
import type { Source } from '../source/source.js';

/** What herd7 defines over the register and branch events that Fencepost does not build. */
export const REGISTER_LEVEL_NAMES: readonly string[] =
  'Rreg Wreg rf-reg iico_data iico_ctrl iico_order ADDR DATA NDATA B BCC BR PoD PRED'.split(' ');

export function needsRegisterEvents(source: Source, at: number, name: string): InputError {
  const message =
    `'${name}' needs register-level events, which Fencepost does not build; ` +
    "for AArch64, use Fencepost's own model 'aarch64'";
  return errorAt(source, at, 'unsupported', message);
}
