/** Sizes past which input is refused, or a search gives `unknown`. docs/limits.md states them. */
export const LIMITS = {
  /** Characters in a test, a model or a list. */
  fileSize: 4_000_000,
  /** Depth of brackets, blocks and operators. */
  nesting: 100,
  threads: 256,
  /** Events in one execution, initial writes included. */
  events: 100_000,
  /** The same, where the model must be evaluated on matrices, whose size is the square of this. */
  matrixEvents: 4096,
  /** Calls in progress in one thread of a compiled program. */
  callDepth: 1000,
  /** Objects that one thread of a compiled program makes in one execution, and bytes in one object. */
  allocations: 500_000,
  objectSize: 1 << 22,
  /** Cells in one array. */
  arrayLength: 1024,
  /** Instructions in one thread, after macros and functions are expanded. */
  instructions: 100_000,
  /** Tokens in one C statement. */
  statementTokens: 5000,
  /** Instructions that one thread runs in one execution. */
  steps: 2_000_000,
  /** Tokens in a portable test, and its statements and operands once threads and functions are expanded. */
  portableTokens: 50_000,
  portableSize: 1_000_000,
  /** Characters in a name in a portable test. */
  nameLength: 200,
  includeDepth: 32,
  /** Depth of calls in a model. */
  modelRecursion: 400,
  /** Depth of operators in a set or relation of a model, once its names and functions are expanded. */
  modelDepth: 1000,
  /** Memory for the states that `races` and `verify` remember under SC. */
  stateBytes: 128 * 2 ** 20,
  /** States in one search of `tm`, unless `--max-states` says otherwise. */
  tmStates: 3_000_000,
} as const;
