import type { AccessPair, Annotation, MemoryOrder } from '../program/annotation.js';
import type { MixedSizes } from '../program/program.js';
import type { InstructionSet } from './assembly/instruction-set.js';
import type { HerdSpelling } from './herd-hash/spelling.js';
import type { WordBits } from './litmus/declared-type.js';
import type { TestWriter } from './test-writer.js';

/** All that the rest of Fencepost knows of an instruction set. registry.ts lists them. */
export interface Architecture<Name extends string = string> {
  /** The first word of its tests, in any case, and of the models that are written for it. */
  readonly name: Name;
  /** An older first word, which its tests may have instead. */
  readonly alias?: string;
  /** Another architecture, whose models, event sets and hardware it shares. */
  readonly family?: string;
  readonly word: WordBits;
  /** Without it, a variable that is accessed in parts or at two sizes is refused. */
  readonly mixedSizes?: MixedSizes;
  /** Builds its tables. Only its own tests call this, so nothing else in its folder should compute on import. */
  readonly load: () => InstructionSet;
  /** The shipped models that it is meant for, the default first. */
  readonly models: readonly string[];
  /** The file that herd7 takes as its default model, where that is not named after the first of `models`. */
  readonly herdModel?: string;
  /** How herd7 prints its instructions. Without it, the log of `herd` has no `Hash=` for its tests. */
  readonly herdSpelling?: () => HerdSpelling;
  /** The sets that its instructions put events in, besides the common ones of program/event-sets.ts. */
  readonly eventSets: readonly string[];
  /** How portable and C tests are compiled for its models. Without it, those models refuse such tests. */
  readonly hardware?: () => Hardware;
  /** False keeps its model out of the default comparison of a portable or C test. */
  readonly compared?: false;
  /** The fences that `fences` may insert, as they are written, the lightest first. */
  readonly fences: FenceMenu;
  /** The instructions that `fences` may turn into acquiring and releasing forms. */
  readonly forms?: () => readonly (AccessForms | RewrittenForm)[];
  /** What a reader should know about an answer for this test under this shipped model. */
  readonly notes?: (sets: ReadonlySet<string>, model: string) => readonly string[];
  /** How `generate` and `distinguish` write its tests. Without it, they refuse it. */
  readonly writer?: () => TestWriter;
  /** The words that the playground highlights, where a cell need not start with a mnemonic. */
  readonly keywords?: RegExp;
}

/** Each fence, with the pairs that it orders. */
export type FenceMenu = Readonly<Record<string, readonly AccessPair[]>>;

/** Instructions that differ only in their order. */
export interface AccessForms {
  /** Of the lower-case mnemonic. Its groups are what comes before the order, the order, and what comes after. */
  readonly mnemonic: RegExp;
  /** The operands that every form can take, where that is not any. */
  readonly operands?: RegExp;
  readonly access: 'read' | 'write' | 'both';
  /** How each order is spelt. */
  readonly orders: Readonly<Record<string, string>>;
}

/** A plain load or store whose acquiring or releasing form has another syntax. */
export interface RewrittenForm {
  readonly instruction: RegExp;
  readonly access: 'read' | 'write';
  /** What replaces the match. */
  readonly stronger: string;
}

type ByOrder = Partial<Record<MemoryOrder, Annotation>>;

/** The fences around one kind of access. */
interface Fencing {
  readonly before?: ByOrder;
  readonly after?: ByOrder;
}

/** How one machine gives C11's orders. docs/models.md has the same as a table. */
export interface Hardware {
  readonly fence: ByOrder;
  readonly read: Fencing;
  readonly write: Fencing;
  /** The sets of its acquire loads and release stores, where it has such instructions. */
  readonly forms?: { readonly acquire: string; readonly release: string };
  /** Its read-modify-writes are loops of load-linked and store-conditional, not single instructions. */
  readonly linked: boolean;
  /** The result of a store-conditional depends on its write. */
  readonly resultDependsOnWrite?: boolean;
  /** Its read-modify-writes are full fences already. */
  readonly locked?: boolean;
}
