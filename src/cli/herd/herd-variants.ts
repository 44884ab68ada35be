import { libraryTextsRead } from '../../models/library.js';
import { InputError } from '../../source/input-error.js';
import { sharedTexts } from '../../suite/read-text.js';

/** Variants that change what herd7 makes of a test, whatever the model. */
const SEMANTIC =
  /^(?:vmsa|kvm|memtag|tagmem|mte|ifetch|self|morello|neon|sve|sme|deps|normw|s128|cutoff|asl.*|pauth.*|shadowstack|success|splittedrmw|acqrelasfence)$/i;
const HANDLED = ['lkmmv1', 'lkmmv2', 'cos-opt', 'mixed', 'unaligned', 'bytewise'];

/** Any other variant must be one that the model, which has been read by now, asks for with `if "name"`. */
export function checkVariants(variants: readonly string[]): void {
  for (const variant of variants) {
    const asked = (): boolean =>
      [...sharedTexts.values(), ...libraryTextsRead()].some((text) => text.includes(`"${variant}"`));
    if (HANDLED.includes(variant) || (!SEMANTIC.test(variant) && asked())) continue;
    throw new InputError('unsupported', `-variant ${variant} is not supported`);
  }
}
