import type { Specialization } from '../../cat/specialize.js';
import type { Program } from '../../program/program.js';
import type { Learned } from '../search/learned.js';

/** What an answer assumes of the accesses that the search has split. */
export function notesOnPieces(
  { source }: Program,
  { firstMisaligned, hasSplitAccess }: Learned,
  { usesPieces }: Specialization,
): string[] {
  if (hasSplitAccess && !usesPieces())
    return ["the model's checks do not use 'si', so the parts of a mixed-size access can be seen separately"];
  if (!firstMisaligned) return [];
  return [
    `the misaligned access at line ${source.position(firstMisaligned.start).line} is taken to be single-copy ` +
      "atomic, which hardware does not promise; with the variant 'bytewise' each byte is an access of its own",
  ];
}
