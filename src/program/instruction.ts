import type { InputErrorKind } from '../source/input-error.js';
import type { Span } from '../source/source.js';
import type { Annotation } from './annotation.js';
import type { Expression, Register } from './expression.js';

/**
 * One step of a thread. `span` is the text that it came from. Memory holds 64-bit values as they
 * were stored: lowering narrows what it stores and extends what it loads.
 */
export type Instruction = Operation & { readonly span: Span };

export type Operation =
  | { readonly op: 'assign'; readonly register: Register; readonly value: Expression }
  | Load
  | Store
  | Update
  | StoreConditional
  /** Drops the thread's reservation. */
  | { readonly op: 'clearReservation' }
  | { readonly op: 'fence'; readonly annotation: Annotation }
  | Mark
  /** Bracket and divide C operands, whose events are not in program order with each other. They nest. */
  | { readonly op: 'operands'; readonly edge: 'begin' | 'next' | 'end' }
  | Branch
  /** `target` indexes the thread's code; its length means the end. A jump backwards makes a loop. */
  | { readonly op: 'jump'; readonly target: number }
  /** Bracket a C `if` or loop, whose control dependency ends with it. The register is scratch. */
  | { readonly op: 'saveControl' | 'restoreControl'; readonly register: Register }
  /**
   * Sets the register to 0 in some executions and to 1 in others. A spin with a choice in it is
   * not a wait, since the choice could go the other way, unless the choice is `lasting`.
   */
  | { readonly op: 'choose'; readonly register: Register; readonly lasting?: boolean }
  /**
   * An execution where the condition is 0 does not count. With `stops`, only this thread ends there:
   * what the others go on to do still counts, but waiting for it is no deadlock.
   */
  | { readonly op: 'assume'; readonly condition: Expression; readonly stops?: boolean }
  /** An execution where the condition is 0 is a violation. `message` is a phrase such as "division by zero". */
  | { readonly op: 'assert'; readonly condition: Expression; readonly message: string }
  /** The thread has done what has no meaning. That is an error in the test, if the model allows it to happen. */
  | { readonly op: 'refuse'; readonly kind: InputErrorKind; readonly message: string }
  /**
   * Brackets one try at an atomic block that may `retry`. A try that guesses that it will retry
   * (`mustEnd`) is no execution if it turns out to wait: the other guess (`mayWait`) stands for that.
   */
  | { readonly op: 'tentative'; readonly mode: 'off' | 'mayWait' | 'mustEnd' }
  | Transactional
  | ProcedureOperation
  | MemoryOperation
  | ThreadOperation;

export interface Access {
  readonly address: Expression;
  /** In bytes. */
  readonly size: number;
  /** Under explicit hardware TM, the access is tracked even outside an atomic block. */
  readonly transactional?: boolean;
  /**
   * The access takes (1) or gives back (-1) a lock that no thread can observe except by waiting for
   * it. A loop iteration that gives back what it took has had no effect, so it can be a spin.
   */
  readonly holds?: 1 | -1;
  /** It is one half of the synchronization at a thread's start or end. The read takes the one write there. */
  readonly handshake?: boolean;
}

export interface Load extends Access {
  readonly op: 'load';
  readonly register: Register;
  readonly annotation: Annotation;
  /** Load-linked: adds the location to the thread's reservation (`also`, for pairs) or replaces it (`only`). */
  readonly reserve?: 'only' | 'also';
  /** It only copies, as an update of a bit-field does, so bytes never written read as 0 and are no error. */
  readonly mayBeUnwritten?: boolean;
  /** Gets the second word of an access of 16 bytes. */
  readonly upperRegister?: Register;
}

export interface Store extends Access {
  readonly op: 'store';
  readonly value: Expression;
  /** The second word of an access of 16 bytes. */
  readonly upperValue?: Expression;
  readonly annotation: Annotation;
}

/** An atomic read-modify-write. `register` gets the old value first, so `when` and `value` can name it. */
export interface Update extends Access {
  readonly op: 'update';
  readonly register: Register;
  readonly value: Expression;
  /** For an access of 16 bytes, the same for its second word. */
  readonly upperRegister?: Register;
  readonly upperValue?: Expression;
  readonly read: Annotation;
  readonly write: Annotation;
  /** Where given, a successful update is one event, both read and write, with this annotation. */
  readonly fused?: Annotation;
  /** Without it, the write always happens. */
  readonly conditional?: {
    readonly when: Expression;
    /** Gets 1 or 0, depending on what `when` depends on. */
    readonly succeeded: Register;
    /** Of the read, when no write follows. */
    readonly failure: Annotation;
    /** May fail although `when` holds. */
    readonly weak?: boolean;
    /** Later events get a control dependency on `when`, as after a compare and branch. */
    readonly control?: boolean;
    /** It takes a lock that makes the thread wait, so a failure is no step of the program. */
    readonly blocks?: boolean;
  };
}

