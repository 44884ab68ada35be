/** Sizes past which a compiled program is refused. docs/limits.md states them. */
export const IR_LIMITS = {
  /** Characters of LLVM IR, with the sources that it embeds. */
  size: 200_000_000,
  /** Instructions in the functions that `main` can reach, after small ones are inlined. */
  instructions: 2_000_000,
} as const;
