import type { MemoryOrder } from '../program/annotation.js';

export type DependencyKind = 'addr' | 'data' | 'ctrl';

/** It changes no value. If it is `picked`, it passes through the condition of a conditional move. */
export interface Dependency {
  readonly kind: DependencyKind;
  readonly picked?: boolean;
}

/** One way to make an access. */
export interface AccessForm {
  /** An `update` is a read-modify-write. */
  readonly kind: 'read' | 'write' | 'update';
  /** What a cycle calls it, as the `A` of `PodRRAP`. */
  readonly annotation: string;
  /** Its strength, by which one form is weaker than another. */
  readonly order: MemoryOrder;
  /** How a cycle names an update as an edge from its read to its write: `Rmw`, `A` and `P` are `RmwAP`. */
  readonly edge?: { readonly name: string; readonly read: string; readonly write: string };
  /** Conformance suites leave it out. If it is only `named`, so does the search for a difference. */
  readonly use?: 'searched' | 'named';
  /** An update that leaves what it read in no register. */
  readonly noResult?: boolean;
}

/** One access of a generated test, with what stands before it. */
export interface Step {
  readonly form: AccessForm;
  readonly location: string;
  /** The value that it reads in the outcome, and the value that it writes. */
  readonly seen: number;
  readonly written: number;
  /** Its name in `TestWriter.fences`. The branch of a control dependency comes before it. */
  readonly fence?: string;
  /** `from` is the index of an earlier step of the thread. */
  readonly dependency?: Dependency & { readonly from: number };
}

/** A generated test, ready to be written in a dialect. */
export interface TestPlan {
  readonly name: string;
  /** Lines for a comment. */
  readonly comments: readonly string[];
  readonly locations: readonly string[];
  readonly threads: readonly (readonly Step[])[];
  /** Those that are not 0. Only the writers of assembly ask for any. */
  readonly initials?: readonly (readonly [location: string, value: number])[];
  /** The final values that belong to the outcome. */
  readonly finals: readonly (readonly [location: string, value: number])[];
}

/** How `generate` and `distinguish` write tests in one dialect. Names are diy7's. */
export interface TestWriter {
  /** The first of each kind is what a cycle means when it names none. */
  readonly forms: readonly AccessForm[];
  /** The text of each fence, by its name in a cycle. The first is the full fence. */
  readonly fences: Readonly<Record<string, string>>;
  /** Those that conformance suites use, if not all. */
  readonly usualFences?: readonly string[];
  readonly dependencies: readonly DependencyKind[];
  /** The name of its conditional move in a picked dependency: the `Csel` of `DpAddrCseldR`. */
  readonly pick?: string;
  /** The fence that holds back reads after a branch, and its name there: the `Isb` of `DpCtrlIsbdR`. */
  readonly controlFence?: { readonly name: string; readonly fence: string };
  /** Other names for its fences, annotations and update edges. */
  readonly aliases?: Readonly<Record<string, string>>;
  write(plan: TestPlan): string;
}

export const ALL_DEPENDENCIES: readonly DependencyKind[] = ['addr', 'data', 'ctrl'];

export const PLAIN_FORMS: readonly AccessForm[] = [
  { kind: 'read', annotation: 'P', order: 'plain' },
  { kind: 'write', annotation: 'P', order: 'plain' },
];

/**
 * An update in each order that it has. `marks` are the annotations of a relaxed access, an acquiring
 * read and a releasing write; without the last two it has only the relaxed form.
 */
export function updateForms(
  name: string,
  annotation: string,
  [relaxed, acquire, release]: readonly string[] = ['P'],
  use?: AccessForm['use'],
): AccessForm[] {
  const form = (order: MemoryOrder, suffix: string, read: string, write: string): AccessForm => ({
    kind: 'update',
    annotation: annotation + suffix,
    order,
    edge: { name, read, write },
    use,
  });
  const weakest = form('relaxed', '', relaxed, relaxed);
  if (acquire === undefined) return [weakest];
  return [
    weakest,
    form('acquire', acquire, acquire, relaxed),
    form('release', release, relaxed, release),
    form('acq_rel', acquire + release, acquire, release),
  ];
}

/** The comment and the condition of a test in one of herd7's dialects. */
export const herdComment = ({ comments }: TestPlan): string =>
  comments.length > 0 ? `(* ${comments.join('\n   ')} *)\n\n` : '';

export function herdCondition(registers: readonly string[], { finals }: TestPlan): string {
  const terms = [...registers, ...finals.map(([location, value]) => `${location}=${value}`)];
  return `exists (${terms.join(' /\\ ') || 'true'})\n`;
}