/** Fails unless the location is reserved, and may fail anyway. Success pairs it with its load in `rmw`. */
export interface StoreConditional extends Access {
  readonly op: 'storeConditional';
  /** Gets 1 or 0. */
  readonly succeeded: Register;
  readonly value: Expression;
  readonly annotation: Annotation;
  /** `succeeded` depends on the write, as on RISC-V. */
  readonly dependsOnWrite?: boolean;
  /** The second half of a pair, written together with the first, and by default annotated like it. */
  readonly second?: {
    readonly address: Expression;
    readonly value: Expression;
    readonly annotation?: Annotation;
  };
}

/** An event at a location that is neither read nor write, and means what the model says: a kernel lock. */
export interface Mark {
  readonly op: 'mark';
  readonly address: Expression;
  readonly annotation: Annotation;
  /** Gets 0, which depends on the event. */
  readonly register?: Register;
  /** What `different-values` compares. */
  readonly value?: Expression;
}

/** Jumps when the condition is not 0. A branch to the next instruction only adds its dependency. */
export interface Branch {
  readonly op: 'branch';
  readonly condition: Expression;
  readonly target: number;
  /** False for a choice inside one instruction, which gives later events no control dependency. */
  readonly control: boolean;
}

/** Blocks may nest. `retry` belongs to the outermost. Control leaves a block only through its `end`. */
export type Transactional =
  | { readonly op: 'begin'; readonly irrevocable: boolean }
  | { readonly op: 'end' | 'retry' | 'xend' }
  | { readonly op: 'xabort'; readonly code?: Expression }
  /** `status` gets 0 at the start, and after an abort its reason: see abort-status.ts. */
  | { readonly op: 'xbegin'; readonly register: Register; readonly status: Register }
  | { readonly op: 'xtest'; readonly register: Register };

/** Operands arrive in the first registers of a new frame. A `return` from the outermost frame ends the thread. */
export type ProcedureOperation =
  | {
      readonly op: 'call';
      /** See `procedureAddress`. */
      readonly callee: Expression;
      readonly operands: readonly Expression[];
      readonly results: readonly Register[];
    }
  | { readonly op: 'return'; readonly operands: readonly Expression[] };

/** On objects that are addressed by byte. Sizes are in bytes. */
export type MemoryOperation =
  | Allocate
  /** Does nothing with 0. With `stack`, it ends a local variable before its procedure returns. */
  | { readonly op: 'free'; readonly address: Expression; readonly storage?: 'stack' }
  | { readonly op: 'sizeOf'; readonly register: Register; readonly address: Expression }
  /** Gives the address of this thread's copy of an object. */
  | { readonly op: 'threadLocal'; readonly register: Register; readonly object: number }
  /** The ranges may overlap. Bytes that were never written stay so. */
  | { readonly op: 'copy'; readonly to: Expression; readonly from: Expression; readonly size: Expression }
  | { readonly op: 'fill'; readonly to: Expression; readonly byte: Expression; readonly size: Expression };

/** A `stack` object ends when its procedure returns. */
export interface Allocate {
  readonly op: 'allocate';
  readonly register: Register;
  readonly size: Expression;
  readonly storage: 'stack' | 'heap';
  readonly zeroed: boolean;
  readonly name: string;
}

/** Threads are known by their numbers. These make no events: `mapping/synchronize-threads.ts` adds those. */
export type ThreadOperation =
  | {
      readonly op: 'spawn';
      readonly register: Register;
      readonly callee: Expression;
      readonly argument: Expression;
      /** Where given, the thread starts in this procedure, with `callee` and `argument` as its operands. */
      readonly through?: number;
    }
  /** Waits for the thread to end, and gives its value. */
  | { readonly op: 'join'; readonly register: Register; readonly thread: Expression }
  /** With `unwinds`, the thread's local and thread-local variables end with it. */
  | { readonly op: 'exit'; readonly value: Expression; readonly unwinds?: boolean }
  /** An `anonymous` number only tells this thread from the others, as the owner of a mutex does. */
  | { readonly op: 'self'; readonly register: Register; readonly anonymous?: boolean };
