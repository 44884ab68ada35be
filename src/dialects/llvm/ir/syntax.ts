import type { Type } from './types.js';

export type Operand = { readonly type: Type } & (
  | { readonly kind: 'local' | 'global'; readonly name: string }
  /** An integer, or the bits of a floating-point number. */
  | { readonly kind: 'bits'; readonly value: bigint }
  /** `null`, `zeroinitializer`, `undef` and `poison`. */
  | { readonly kind: 'zero' }
  | { readonly kind: 'aggregate'; readonly elements: readonly Operand[] }
  /** One character for each byte. */
  | { readonly kind: 'string'; readonly text: string }
  | { readonly kind: 'expression'; readonly statement: Statement }
  | { readonly kind: 'assembly'; readonly text: string; readonly constraints: string }
  /** A numbered node, or -1. */
  | { readonly kind: 'metadata'; readonly node: number }
  | { readonly kind: 'unsupported'; readonly what: string }
);

export interface Argument {
  /** The callee gets a copy of the object that it points to. */
  readonly byValue?: Type;
  /** All its bits must have been written, as those of a struct need not. */
  readonly defined: boolean;
}

/** An instruction of LLVM, or a constant expression. */
export interface Statement {
  opcode: string;
  result: string | undefined;
  /** Of the result. */
  type: Type;
  /** A call has its callee first. */
  operands: Operand[];
  /** Keywords, such as a predicate, `weak` or memory orders, in the order written. */
  words: string[];
  labels: string[];
  /** What an `alloca` makes, what a `getelementptr` steps over, or the function type of a call. */
  subject: Type | undefined;
  /** Of `extractvalue` and `insertvalue`. */
  indices: number[];
  /** For each operand of a call after the callee. */
  passing: Argument[];
  /** The metadata nodes of its source position and of the type that it allocates, or -1. */
  location: number;
  allocated: number;
  /** In the text. */
  offset: number;
}

export interface BasicBlock {
  readonly label: string;
  readonly statements: Statement[];
}

export interface Parameter {
  readonly name: string;
  readonly type: Type;
}

export interface Definition {
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
  readonly blocks: readonly BasicBlock[];
  /** Its `DISubprogram`, or -1. */
  readonly subprogram: number;
}

export interface Variable {
  readonly type: Type;
  /** Absent where the variable is only declared. */
  readonly initializer: Operand | undefined;
  readonly constant: boolean;
  readonly threadLocal: boolean;
  /** Its `DIGlobalVariableExpression`, or -1. */
  readonly debug: number;
}
