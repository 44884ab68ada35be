/** The flags of the word that says why a hardware transaction aborted. They lie where Intel's RTM has them. */
export const ABORT_FLAGS = {
  XABORT_EXPLICIT: 1,
  /** Another try may succeed. */
  XABORT_RETRY: 2,
  XABORT_CONFLICT: 4,
  XABORT_CAPACITY: 8,
  XABORT_NESTED: 32,
} as const;

/** The code of an `xabort` is the word's highest byte. */
export const CODE_SHIFT = 24;
export const CODE_MASK = 255;
